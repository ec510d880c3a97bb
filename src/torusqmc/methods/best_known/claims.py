"""What a certificate can claim for a set that is not proved optimal."""

from collections.abc import Iterable

from gmpy2 import mpq

from torusqmc.discrepancy.energy import exact_square
from torusqmc.floors.floor import FloorBound
from torusqmc.floors.gap import least_energy
from torusqmc.model.case import Case
from torusqmc.model.decimals import shortened
from torusqmc.model.design import Design
from torusqmc.model.grid import squared_error
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness
from torusqmc.stored.certificate import Certificate

_MOST_EXACT_BITS = 1024  # a certificate limits the length of a number


def best_known_certificate(best: Witness, space: Space, least_square: mpq | None) -> Certificate:
    """Bound this set's wce² from above and, if no set's is below `least_square`, every set's from below."""
    upper = exact_square(best, space)
    is_short = upper.denominator.bit_length() <= _MOST_EXACT_BITS and (
        best.is_grid() or isinstance(best, Design)
    )
    return Certificate(
        space=space,
        candidate=best,
        method="heuristic",
        status="best-known",
        wce2_lower=None if least_square is None else shortened(least_square),
        wce2_upper=upper if is_short else -shortened(-upper),
    )


def least_square_in_plane(case: Case, floors: Iterable[FloorBound]) -> mpq:
    """Return the least wce² that floors of the plane at other weights leave possible (Lemma 17)."""
    gamma = mpq(case.space.gamma)
    return squared_error(case.n, gamma, least_energy(floors, 1 / gamma))
