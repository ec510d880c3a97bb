"""The incumbent of a search in three dimensions."""

from gmpy2 import mpq

from torusqmc.cells.select import best_set
from torusqmc.heuristics.driver import find_set
from torusqmc.model.case import Case
from torusqmc.stored.incumbent import Incumbent


def incumbent(case: Case) -> Incumbent:
    """Find a good cell afresh, and return the best set in it."""
    gamma = mpq(case.space.gamma)
    best = best_set([find_set(case.n, case.space).permutation], gamma, case.space.dimension)
    return Incumbent(best, best.permutation, gamma)
