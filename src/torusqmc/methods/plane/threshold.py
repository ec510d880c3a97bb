"""The threshold and the constants of strong convexity (docs/theory/lemmas.md, Lemmas 3, 5 and 8)."""

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.errors import TorusError
from torusqmc.floors.floor import FloorBound
from torusqmc.methods.shared.bounds import SPARE, row_sum_bound
from torusqmc.model.decimals import round_up
from torusqmc.model.witness import Witness

LEAST_NU = mpq(1, 24)
LEAST_MU = mpq(1, 6)


def spread_bound(floor: FloorBound, mu: mpq, energy: mpq) -> mpq:
    """Return ξ̄, which bounds N|d|² for every set with E_μ ≤ `energy`."""
    if not LEAST_NU <= floor.nu < min(mu, LEAST_MU):
        raise TorusError(f"a threshold needs 1/24 ≤ ν < μ and ν < 1/6, not ν = {floor.nu} and μ = {mu}")
    if energy < floor.bound:
        raise TorusError(f"the floor of N = {floor.n} lies above the energy of a real point set")
    return (energy - floor.bound) / (mu - floor.nu)


def kappa(floor: FloorBound, mu: mpq, energy: mpq) -> mpq:
    """Return κ, rounded down, with E_μ − B ≥ κ(L − B) for every set with E_μ ≤ `energy`."""
    epsilon = row_sum_bound(floor.n, spread_bound(floor, mu, energy))
    return -round_up(-(mu - floor.nu) / (mu + floor.nu + epsilon))


def threshold(floor: FloorBound, mu: mpq, energy: mpq) -> mpq:
    """Return T: every set with E_μ ≤ `energy` lies in a cell whose grid energy is at most T."""
    return floor.bound + (energy - floor.bound) / kappa(floor, mu, energy)


def threshold_for_every_gamma(
    floor: FloorBound, energy: mpq, spread: mpq, level: mpq, least_mu: mpq = LEAST_MU
) -> mpq:
    """Return a T, rounded up, that is wide enough for every γ that a search serves (Lemma 11).

    One known set has `energy` at μ = `least_mu` and N|d|² = `spread`, and no optimum is above `level`.
    Each γ still checks its own threshold against this one.
    """
    if energy >= level or spread == 0:
        highest = threshold(floor, least_mu, min(energy, level))
    else:
        crossing = least_mu + (level - energy) / spread
        epsilon = row_sum_bound(floor.n, spread_bound(floor, least_mu, level))
        highest = max(
            floor.bound + (theta - floor.bound) * (mu + floor.nu + epsilon) / (mu - floor.nu)
            for mu, theta in ((least_mu, energy), (crossing, level))
        )
    return round_up(highest + SPARE)


def incumbent_threshold(floor: FloorBound, best: Witness, level: mpq, reach: mpq = 1 / LEAST_MU) -> mpq:
    """Return that T, if `best` is the best set known at the search's largest γ."""
    return threshold_for_every_gamma(floor, evaluate(best, reach).energy, best.spread(), level, 1 / reach)


def convexity(n: int, mu: mpq, spread: mpq) -> mpq:
    """Return m, rounded down: where N|d|² ≤ `spread`, E_μ has a curvature of at least 2Nm."""
    return mu - mpq(1, 12) - row_sum_bound(n, spread)


def screen_weight(floor: FloorBound, level: mpq) -> int:
    """Return w = 4N³m rounded down, for the screen at θ₀ = `level`. There is no screen unless w > 0."""
    return int(4 * floor.n**3 * convexity(floor.n, LEAST_MU, spread_bound(floor, LEAST_MU, level)) // 1)
