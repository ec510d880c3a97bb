"""Choose the ν and the cuts of the plane's floor."""

from gmpy2 import mpq

from torusqmc.floors.cross import cross_width
from torusqmc.floors.floor import Floor
from torusqmc.floors.solve import tight_floor
from torusqmc.methods.plane.limits import ONE_FLOOR_REACH, has_one_floor
from torusqmc.methods.plane.threshold import LEAST_NU, incumbent_threshold
from torusqmc.model.case import Case
from torusqmc.model.grid import grid_energy
from torusqmc.model.symmetry import is_fibonacci
from torusqmc.stored.incumbent import Incumbent

# At a Fibonacci size the floor can meet the lattice, which needs cuts close to the grid points.
FINE_CUTS = (mpq(1, 128), mpq(1, 8))
_SMALL_CUTS = (mpq(1, 64), mpq(1, 8), mpq(1, 2))  # where pieces are long, the middle needs one too
ONE_CUT = (mpq(1, 2),)
# At this duality gap the floor is within 2·10⁻⁸ of the lattice already, and a step takes minutes.
_EARLY_STOP = {987: 1.2e-6}


def floor(case: Case, incumbent: Incumbent) -> Floor:
    """Return the floor that gives the lowest threshold among those worth a solve."""
    n = case.n
    if is_fibonacci(n):
        return solved(n, mpq(1, ONE_FLOOR_REACH if has_one_floor(n) else 12))
    level = grid_energy(incumbent.best_grid)
    floors = (solved(n, nu) for nu in (LEAST_NU, mpq(1, 18)))
    return min(floors, key=lambda each: incumbent_threshold(each.claim, incumbent.witness, level))


def floor_of_least_nu(case: Case) -> Floor:
    """Return the floor with the least ν that Lemma 5 allows, which suits every reach."""
    return solved(case.n, LEAST_NU)


def solved(n: int, nu: mpq) -> Floor:
    """Return the floor at ν. The costs of pairs fall like 1/N, so a lattice's gap must too."""
    if is_fibonacci(n):
        cuts, tolerance = FINE_CUTS if has_one_floor(n) else _SMALL_CUTS, min(1e-6, 1e-5 / n)
        return tight_floor(n, nu, cuts, _EARLY_STOP.get(n, tolerance), width=cross_width(n))
    return tight_floor(n, nu, ONE_CUT, width=cross_width(n))
