"""The search in any space, at its first path."""

from torusqmc.heuristics.driver import find_set
from torusqmc.heuristics.run import Progress
from torusqmc.heuristics.table import HEURISTICS, PLANE
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness

__all__ = ["search_design"]


def search_design(
    n: int, space: Space, *, seed: int = 0, effort: float = 1.0, progress: Progress | None = None
) -> Witness:
    """Search for a good set in any space, by the general recipe in the plane too. It is not proved optimal.

    The result depends on the arguments alone, and is never worse than the best lattice that the search met.

    Parameters
    ----------
    n : int
        The number of points, from 1 to 1024.
    space : Space
        What `parse_space` returns.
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
        A grid set has the denominator N.

    Raises
    ------
    TorusError
        If an argument is out of range, or under `NUMBA_DISABLE_JIT=1`.

    Examples
    --------
    >>> from torusqmc.space import parse_space
    >>> best = search_design(13, parse_space(1, smoothness=2), effort=0.1)
    >>> best.permutation, best.denominator
    ((0, 5, 10, 2, 7, 12, 4, 9, 1, 6, 11, 3, 8), 13)
    """
    heuristics = [each for each in HEURISTICS if each is not PLANE]
    return find_set(n, space, seed=seed, effort=effort, progress=progress, heuristics=heuristics)
