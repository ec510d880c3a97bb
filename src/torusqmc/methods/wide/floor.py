"""The floor that the wide searches of a size share, where the plane's does not serve them."""

from torusqmc.floors.floor import Floor
from torusqmc.floors.solve import tight_floor
from torusqmc.methods.plane.floor import FINE_CUTS, ONE_CUT
from torusqmc.methods.plane.threshold import LEAST_NU
from torusqmc.model.case import Case
from torusqmc.model.symmetry import is_fibonacci


def floor(case: Case) -> Floor:
    """Return the floor with the least ν that Lemma 5 allows."""
    n = case.n
    return tight_floor(n, LEAST_NU, FINE_CUTS if is_fibonacci(n) else ONE_CUT)
