"""The incumbent of a wide search: the plane's, and the best set at the reach."""

from dataclasses import replace

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.cells.select import best_set
from torusqmc.methods.plane.incumbent import incumbent_among, promising_classes
from torusqmc.methods.shared.reach import out_of_reach
from torusqmc.model.case import Case
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.stored.incumbent import Incumbent


def incumbent(case: Case) -> Incumbent:
    """Stop before any search if Lemma 12 does not bound even the cell of the best set."""
    classes, reach = promising_classes(case.n), mpq(case.space.gamma)
    at_reach = best_set(classes, reach)
    if (evaluate(at_reach, reach).modulus or 0) <= 0:
        raise out_of_reach(case)
    return replace(incumbent_among(classes, mpq(MAX_CONVEX_GAMMA)), reach=reach, at_reach=at_reach)
