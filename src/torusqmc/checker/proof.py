"""A certificate's checks, in the order in which they prove its theorem (Lemmas 10 and 13)."""

from collections.abc import Collection
from fractions import Fraction
from pathlib import Path

from .certificate import AnyCertificate, Certificate, read_certificate
from .enclosure import check_enclosure
from .evidence import (
    Memo,
    Search,
    Trust,
    check_search_is_covered,
    proved_floor,
    read_search,
    replay_search,
    shortlist,
)
from .exclusion import check_exclusion, one_for_each_class, table_bounds
from .files import follow, inside
from .points import check_points
from .refusal import checking, need
from .space_certificate import SpaceCertificate
from .space_proof import prove_in_space
from .theorem import Verdict, certificate_theorem
from .threshold import check_screen, check_threshold
from .weights import best_floor


def check_certificate(path: Path, *, replayed: Collection[str] = ()) -> Verdict:
    """Run every check but `summary` on a certificate. Raises Refusal.

    `replayed` holds SHA-256s that `replay_shard` returned. Those shards are not replayed again, and the
    theorem says so.
    """
    return prove(read_certificate(path), Memo(), replay=True, replayed=replayed)


def verify_certificate(path: Path, *, replayed: Collection[str] = ()) -> str:
    """Do as `check_certificate` does, and return only the theorem."""
    return check_certificate(path, replayed=replayed).theorem


def prove(
    certificate: AnyCertificate, memo: Memo, *, replay: bool, replayed: Collection[str] = ()
) -> Verdict:
    """Run the checks from `floor` to `points`. The slow one, `replay`, comes last."""
    if isinstance(certificate, SpaceCertificate):
        return prove_in_space(certificate, memo, replay=replay, replayed=replayed)
    root = certificate.root
    answer = certificate.answer
    with checking("format", certificate.path):
        floor = proved_floor(root, certificate.evidence, answer.n, memo)
        search = read_search(root, certificate.evidence, answer.n, answer.method, floor)

        least: Fraction | None = None
        if search is not None:
            least = least_energy(certificate, search, memo)
        elif floor is not None:
            least = best_floor([floor.claim], answer.mu)
        check_enclosure(answer, least)
        points = check_points(answer, inside(root, certificate.points), certificate.coordinate_error)

        trust = Trust(replay_skipped=not replay)
        if search is not None and replay:
            trust = replay_search(search, memo, replayed)
    theorem = certificate_theorem(certificate, trust)
    return Verdict(theorem=theorem, certificate=certificate.sha256, points=points)


def least_energy(certificate: Certificate, search: Search, memo: Memo) -> Fraction:
    """Lemmas 10.1 and 13.1: return β_min, below which no set has its energy if the shards pass `replay`."""
    answer = certificate.answer
    need(answer.gamma <= search.plan.reach, "gamma is past the plan's reach", "format")
    pruning = search.plan.pruning
    if pruning is not None:
        check_threshold(answer, pruning.floor.claim, pruning.threshold)
        if pruning.screen is not None:
            check_screen(pruning.screen, pruning.floor.claim, answer.n, answer.theta)
    check_search_is_covered(search, memo)
    tables = [follow(certificate.root, table) for table in certificate.witnesses]
    cells = one_for_each_class(shortlist(search), table_bounds(tables, answer.n, answer.gamma))
    return check_exclusion(answer, cells)
