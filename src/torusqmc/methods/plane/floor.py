"""Choose the floor's ν and cuts, solve for its spline and check it exactly."""

from gmpy2 import mpq

from torusqmc.floors.floor import Floor, certify_floor
from torusqmc.floors.propose.interior_point import propose_floor
from torusqmc.methods.plane.incumbent import Incumbent
from torusqmc.methods.plane.threshold import LEAST_NU
from torusqmc.model.limits import has_one_floor, wide_gamma_limit
from torusqmc.model.symmetry import is_fibonacci

_FINE_CUTS = (mpq(1, 64), mpq(1, 8), mpq(1, 2))
_LARGEST_WITH_A_CHOICE = 40  # beyond it a second solve is slow, and ν = 1/24 is the better one


def solve_floor(n: int, nu: mpq, cuts: tuple[mpq, ...] = (), tolerance: float = 1e-6) -> Floor:
    """Return a proved floor."""
    return certify_floor(nu, cuts, propose_floor(n, nu, cuts, tolerance))


def choose_floor(n: int, incumbent: Incumbent) -> Floor:
    """Return the floor that gives the lowest threshold among those worth a solve."""
    if has_one_floor(n):
        return wide_floor(n)
    if is_fibonacci(n):
        # Here the floor can meet the lattice, which needs a larger ν and cuts close to the grid points.
        return solve_floor(n, mpq(1, 12), _FINE_CUTS)
    if n > _LARGEST_WITH_A_CHOICE:
        return solve_floor(n, LEAST_NU, tolerance=1e-5)
    return min((solve_floor(n, nu, (mpq(1, 2),)) for nu in (LEAST_NU, mpq(1, 18))), key=incumbent.threshold)


def wide_floor(n: int) -> Floor:
    """Return the floor that every wide search of N shares."""
    return solve_floor(n, mpq(1, wide_gamma_limit(n)), _FINE_CUTS if is_fibonacci(n) else (mpq(1, 2),))
