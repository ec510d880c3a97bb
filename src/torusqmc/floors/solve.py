"""Choose the kernel of a floor outside the plane's space, solve for its spline and check it exactly."""

from gmpy2 import mpq

from torusqmc.floors.ceiling import mended_under_ceiling
from torusqmc.floors.floor import mended_with_cuts
from torusqmc.floors.propose.interior_point import propose_floor
from torusqmc.floors.propose.splitting import propose_under_ceiling
from torusqmc.floors.space_floor import SpaceFloor
from torusqmc.model.limits import SMOOTH_REACH
from torusqmc.model.space import Space

_SMOOTH_SCALE = 2**80
_LATTICE_NU = mpq(1, 156)
_LATTICE_CUTS = (mpq(1, 512), mpq(1, 64), mpq(1, 8), mpq(1, 2))
LEAST_USEFUL_NU = mpq(1, 64)  # below it, a share of this floor is better than a floor of its own (Lemma 17)
_SMOOTH_OVER_ROUGH = 40  # γ means about as much at smoothness 2 as γ/40 does at 1


def gap_floor(n: int, space: Space) -> SpaceFloor:
    """Return the floor under the best-known sets of a space."""
    weights = sorted(map(mpq, space.weights))
    if space.smoothness == 2:
        nu = min(max(1 / weights[1], LEAST_USEFUL_NU / _SMOOTH_OVER_ROUGH), mpq(1, SMOOTH_REACH))
        return smooth_floor(n, nu, (mpq(1, 2),), 1e-4)
    nu = min(max(1 / weights[1], LEAST_USEFUL_NU), mpq(1, 6))
    return rough_floor(
        n, (nu, mpq(1), min(weights[2], 1 / LEAST_USEFUL_NU)) if space.dimension == 3 else (nu, mpq(1))
    )


def cube_floor(n: int, gamma: mpq) -> SpaceFloor:
    """Return the floor of a search in three dimensions, with the least ν that Lemma 21 allows."""
    return rough_floor(n, (mpq(1, 12) - gamma / 576, mpq(1), gamma))


def lattice_floor(n: int) -> SpaceFloor:
    """Return the floor that all but meets the Fibonacci lattice at smoothness 2."""
    return smooth_floor(n, _LATTICE_NU, _LATTICE_CUTS, 1e-10)


def rough_floor(n: int, terms: tuple[mpq, ...]) -> SpaceFloor:
    """Return a proved floor at smoothness 1."""
    one = 2 ** (20 + (n * n).bit_length())
    return SpaceFloor(terms, 1, (), mended_under_ceiling(terms, propose_under_ceiling(n, terms), one), one)


def smooth_floor(n: int, nu: mpq, cuts: tuple[mpq, ...], tolerance: float) -> SpaceFloor:
    """Return a proved floor in the plane at smoothness 2. The tolerance is relative."""
    terms, proposal = (nu, mpq(1)), propose_floor(n, nu, cuts, tolerance / n**2, smoothness=2)
    return SpaceFloor(
        terms, 2, cuts, mended_with_cuts(terms, 2, cuts, proposal, _SMOOTH_SCALE), _SMOOTH_SCALE
    )
