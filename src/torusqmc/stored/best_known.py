"""What a certificate can claim for a set that is not proved optimal."""

from gmpy2 import mpq

from torusqmc.exact.energy import exact_energy
from torusqmc.exact.grid import squared_error
from torusqmc.exact.verdict import shortened
from torusqmc.exact.witness import Witness
from torusqmc.files import Document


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
