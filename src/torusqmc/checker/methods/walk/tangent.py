"""Lemma 9: a witness's exact energy, and the bound that its tangent plane gives its cell, for γ ≤ 6."""

from fractions import Fraction
from itertools import combinations

from gmpy2 import mpz

from ...checks.tangent import CellBound, fall_on_axis
from ...formats.witness import Witness


def tangent_bound(witness: Witness, gamma: Fraction) -> CellBound:
    """Return E and β of Lemma 9, for a witness that lies in its cell.

    The sums run in integers. Coordinates are held times D, values of μ and k times `unit`, and derivatives
    times D·unit. GMP's integers multiply faster than Python's at these lengths.
    """
    sigma = witness.sigma
    n = len(sigma)
    d = mpz(witness.denominator)
    x, y = (list(map(mpz, axis)) for axis in witness.axes)

    unit = 12 * d * d * gamma.numerator
    mu = 12 * d * d * gamma.denominator
    at_zero = mu + unit // 12  # μ + k(0)
    curvature = mpz(6 * gamma.numerator)  # k(t) − k(0) = curvature·t·(t − D), for 0 ≤ t ≤ D

    products = mpz(0)
    slope_x = [mpz(0)] * n
    slope_y = [mpz(0)] * n
    for j, i in combinations(range(n), 2):  # j < i
        s = x[i] - x[j]
        t = y[i] - y[j]
        s_from_wall = s - d
        t_from_wall = t - d if sigma[i] > sigma[j] else t + d  # the sign comes from the ranks: t may be 0
        factor_x = at_zero + curvature * s * s_from_wall  # μ + k(|s|)
        factor_y = at_zero + curvature * t * t_from_wall  # μ + k(|t|)
        products += factor_x * factor_y
        push_x = (s + s_from_wall) * factor_y  # this pair's term of ∂ᵢ
        push_y = (t + t_from_wall) * factor_x  # and of ∂′ᵢ
        slope_x[i] += push_x
        slope_x[j] -= push_x
        slope_y[i] += push_y
        slope_y[j] -= push_y

    # E = Σ (μ + k)(μ + k) − N²μ² − μ/6, over all ordered pairs. Here it is times unit².
    energy = 2 * products + n * at_zero**2 - (n * mu) ** 2 - mu * (unit // 6)

    # The tangent plane falls by this much from the witness to its lowest vertex, times D²·unit.
    fall = fall_on_axis(slope_x, x, range(n), d) + fall_on_axis(slope_y, y, sigma, d)
    bound = energy - fall * (unit // (d * d))

    denominator = int(unit**2)
    return CellBound(sigma, Fraction(int(energy), denominator), Fraction(int(bound), denominator))
