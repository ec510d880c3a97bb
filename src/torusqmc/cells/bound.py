"""A witness's energy and gradient, and the bound that it gives on its cell (Lemmas 9, 12 and 20)."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, chain, combinations
from math import inf
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq, mpz

from torusqmc.cells.modulus import modulus
from torusqmc.errors import TorusError
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.model.symmetry import inverse
from torusqmc.model.witness import Witness


@dataclass(frozen=True)
class Evaluation:
    """What a witness shows. The gradient of the energy is `gradients`, by axis, over `gradient_scale`."""

    energy: mpq
    bound: mpq
    multipliers_positive: bool
    gradients: list[list[mpz]]
    gradient_scale: mpz
    modulus: mpq | None = None  # past γ = 6, the m of Lemma 12

    @property
    def gradient_x(self) -> list[mpz]:
        return self.gradients[0]

    @property
    def gradient_y(self) -> list[mpz]:
        return self.gradients[1]


def evaluate(witness: Witness, gamma: mpq) -> Evaluation:
    """Return the exact energy at a witness, and a lower bound on the energy in its whole cell."""
    if not witness.in_cell():
        raise TorusError(f"a witness of the cell {witness.permutation} lies outside it")
    if gamma <= 0:
        raise TorusError(f"gamma must be positive, not {gamma}")
    n, dimension, one = witness.n, witness.dimension, mpz(witness.denominator)
    if dimension not in _LEMMAS or gamma > _LEMMAS[dimension].largest_gamma:
        raise TorusError(f"no lemma bounds a cell in dimension {dimension} at gamma = {gamma}")
    top, bottom = mpz(gamma.numerator), mpz(gamma.denominator)

    # With slope = 2D·k′ and k = k′²/2 − 1/24:  μ + k = (base + triple·slope²)/unit.
    unit, base, triple = 24 * top * one * one, (24 * bottom - top) * one * one, 3 * top
    products, gradients = _LEMMAS[dimension].sums(witness, base, triple)
    divisor = unit * (24 * bottom * one * one) ** (dimension - 2)  # a third factor is 1 + γk
    mu = mpq(bottom, top)
    diagonal = n * (mu + mpq(1, 12)) ** 2 * (1 + gamma / 12) ** (dimension - 2)
    energy = mpq(2 * products, unit * divisor) + diagonal - (n * mu) ** 2 - dimension * mu / 12

    multipliers = [
        list(accumulate(gradient[i] for i in reversed(inverse(ranks)[1:])))
        for gradient, ranks in zip(gradients, witness.ranks, strict=True)
    ]
    slack = sum(map(mul, chain(*gradients), chain(*witness.axes)))
    last_wall = sum(min([0, *axis]) for axis in multipliers)
    bound, m = energy - mpq(slack - last_wall * one, divisor * one * one), None
    if gamma > MAX_CONVEX_GAMMA:  # the tangent plane no longer lies under the energy
        m = modulus(witness.permutation, witness.x, witness.y, witness.denominator, gamma)
        steepness = mpq(sum(g * g for g in chain(*gradients)), (unit * one) ** 2)
        bound = energy - steepness / (4 * n * m) if m > 0 else mpq(0)
    return Evaluation(
        energy=energy,
        bound=bound,
        multipliers_positive=all(value > 0 for axis in multipliers for value in axis),
        gradients=gradients,
        gradient_scale=divisor * one,
        modulus=m,
    )


def _sums_in_plane(witness: Witness, base: mpz, triple: mpz) -> tuple[mpz, list[list[mpz]]]:
    """Sum the product of the weights over the pairs j < i, and its derivatives. The loop is written out."""
    ranks, n = witness.permutation, witness.n
    x, y, one = list(map(mpz, witness.x)), list(map(mpz, witness.y)), mpz(witness.denominator)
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
    return products, [gradient_x, gradient_y]


def _sums_in_cube(witness: Witness, base: mpz, triple: mpz) -> tuple[mpz, list[list[mpz]]]:
    """Do the same with three weights."""
    n, one, axes = witness.n, mpz(witness.denominator), list(zip(witness.axes, witness.ranks, strict=True))
    gradients, products = [[mpz(0)] * n for _ in axes], mpz(0)
    for j, i in combinations(range(n), 2):
        slopes = [2 * (axis[i] - axis[j]) + (-one if ranks[i] > ranks[j] else one) for axis, ranks in axes]
        a, b, c = (base + triple * slope * slope for slope in slopes)
        products += a * b * c
        for gradient, pull in zip(gradients, map(mul, slopes, (b * c, a * c, a * b)), strict=True):
            gradient[i] += pull
            gradient[j] -= pull
    return products, gradients


class _Lemmas(NamedTuple):
    """What bounds a cell in one dimension."""

    sums: Callable[[Witness, mpz, mpz], tuple[mpz, list[list[mpz]]]]
    largest_gamma: float


_LEMMAS = {2: _Lemmas(_sums_in_plane, inf), 3: _Lemmas(_sums_in_cube, MAX_CONVEX_GAMMA)}
