"""Good classes of the plane, which serve every γ ≤ 6 at once, and the best set from given classes.

Nothing here is proved. The shipped sets are served through this module, so it loads Numba only in the
functions that need it.
"""

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from torusqmc.cells.select import best_set
from torusqmc.heuristics.arguments import check_seed_and_effort, checked_classes, checked_count, checked_gamma
from torusqmc.heuristics.finish import finish
from torusqmc.heuristics.run import Run
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.symmetry import Permutation
from torusqmc.model.witness import Witness

MAX_KEEP = 1024
_LARGEST_REFINED = 256  # Newton's method costs N³, and gives 40 digits where the polish gives 8


def good_classes(n: int, *, seed: int = 0, effort: float = 1.0, keep: int = 64) -> list[Permutation]:
    """Search for classes of the plane that hold good sets at every γ ≤ 6. Nothing is proved of them.

    Parameters
    ----------
    n : int
        The number of points, from 1 to 1024.
    seed : int, optional
        The seed of the search. Default is 0.
    effort : float, optional
        From 0 to 10,000. The time is proportional to it: 1, the default, stands for several seconds of one
        core from N = 20 on, and far less below.
    keep : int, optional
        The most classes to return, from 1 to 1024. Default is 64.

    Returns
    -------
    list of tuple of int
        The least members, by rising grid sum. The best rank-1 lattice always takes one of the places.

    Raises
    ------
    TorusError
        If an argument is out of range, or under `NUMBA_DISABLE_JIT=1`.

    Examples
    --------
    >>> good_classes(4)
    [(0, 1, 3, 2), (0, 1, 2, 3)]
    """
    n, keep = checked_count("N", n, MAX_BEST_KNOWN_SIZE), checked_count("keep", keep, MAX_KEEP)
    check_seed_and_effort(seed, effort)
    from torusqmc.heuristics.recipes.classes import ClassAnnealer, class_budget, class_ranking

    run = Run(seed, class_budget(n, effort), class_ranking(keep))
    annealer = ClassAnnealer(n, run, keep)
    run.perform(annealer.stages())
    return annealer.classes()


def contenders(classes: Iterable[Sequence[int]]) -> list[Permutation]:
    """Keep those classes of the plane that can be the best of them at some γ ≤ 6, as far as floats show.

    Parameters
    ----------
    classes : iterable of sequences of int
        One or more permutations of 0 … N−1, all of one N ≤ 1024.

    Returns
    -------
    list of tuple of int
        The least members, in lexicographic order. The class of the lowest grid sum is always among them.

    Raises
    ------
    TorusError
        If `classes` is not as described, or under `NUMBA_DISABLE_JIT=1`.

    Examples
    --------
    >>> contenders([(0, 1, 2, 3, 4), (0, 3, 1, 4, 2)])
    [(0, 2, 4, 1, 3)]
    """
    members = checked_classes(classes)
    from torusqmc.heuristics.polish.cell_minima import best_at_some_gamma

    return best_at_some_gamma(members)


def polish_classes(classes: Iterable[Sequence[int]], gamma: mpq) -> Witness:
    """Return the best set of the plane that descent reaches from these classes. It is not proved optimal.

    Parameters
    ----------
    classes : iterable of sequences of int
        One or more permutations of 0 … N−1, all of one N ≤ 1024.
    gamma : mpq, Fraction or int
        The weight, above 0.

    Returns
    -------
    Witness
        The set, in the form of `search_set`. It is the best rank-1 lattice if none is better. Past γ = 6 it
        may lie in another class than those given.

    Raises
    ------
    TorusError
        If an argument is not as described, or under `NUMBA_DISABLE_JIT=1`.

    Examples
    --------
    >>> best = polish_classes([(0, 1, 2, 3), (0, 1, 3, 2)], 6)
    >>> best.permutation, [round(x / best.denominator, 3) for x in best.axes[0]]
    ((0, 1, 3, 2), [0.0, 0.273, 0.5, 0.773])
    """
    gamma, members = checked_gamma(gamma), checked_classes(classes)
    from torusqmc.heuristics.polish.cell_minima import lowest_minimum
    from torusqmc.heuristics.polish.projected_rounding import finalists_of

    return finish(finalists_of(lowest_minimum(members, gamma), gamma))


def best_among(classes: Sequence[Sequence[int]], gamma: mpq) -> Witness:
    """Return the best set in the cells of these classes. It is not proved optimal among all sets."""
    choose = best_set if len(classes[0]) <= _LARGEST_REFINED else polish_classes
    return choose(classes, gamma)
