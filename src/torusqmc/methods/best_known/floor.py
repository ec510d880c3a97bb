"""Choose the kernel of the floor under a best-known set (Lemmas 16, 17 and 19)."""

from gmpy2 import mpq

from torusqmc.floors.floor import Floor
from torusqmc.floors.solve import quick_floor, split_floor, tight_floor
from torusqmc.model.case import Case

_LEAST_USEFUL_NU = mpq(1, 64)  # below it, a share of this floor is better than a floor of its own
_LARGEST_USEFUL_NU = mpq(1, 6)
_SMOOTH_OVER_ROUGH = 40  # γ means about as much at smoothness 2 as γ/40 does at 1
_LARGEST_SMOOTH_NU = mpq(1, 100)


def plane_floor(case: Case) -> Floor:
    """Return the floor in the plane."""
    return quick_floor(case.n, _nu(case, _LEAST_USEFUL_NU, _LARGEST_USEFUL_NU))


def rough_floor(case: Case) -> Floor:
    """Return the floor at smoothness 1, with two weights or in three dimensions."""
    third = [min(mpq(weight), 1 / _LEAST_USEFUL_NU) for weight in sorted(case.space.weights)[2:]]
    return split_floor(case.n, (_nu(case, _LEAST_USEFUL_NU, _LARGEST_USEFUL_NU), mpq(1), *third))


def smooth_floor(case: Case) -> Floor:
    """Return the floor in two dimensions at smoothness 2."""
    n, nu = case.n, _nu(case, _LEAST_USEFUL_NU / _SMOOTH_OVER_ROUGH, _LARGEST_SMOOTH_NU)
    return tight_floor(n, nu, (mpq(1, 2),), 1e-4 / n**2, smoothness=2)


def _nu(case: Case, least: mpq, largest: mpq) -> mpq:
    return min(max(1 / mpq(sorted(case.space.weights)[1]), least), largest)
