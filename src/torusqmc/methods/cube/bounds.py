"""The constants of a proof in three dimensions (docs/theory/cube.md, Lemmas 20 to 23)."""

from typing import NamedTuple

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.floors.floor import Floor
from torusqmc.methods.shared.bounds import row_sum_bound
from torusqmc.model.decimals import round_up
from torusqmc.model.witness import Witness

GAMMA_UNIT = 2**16
STEPS_TO_A_RANK = 64  # the screen moves points by multiples of 1/(64N)
LEAST_SCREENED_SIZE = 4
LEAST_SCREENED_GAMMA = mpq(1, 64)


def cube_kappa(floor: Floor, gamma: mpq, energy: mpq) -> mpq:
    """Return κ, rounded down, with E − B ≥ κ(L − B) for every set with E ≤ `energy` (Lemma 21)."""
    mu, nu = 1 / gamma, floor.nu
    if floor.terms[1:] != (1, gamma) or not mpq(1, 12) - gamma / 576 <= nu < mu:
        raise TorusError(f"the floor of N = {floor.n} does not serve gamma = {gamma} in three dimensions")
    if energy < floor.energy_bound:
        raise TorusError(f"the floor of N = {floor.n} lies above the energy of a real point set")
    epsilon = row_sum_bound(floor.n, (energy - floor.energy_bound) / (mu - nu))
    return -round_up(-(mu - nu) / (mu + 2 * nu + 3 * epsilon + gamma * (mpq(1, 96) + epsilon / 8)))


def cube_threshold(floor: Floor, gamma: mpq, energy: mpq) -> mpq:
    """Return T: every set with E ≤ `energy` lies in a cell whose grid energy is at most T."""
    return floor.energy_bound + (energy - floor.energy_bound) / cube_kappa(floor, gamma, energy)


def energy_of_sums(n: int, gamma: mpq, projections: int, triple: int) -> mpq:
    """Return the grid energy L of a cell with R = `projections` and S₃ = `triple`."""
    return mpq(projections + 3 * n * n, 144 * n**4) + gamma * mpq(triple, 1728 * n**6)


def least_triple_sum(n: int, projections: int) -> int:
    """Return a lower bound on S₃ for every cell with this R (Lemma 22)."""
    peak, spike = (n - 1) * (n - 2), 3 * n - 2
    reduced = projections - 9 * n * n * (n * n - 1 + peak)
    return 9 * n * n * peak**2 - 2 * reduced + 3 * n * peak * (spike**2 - 4) + n * (spike**3 + 8) - 8 * n * n


def most_projection_sum(n: int, gamma: mpq, threshold: mpq) -> int:
    """Return the largest R of a cell whose grid energy can be at most the threshold."""
    if n == 1:
        return 0
    at_zero, at_one = (energy_of_sums(n, gamma, total, least_triple_sum(n, total)) for total in (0, 1))
    return int((threshold - at_zero) // (at_one - at_zero))


def pair_curvature(gamma: mpq, arch: mpq) -> mpq:
    """Return the ω of Lemma 20, for a difference s with s(1 − s) = `arch`."""
    return (1 - gamma / 24) ** 2 / (1 + gamma / 12) * ((1 / gamma - mpq(1, 6)) / 2 + arch / 6)


def cube_distance(candidate: Witness, gamma: mpq, excess: mpq) -> mpq:
    """Bound the square of each coordinate's distance from the cell's minimiser, given θ − β (Lemma 20.3)."""
    one = candidate.denominator
    arch = min(mpq(value * (one - value), one * one) for axis in candidate.axes for value in axis[1:])
    if (curvature := pair_curvature(gamma, arch)) <= 0:
        raise TorusError(f"the candidate of N = {candidate.n} at gamma = {gamma} repeats a coordinate")
    return excess / (2 * curvature)


class CubeScreen(NamedTuple):
    """The integers t, K, Z and V of Lemma 23."""

    offset: int
    level: int
    loss: int
    stiffness: int

    @classmethod
    def of(cls, n: int, gamma: mpq, level: mpq) -> "CubeScreen":
        square = (STEPS_TO_A_RANK * n) ** 2
        offset = _ceiling(square * (2 / gamma - mpq(1, 12)))
        lower = 2 / (mpq(offset, square) + mpq(1, 12))  # the screen's own γ
        cubed = (lower / (2 * square)) ** 3
        constant = cubed * (n * (offset + mpq(square, 4)) ** 3 + n * (n - 1) * offset**3) - n * n
        unit = 2 * offset * cubed
        modulus = 2 * n * lower**2 * pair_curvature(lower, mpq(1, 6) - mpq(1, 3 * n))
        return cls(
            offset,
            level=_ceiling((gamma * gamma * level + gamma / 4 - constant) / unit),
            loss=_ceiling(offset**2 * unit * square / (256 * modulus)),
            stiffness=_ceiling(n * offset / (1 - lower / 24) ** 2),
        )


def _ceiling(value: mpq) -> int:
    return -int(-value // 1)
