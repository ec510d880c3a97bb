"""The best-known set: from the heuristic of its space, or in the plane at γ ≤ 6 from given classes."""

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from torusqmc.cells.select import best_set
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness

_LARGEST_REFINED = 256  # Newton's method costs N³, and gives 40 digits where the polish gives 8


def best_among(classes: Sequence[Sequence[int]], gamma: mpq) -> Witness:
    """Return the best set in the cells of these classes. It is not proved optimal among all sets."""
    if len(classes[0]) <= _LARGEST_REFINED:
        return best_set(classes, gamma)
    from torusqmc.heuristics.classes import polish_classes  # it loads Numba

    return polish_classes(classes, gamma)


def search_in_space(
    n: int, space: Space, seed: int, effort: float, progress: Callable[[float], None] | None = None
) -> Witness:
    """Run the heuristic. The plane has one of its own, and each loads its kernels only when it is needed."""
    if space.is_plane:
        from torusqmc.heuristics.search import search_set

        return search_set(n, mpq(space.gamma), seed=seed, effort=effort, progress=progress)
    from torusqmc.heuristics.designs.search import search_design

    return search_design(n, space, seed=seed, effort=effort, progress=progress)
