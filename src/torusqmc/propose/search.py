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
    """Search for a good set in the plane, at any γ > 0. It is not proved optimal.

    The result depends on the arguments alone, and is never worse than the best rank-1 lattice.

    Parameters
    ----------
    n : int
        The number of points, from 1 to 1024.
    gamma : mpq, Fraction or int
        The weight, above 0.
    seed : int, optional
        The seed of the search. Default is 0.
    effort : float, optional
        From 0 to 10,000. The time is at most proportional to it. Default is 1.
    progress : callable, optional
        It is called now and then with the share of the work that is done.

    Returns
    -------
    Witness
        The set, exactly: the integers in `axes` over `denominator`, in the closed cell of `permutation`.
        That cell is the least of its class. A grid set has the denominator N.

    Raises
    ------
    TorusError
        If an argument is out of range, or under `NUMBA_DISABLE_JIT=1`.

    Examples
    --------
    >>> best = search_set(5, 12)
    >>> best.permutation, best.denominator
    ((0, 2, 4, 1, 3), 5)
    """
    return find_set(n, Space.of(checked_gamma(gamma)), seed=seed, effort=effort, progress=progress)
