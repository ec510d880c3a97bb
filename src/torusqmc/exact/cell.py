"""A witness's energy and gradient, and the bound that it gives on its cell (Lemmas 9 and 12)."""

from dataclasses import dataclass
from itertools import accumulate

from gmpy2 import mpq, mpz

from torusqmc.errors import TorusError
from torusqmc.exact.wide import modulus
from torusqmc.exact.witness import Witness
from torusqmc.limits import MAX_CONVEX_GAMMA
from torusqmc.symmetry import inverse


@dataclass(frozen=True)
class Evaluation:
    """What a witness shows. The gradient of E_μ is `gradient_x` and `gradient_y` over `gradient_scale`."""

    energy: mpq
    bound: mpq
    multipliers_positive: bool
    gradient_x: list[mpz]
    gradient_y: list[mpz]
    gradient_scale: mpz
    modulus: mpq | None = None  # past γ = 6, the m of Lemma 12


def evaluate(witness: Witness, gamma: mpq) -> Evaluation:
    """Return the exact energy at a witness, and a lower bound on the energy in its whole cell."""
    if not witness.in_cell():
        raise TorusError(f"a witness of the cell {witness.permutation} lies outside it")
    if gamma <= 0:
        raise TorusError(f"gamma must be positive, not {gamma}")
    ranks, n = witness.permutation, len(witness.permutation)
    x, y, one = list(map(mpz, witness.x)), list(map(mpz, witness.y)), mpz(witness.denominator)
    top, bottom = mpz(gamma.numerator), mpz(gamma.denominator)

    # With slope = 2D·k′ and k = k′²/2 − 1/24:  μ + k = (base + triple·slope²)/unit.
    unit, base, triple = 24 * top * one * one, (24 * bottom - top) * one * one, 3 * top
    gradient_x, gradient_y, products = [mpz(0)] * n, [mpz(0)] * n, mpz(0)
    for i in range(1, n):
        from_x, from_y = 2 * x[i] - one, 2 * y[i]
        for j in range(i):
            slope_x = from_x - 2 * x[j]
            # The sign comes from the ranks, since the difference is zero on a wall.
            slope_y = from_y - 2 * y[j] + (-one if ranks[i] > ranks[j] else one)
            weight_x, weight_y = base + triple * slope_x * slope_x, base + triple * slope_y * slope_y
            products += weight_x * weight_y
            pull_x, pull_y = slope_x * weight_y, slope_y * weight_x
            gradient_x[i] += pull_x
            gradient_x[j] -= pull_x
            gradient_y[i] += pull_y
            gradient_y[j] -= pull_y

    mu = mpq(bottom, top)
    energy = mpq(2 * products, unit * unit) + n * (mu + mpq(1, 12)) ** 2 - (n * mu) ** 2 - mu / 6
    multipliers = [
        list(accumulate(reversed(by_rank[1:])))
        for by_rank in (gradient_x, [gradient_y[i] for i in inverse(ranks)])
    ]
    slack = sum(g * value for g, value in zip(gradient_x + gradient_y, x + y, strict=True))
    last_wall = sum(min([0, *axis]) for axis in multipliers)
    bound, m = energy - mpq(slack - last_wall * one, unit * one * one), None
    if gamma > MAX_CONVEX_GAMMA:  # the tangent plane no longer lies under the energy
        m = modulus(ranks, witness.x, witness.y, witness.denominator, gamma)
        steepness = mpq(sum(g * g for g in gradient_x + gradient_y), (unit * one) ** 2)
        bound = energy - steepness / (4 * n * m) if m > 0 else mpq(0)
    return Evaluation(
        energy=energy,
        bound=bound,
        multipliers_positive=all(value > 0 for axis in multipliers for value in axis),
        gradient_x=gradient_x,
        gradient_y=gradient_y,
        gradient_scale=unit * one,
        modulus=m,
    )
