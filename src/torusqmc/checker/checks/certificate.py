"""A certificate's checks, in the order in which they prove its theorem, for every method."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from ..formats.certificate import Certificate, Claim, parse_certificate
from ..formats.files import File, follow, inside, read_once
from ..methods.method import Method
from ..methods.table import known_keys, method_with
from ..refusal import checking, given, need
from .enclosure import check_enclosure
from .evidence import Exhibits, Memo, proved_floor, read_search
from .points import check_point_file
from .replay import Trust, replay_search
from .theorem import theorem_of


@dataclass(frozen=True)
class Verdict:
    """A theorem in words, and the SHA-256s of the certificate and the point file as they were parsed."""

    theorem: str
    certificate: str
    points: str


def check_certificate(path: Path, *, replayed: Collection[str] = ()) -> Verdict:
    """Run every check but `summary` on a certificate. Raises Refusal.

    `replayed` holds SHA-256s that `replay_shard` returned. Those shards are not replayed again, and the
    theorem says so.
    """
    return prove(read_certificate(path), Memo(), replay=True, replayed=replayed)


def verify_certificate(path: Path, *, replayed: Collection[str] = ()) -> str:
    """Do as `check_certificate` does, and return only the theorem."""
    return check_certificate(path, replayed=replayed).theorem


def read_certificate(path: Path) -> Certificate:
    """`format`: read a certificate, and none of the files that it names."""
    return parse_certificate(path, read_once(path), known_keys())


def prove(certificate: Certificate, memo: Memo, *, replay: bool, replayed: Collection[str] = ()) -> Verdict:
    """Run the checks from `floor` to `points`. The slow one, `replay`, comes last."""
    root = certificate.root
    claim = certificate.claim
    method = method_with(claim.keys)
    with checking("format", certificate.path):
        witnesses = tuple(follow(root, table) for table in certificate.witnesses)
        exhibits = exhibits_of(claim, root, witnesses, memo)
        finding = method.prove(claim, exhibits)
        check_enclosure(claim.answer, finding)
        points = check_point_file(inside(root, certificate.points), claim.answer.candidate)
        check_coordinate_error(claim, method, points.rounding)
        trust = replay_if_searched(exhibits, method, replay=replay, replayed=replayed)
    theorem = theorem_of(claim, method.wording, finding, trust, "point file")
    return Verdict(theorem=theorem, certificate=certificate.sha256, points=points.sha256)


def exhibits_of(claim: Claim, root: Path, witnesses: tuple[File, ...], memo: Memo) -> Exhibits:
    """`floor`, and `format` on the plan: gather the files of a claim."""
    n = claim.answer.n
    space = claim.answer.space
    floor = proved_floor(root, claim.evidence, claim.keys.family, n, space, memo)
    search = read_search(root, claim.evidence, claim.keys.method, n, space, floor)
    return Exhibits(floor=floor, search=search, witnesses=witnesses, memo=memo)


def check_coordinate_error(claim: Claim, method: Method, rounding: Fraction) -> None:
    """`points`: a set within `rounding` of the candidate is within e of the minimiser."""
    error = claim.coordinate_error
    if error is None:
        return
    with checking("points"):
        need(rounding <= error, "coordinate_error is too small")
        check_coordinates = given(method.check_coordinates, "a check of coordinate_error")
        check_coordinates(claim.answer, error, rounding)


def replay_if_searched(
    exhibits: Exhibits, method: Method, *, replay: bool, replayed: Collection[str]
) -> Trust:
    """`replay`, if there is a search. Return what was taken on trust in its place."""
    if exhibits.search is None:
        return Trust()
    replayer = given(method.replayer, "a replay")
    return replay_search(exhibits.search, replayer, exhibits.memo, replay=replay, replayed=replayed)
