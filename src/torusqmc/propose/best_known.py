"""The best set in the cells of the heuristic's classes, at a γ ≤ 6."""

from collections.abc import Sequence

from gmpy2 import mpq

from torusqmc.exact.witness import Witness
from torusqmc.propose.select import best_set

_LARGEST_REFINED = 256  # Newton's method costs N³, and gives 40 digits where the polish gives 8


def best_among(classes: Sequence[Sequence[int]], gamma: mpq) -> Witness:
    """Return that set. It is not proved optimal among all sets."""
    if len(classes[0]) <= _LARGEST_REFINED:
        return best_set(classes, gamma)
    from torusqmc.propose.classes import polish_classes  # it loads Numba

    return polish_classes(classes, gamma)
