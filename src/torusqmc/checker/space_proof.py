"""The checks of a certificate of docs/spaces.md, in the order in which they prove its theorem."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path

from .cube_proof import check_cube, check_cube_coordinates, read_cube_search
from .enclosure import check_ends
from .evidence import CubeSearch, Memo, Trust, check_floor_once, replay_each
from .files import File, follow, inside, read_bytes
from .floor import SpaceFloor
from .lattice import check_lattice
from .points import read_point_file
from .refusal import Refusal, checking, need
from .replay import check_cube_replay
from .space_answer import SpaceAnswer, check_generators
from .space_certificate import SpaceCertificate, SpaceEntry
from .space_error import exact_wce2
from .space_floor import least_wce2, parse_space_floor
from .space_theorem import space_theorem
from .theorem import Verdict

EVERY_GAMMA_REACH = 100


def prove_in_space(
    certificate: SpaceCertificate, memo: Memo, *, replay: bool, replayed: Collection[str]
) -> Verdict:
    """Run the checks from `floor` to `points`. The slow one, `replay`, comes last."""
    root = certificate.root
    with checking("format", certificate.path):
        tables = [follow(root, table) for table in certificate.witnesses]
        search = check_claims(certificate, root, tables, memo)
        points = read_point_file(inside(root, certificate.points), certificate.answer.candidate)
        check_coordinate_error(certificate, points.rounding)
        trust = replay_cube(search, memo, replay=replay, replayed=replayed)
    theorem = space_theorem(certificate, trust, "point file")
    return Verdict(theorem=theorem, certificate=certificate.sha256, points=points.sha256)


def check_claims(entry: SpaceEntry, root: Path, tables: Sequence[File], memo: Memo) -> CubeSearch | None:
    """Run the checks from `floor` to `enclosure`. Return the search that is left to replay, if any."""
    answer = entry.answer
    floor = proved_space_floor(entry, root, memo)
    search = read_cube_search(entry, root, floor)
    if search is not None:  # `pruned` or `exhaustive`
        least = check_cube(entry, search, floor, tables)
        check_space_enclosure(answer, least)
    elif entry.neighbourhood is not None:  # `lattice`
        if floor is None:
            raise Refusal("format", "`lattice` needs a floor")
        check_lattice(answer, floor, entry.neighbourhood)
        check_exact_enclosure(answer)
        reaches = entry.neighbourhood.reach >= EVERY_GAMMA_REACH
        need(reaches or not entry.every_gamma, "every_gamma is not proved", "enclosure")
    else:
        check_best_known(answer, floor)
    return search


def proved_space_floor(entry: SpaceEntry, root: Path, memo: Memo) -> SpaceFloor | None:
    """`floor` (Lemma 19.1): return the floor, if there is one, once it has passed."""
    if entry.evidence.floor is None:
        return None
    file = follow(root, entry.evidence.floor)
    floor = parse_space_floor(file, read_bytes(file), entry.answer.n, entry.answer.space)
    check_floor_once(floor, memo)
    return floor


def check_best_known(answer: SpaceAnswer, floor: SpaceFloor | None) -> None:
    """`enclosure` (Lemma 19.2), for a set that claims only its own wce² and what a floor says of all."""
    need(answer.status == "best-known", "the status should be best-known", "format")
    check_space_enclosure(answer, None if floor is None else least_wce2(floor, answer.space))


def check_space_enclosure(answer: SpaceAnswer, least: Fraction | None) -> None:
    """`enclosure`, parts 1, 2 and 4. No set has a wce² below `least`, if that is known."""
    with checking("enclosure"):
        check_ends(answer, least, exact_wce2(answer.candidate, answer.space))
        check_generators(answer)


def check_exact_enclosure(answer: SpaceAnswer) -> None:
    """`enclosure` (Lemma 25.2), for a candidate that is optimal itself: both ends are its wce²."""
    with checking("enclosure"):
        exact = exact_wce2(answer.candidate, answer.space)
        need(answer.wce2_lower == exact == answer.wce2_upper, "an end is not the candidate's wce²")
        check_generators(answer)


def check_coordinate_error(entry: SpaceEntry, rounding: Fraction) -> None:
    """`points` (Lemmas 20.3 and 25): a set within `rounding` of the candidate is within e of a minimiser."""
    if entry.coordinate_error is None:
        return
    with checking("points"):
        need(rounding <= entry.coordinate_error, "coordinate_error is too small")
        if entry.method != "lattice":  # a lattice is the minimiser
            check_cube_coordinates(entry.answer, entry.coordinate_error - rounding)


def replay_cube(search: CubeSearch | None, memo: Memo, *, replay: bool, replayed: Collection[str]) -> Trust:
    """`replay`, if there is a search. Return what was taken on trust in its place."""
    if search is None:
        return Trust()
    if not replay:
        return Trust(replay_skipped=True)
    return replay_each(search.shards, partial(check_cube_replay, search.plan), memo, replayed)
