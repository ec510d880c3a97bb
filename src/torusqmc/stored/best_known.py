"""What a certificate can claim for a set that is not proved optimal."""

from gmpy2 import mpq

from torusqmc.cells.verdict import shortened
from torusqmc.discrepancy.energy import exact_energy, exact_square
from torusqmc.files import Document
from torusqmc.floors.space_floor import SpaceFloor
from torusqmc.model.grid import squared_error
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness

_MOST_EXACT_BITS = 1024  # a certificate limits the length of a number


def best_known_claims(best: Witness, gamma: mpq, least: mpq) -> Document:
    """Bound this set's wce² from above and, if no energy is below `least`, every set's from below."""
    n = len(best.permutation)
    upper = squared_error(n, gamma, exact_energy(best, gamma))
    return {
        "method": "heuristic",
        "status": "best-known",
        "wce2_upper": str(upper if best.is_grid() else -shortened(-upper)),
        "wce2_lower": str(shortened(squared_error(n, gamma, least))),
    }


def best_known_in_space(best: Witness, space: Space, floor: SpaceFloor | None) -> Document:
    """Do the same in any other space. Without a floor nothing is claimed of other sets."""
    upper = exact_square(best, space)
    is_short = upper.denominator.bit_length() <= _MOST_EXACT_BITS and best.is_grid()
    return {
        "method": "heuristic",
        "status": "best-known",
        "wce2_upper": str(upper if is_short else -shortened(-upper)),
        "wce2_lower": None if floor is None else str(shortened(floor.least_square(space))),
    }
