"""The catalogue's checks in the spaces of docs/spaces.md: an entry, and the library's answer."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from pathlib import Path

from .enclosure import check_order
from .evidence import Memo
from .files import File, digest, pin
from .floor import SpaceFloor, check_floor
from .lattice import check_reach
from .limits import MAX_DOCUMENT_BYTES
from .refusal import checking, need
from .shapes import read_fields
from .space_answer import SpaceAnswer, read_space_answer
from .space_certificate import SpaceEntry, read_space_entry
from .space_floor import parse_space_floor
from .space_proof import (
    check_best_known,
    check_claims,
    check_coordinate_error,
    check_exact_enclosure,
    check_space_enclosure,
    replay_cube,
)
from .space_theorem import space_theorem

GIVEN_FLOOR = Path("the given floor")  # what a refusal names in the place of a file


def verify_space_entry(
    entry: bytes,
    root: Path,
    witnesses: Path | None,
    *,
    replay: bool = True,
    replayed: Collection[str] = (),
) -> str:
    """Check an entry against its evidence under `root`, and return its claim in words. Raises Refusal.

    `witnesses` is an untrusted table with exactly the classes of the shards, for `pruned` and `exhaustive`.
    For the other methods it is None. `replayed` holds SHA-256s that `replay_shard` returned.
    """
    parsed = read_space_entry(entry)
    memo = Memo()
    with checking("format", root):
        if parsed.evidence.plan is None:
            need(witnesses is None, "an entry with no search takes no witnesses")
        else:
            need(witnesses is not None, "an entry with a search needs witnesses")
        search = check_claims(parsed, root, [] if witnesses is None else [pin(witnesses)], memo)
        check_coordinate_error(parsed, rounding=Fraction(0))
        trust = replay_cube(search, memo, replay=replay, replayed=replayed)
    return space_theorem(parsed, trust, "candidate")


def verify_space_answer(
    answer: Mapping[str, object], *, entry: bytes | None = None, floor: bytes | None = None
) -> None:
    """Check what the library claims in one space. Raises Refusal.

    An `entry` is taken as verified, and a `floor` is checked now. What passes is the answer's own `status`.
    """
    with checking("format"):
        need(entry is None or floor is None, "an answer rests on an entry or on a floor, not on both")
        claimed = read_space_answer(read_fields(answer, "the answer"))
        if entry is not None:
            check_against_entry(claimed, read_space_entry(entry))
        elif floor is not None:
            need(claimed.wce2_lower is not None, "wce2_lower and floor should be null together")
            check_best_known(claimed, proved_given_floor(floor, claimed))
        else:
            check_best_known(claimed, None)


def proved_given_floor(content: bytes, answer: SpaceAnswer) -> SpaceFloor:
    """`floor` (Lemma 19.1), on the bytes of a floor of the answer's N, d and r."""
    need(len(content) <= MAX_DOCUMENT_BYTES, "the floor is past the limit of 16 MiB")
    floor = parse_space_floor(File(GIVEN_FLOOR, digest(content)), content, answer.n, answer.space)
    check_floor(floor)
    return floor


def check_against_entry(answer: SpaceAnswer, entry: SpaceEntry) -> None:
    """Refuse an answer that claims other than its entry does. Lemma 25.2 serves all weights in the reach."""
    proved = entry.answer
    with checking("enclosure"):
        check_order(proved)
    need(answer.n == proved.n, "the entry is for another N")
    need(answer.space.dimension == proved.space.dimension, "the entry is for another dimension")
    need(answer.space.smoothness == proved.space.smoothness, "the entry is for another smoothness")
    need(answer.status == proved.status, "the entry has another status")
    need(answer.candidate == proved.candidate, "the entry has another candidate")
    if entry.neighbourhood is not None:
        check_reach(answer.space, entry.neighbourhood.reach)
        check_exact_enclosure(answer)
    else:
        need(answer.space == proved.space, "the entry is for other weights")
        same_ends = answer.wce2_lower == proved.wce2_lower and answer.wce2_upper == proved.wce2_upper
        need(same_ends, "the ends are not the entry's", "enclosure")
        check_space_enclosure(answer, proved.wce2_lower)
