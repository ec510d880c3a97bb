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
    """Return up to `keep` classes as least members, by rising grid sum, for 1 ≤ N ≤ 1024.

    The best rank-1 lattice always takes one of the places. Time is proportional to `effort`;
    1 stands for several seconds of one core from N = 20 on, and far less below.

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
    """Return the least members, in lexicographic order, of the classes that can be best for some γ ≤ 6.

    The class of the lowest grid sum is always among them.
    """
    members = checked_classes(classes)
    from torusqmc.heuristics.polish.cell_minima import best_at_some_gamma

    return best_at_some_gamma(members)


def polish_classes(classes: Iterable[Sequence[int]], gamma: mpq) -> Witness:
    """Return the best set that descent reaches from these classes, with the guarantees of the plane's search.

    Past γ = 6 the set may lie in another class. The best rank-1 lattice is returned if none is better.
    """
    gamma, members = checked_gamma(gamma), checked_classes(classes)
    from torusqmc.heuristics.polish.cell_minima import lowest_minimum
    from torusqmc.heuristics.polish.projected_rounding import finalists_of

    return finish(finalists_of(lowest_minimum(members, gamma), gamma))


def best_among(classes: Sequence[Sequence[int]], gamma: mpq) -> Witness:
    """Return the best set in the cells of these classes. It is not proved optimal among all sets."""
    choose = best_set if len(classes[0]) <= _LARGEST_REFINED else polish_classes
    return choose(classes, gamma)
