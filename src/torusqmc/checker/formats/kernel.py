"""The kernel k_r on one axis, and its spline coefficients, from which a `cross-floor` is measured."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Polynomial:
    """k_r on [0, 1], as a polynomial in u = t(1 − t)."""

    coefficients: tuple[int, ...]  # of 1, u, u², …
    denominator: int


KERNELS = {
    1: Polynomial((1, -6), 12),
    2: Polynomial((1, 0, -30), 720),
    3: Polynomial((1, 0, -21, -42), 30240),
}


def kernel_at(smoothness: int, t: Fraction) -> Fraction:
    """Return k_r(t) for 0 ≤ t ≤ 1, and the value of the same polynomial elsewhere."""
    polynomial = KERNELS[smoothness]
    u = t * (1 - t)
    value = sum(coefficient * u**power for power, coefficient in enumerate(polynomial.coefficients))
    return Fraction(value, polynomial.denominator)


def cubic_coefficient(t: Fraction, h: Fraction) -> Fraction:
    """Lemma 16.1: with knots h apart, a cubic spline with the coefficients f − h²f″/6 is f. Here k₁″ = 1."""
    return kernel_at(1, t) - h**2 / 6


def quintic_coefficient(t: Fraction, h: Fraction) -> Fraction:
    """Likewise a quintic one with the coefficients f − h²f″/4 + h⁴f⁗/30. Here k₂″ = −k₁."""
    return kernel_at(2, t) + h**2 * kernel_at(1, t) / 4 - h**4 / 30


# For each r, the spline coefficient at the knot t that gives k_r on [0, 1/2].
KERNEL_COEFFICIENTS = {1: cubic_coefficient, 2: quintic_coefficient}


def kernel_coefficients(smoothness: int, n: int, knots: range) -> list[Fraction]:
    """Return the spline coefficients of k_r at some knots, which are numbered in steps of 1/2N."""
    h = Fraction(1, 2 * n)
    return [KERNEL_COEFFICIENTS[smoothness](a * h, h) for a in knots]
