"""The catalogue's checks: an entry against its evidence, and the library's answer against its entry.

An entry of the plane serves many γ, so a certificate's checks are cut in two at its level. An entry of
another space is a certificate without its point file.
"""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from pathlib import Path

from ..formats.answer import Answer, read_answer, read_whole_answer
from ..formats.bound import claim_for_size, parse_bound
from ..formats.certificate import Claim, Evidence, parse_space_entry
from ..formats.documents import check_size, is_of_kind
from ..formats.entry import parse_entry
from ..formats.files import File, digest, pin
from ..formats.floor import Floor, FloorClaim, parse_space_floor
from ..formats.keys import PLANE, SPACES
from ..formats.limits import MAX_N
from ..formats.shapes import EMPTY_LIST, RATIONAL, Between, read_fields
from ..formats.space import plane_at
from ..methods.best_known import IN_THE_PLANE, finding_of_floor, finding_of_floors
from ..methods.method import Method, Serving
from ..methods.table import known_keys, method_with
from ..refusal import checking, given, need
from .certificate import check_coordinate_error, exhibits_of, replay_if_searched
from .enclosure import Finding, check_enclosure, check_order
from .evidence import Exhibits, Memo, proved_floor, read_search
from .floor import check_floor
from .theorem import entry_theorem, theorem_of
from .weights import AT_ZERO

GIVEN_FLOOR = Path("the given floor")  # what a refusal names in the place of a file


def verify_entry(
    entry: bytes,
    root: Path,
    witnesses: Path | None,
    *,
    replay: bool = True,
    replayed: Collection[str] = (),
) -> str:
    """Check an entry against its evidence under `root`, and return its claim in words. Raises Refusal.

    `witnesses` is an untrusted table with exactly the classes of the shards, at γ = 6 or at a wide entry's
    reach. It is None for a best-known entry. `replayed` holds SHA-256s that `replay_shard` returned.
    """
    parsed = parse_entry(entry, known_keys())
    method = method_with(parsed.keys)
    space = plane_at(parsed.reach)
    memo = Memo()
    with checking("format", root):
        floor = proved_floor(root, parsed.evidence, PLANE, parsed.n, space, memo)
        if floor is not None:
            need(parsed.floor == floor.claim, "the entry's nu and bound are not its floor's", "floor")
        exhibits = Exhibits(
            floor=floor,
            search=read_search(root, parsed.evidence, parsed.keys.method, parsed.n, space, floor),
            witnesses=given_table(witnesses, parsed.evidence),
            memo=memo,
        )
        serving_of(method).check_entry(parsed, exhibits)
        trust = replay_if_searched(exhibits, method, replay=replay, replayed=replayed)
    return entry_theorem(parsed, trust)


def verify_space_entry(
    entry: bytes,
    root: Path,
    witnesses: Path | None,
    *,
    replay: bool = True,
    replayed: Collection[str] = (),
) -> str:
    """Do as `verify_entry` does, for an entry of another space. `witnesses` is None if it has no search."""
    claim = parse_space_entry(entry, known_keys())
    method = method_with(claim.keys)
    with checking("format", root):
        exhibits = exhibits_of(claim, root, given_table(witnesses, claim.evidence), Memo())
        finding = method.prove(claim, exhibits)
        check_enclosure(claim.answer, finding)
        check_coordinate_error(claim, method, rounding=Fraction(0))
        trust = replay_if_searched(exhibits, method, replay=replay, replayed=replayed)
    return theorem_of(claim, method.wording, finding, trust, "candidate")


def given_table(witnesses: Path | None, evidence: Evidence) -> tuple[File, ...]:
    """`format`: the caller gives a table of witnesses if and only if the entry has a search."""
    if witnesses is None:
        need(evidence.plan is None, "an entry with a search needs witnesses")
        return ()
    need(evidence.plan is not None, "an entry with no search takes no witnesses")
    return (pin(witnesses),)


def serving_of(method: Method) -> Serving:
    """Return a method's checks of an entry of the plane."""
    return given(method.serving, "checks of its entries")


def verify_answer(entry: bytes, answer: Mapping[str, object]) -> None:
    """Check what the library claims at one γ, taking the entry as verified. Raises Refusal.

    What passes is the answer's own `status`, which may be `undecided`.
    """
    parsed = parse_entry(entry, known_keys())
    serving = serving_of(method_with(parsed.keys))
    with checking("format"):
        fields = read_fields(answer, "the answer")
        claimed = read_whole_answer(fields, parsed.n, parsed.keys, has_floor=parsed.floor is not None)
        check_enclosure(claimed, serving.prove_answer(parsed, claimed, fields))


def verify_best_known(answer: Mapping[str, object], verified: Sequence[bytes]) -> None:
    """Check a best-known answer at any γ, taking some bounds and entries as verified. Raises Refusal."""
    keys = IN_THE_PLANE.keys
    with checking("format"):
        fields = read_fields(answer, "the answer")
        n = fields.get("n", keys.n)
        fields.get("witnesses", EMPTY_LIST)
        fields.get("wce2_lower", RATIONAL)
        claims = [floor_claim_of(document, n) for document in verified]
        claimed = read_whole_answer(fields, n, keys, has_floor=True)
        floors = [AT_ZERO, *(claim for claim in claims if claim is not None)]
        check_enclosure(claimed, finding_of_floors(claimed, floors))


def floor_claim_of(document: bytes, n: int) -> FloorClaim | None:
    """Return what a bound, or an entry of this N, says of every set of N points (Lemmas 4 and 16.2)."""
    check_size(document)
    if is_of_kind(document, "bound"):
        return claim_for_size(parse_bound(document), n)
    entry = parse_entry(document, known_keys())
    need(entry.n == n, "an entry is for another N")
    return entry.floor


def verify_space_answer(
    answer: Mapping[str, object], *, entry: bytes | None = None, floor: bytes | None = None
) -> None:
    """Check what the library claims in one space. Raises Refusal.

    An `entry` is taken as verified, and a `floor` is checked now. What passes is the answer's own `status`.
    """
    with checking("format"):
        need(entry is None or floor is None, "an answer rests on an entry or on a floor, not on both")
        fields = read_fields(answer, "the answer")
        claimed = read_answer(fields, fields.get("n", Between(1, MAX_N)), SPACES)
        if entry is not None:
            finding = finding_of_entry(claimed, parse_space_entry(entry, known_keys()))
        else:
            need(claimed.status == "best-known", "the status should be best-known")
            finding = finding_of_floor(claimed, None if floor is None else proved_given_floor(floor, claimed))
        check_enclosure(claimed, finding)


def proved_given_floor(content: bytes, answer: Answer) -> Floor:
    """`floor` (Lemma 19.1), on the bytes of a floor of the answer's N, d and r."""
    need(answer.wce2_lower is not None, "wce2_lower and floor should be null together")
    check_size(content)
    floor = parse_space_floor(File(GIVEN_FLOOR, digest(content)), content, answer.n, answer.space)
    check_floor(floor)
    return floor


def finding_of_entry(answer: Answer, entry: Claim) -> Finding:
    """Refuse an answer for another case than its entry's. The method says which weights that serves."""
    proved = entry.answer
    with checking("enclosure"):
        check_order(proved)
    need(answer.n == proved.n, "the entry is for another N")
    need(answer.space.dimension == proved.space.dimension, "the entry is for another dimension")
    need(answer.space.smoothness == proved.space.smoothness, "the entry is for another smoothness")
    need(answer.status == proved.status, "the entry has another status")
    need(answer.candidate == proved.candidate, "the entry has another candidate")
    return method_with(entry.keys).serve(answer, entry)
