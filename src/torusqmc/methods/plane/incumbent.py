"""The incumbent of a search in the plane."""

from gmpy2 import mpq

import torusqmc.heuristics.recipes.classes  # noqa: F401 (a server then loads its kernels once)
from torusqmc.cells.select import best_set
from torusqmc.heuristics.classes import good_classes
from torusqmc.model.case import Case
from torusqmc.model.symmetry import Permutation, is_fibonacci
from torusqmc.stored.incumbent import Incumbent

_SMALL_EFFORT = 0.01


def incumbent(case: Case) -> Incumbent:
    """Find good classes afresh, and return the best that they hold at the search's largest γ."""
    return incumbent_among(promising_classes(case.n), mpq(case.space.gamma))


def promising_classes(n: int) -> list[Permutation]:
    """Run the heuristic, with an effort that grows with the tree that a better incumbent would shrink."""
    effort = _SMALL_EFFORT if is_fibonacci(n) else min(0.5, _SMALL_EFFORT * 1.3 ** max(0, n - 20))
    return good_classes(n, effort=effort)


def incumbent_among(classes: list[Permutation], reach: mpq) -> Incumbent:
    """Return the best that these classes hold, of which the first has the least grid energy."""
    return Incumbent(best_set(classes, reach), classes[0], reach)
