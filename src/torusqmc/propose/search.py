"""The search in the plane, at its first path and with its first arguments."""

from gmpy2 import mpq

from torusqmc.heuristics.arguments import checked_gamma
from torusqmc.heuristics.driver import find_set
from torusqmc.heuristics.run import Progress
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness

__all__ = ["search_set"]


def search_set(
    n: int, gamma: mpq, *, seed: int = 0, effort: float = 1.0, progress: Progress | None = None
) -> Witness:
    """Return what `find_set` finds in the plane at any γ > 0: never worse than the best rank-1 lattice.

    The witness is in its closed cell, which is the least of its class, and a grid set is `Witness.grid`.

    >>> search_set(5, mpq(12)) == Witness.grid((0, 2, 4, 1, 3))
    True
    """
    return find_set(n, Space.of(checked_gamma(gamma)), seed=seed, effort=effort, progress=progress)
