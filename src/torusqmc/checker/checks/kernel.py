"""The kernel k_r on one axis."""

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
