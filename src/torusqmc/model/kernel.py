"""The kernel of one coordinate: k_r(t) = Σ_{h≠0} exp(2πiht)/(2πh)^2r, a Bernoulli polynomial on [0, 1].

With u = t(1 − t) it is k_r(0)·(1 − dip(u)). The functions take numbers, or arrays of them.
"""

from fractions import Fraction
from math import comb
from typing import Any

PEAK_DIVISOR = {1: 12, 2: 720, 3: 30240}  # 1/k_r(0)
DIP = {1: {1: 6}, 2: {2: 30}, 3: {2: 21, 3: 42}}  # the coefficient of each power of u


def kernel_value(t: Any, smoothness: int) -> Any:
    """Return k_r(t) for t in [0, 1], in the arithmetic of t.

    >>> kernel_value(Fraction(1, 2), 1), kernel_value(Fraction(1, 2), 2)
    (Fraction(-1, 24), Fraction(-7, 5760))
    """
    return scaled_kernel(t, 1, smoothness) / PEAK_DIVISOR[smoothness]


def scaled_kernel(distance: Any, denominator: int, smoothness: int) -> Any:
    """Return k_r(distance/denominator) times `kernel_scale`, which is an integer if the distance is."""
    u, square = distance * (denominator - distance), denominator**2
    value = square**smoothness
    for power, coefficient in DIP[smoothness].items():
        value = value - (u if power == 1 else u**power) * (coefficient * square ** (smoothness - power))
    return value


def kernel_scale(denominator: int, smoothness: int) -> int:
    """Return the integer that clears the denominator of k_r."""
    return int(PEAK_DIVISOR[smoothness] * denominator ** (2 * smoothness))


def kernel_coefficients(smoothness: int) -> list[Fraction]:
    """Return the coefficients of k_r on [0, 1], from the constant one up."""
    whole = [1] + [0] * (2 * smoothness)
    for power, coefficient in DIP[smoothness].items():
        for j in range(power + 1):
            whole[power + j] -= coefficient * comb(power, j) * (-1) ** j
    return [Fraction(value, PEAK_DIVISOR[smoothness]) for value in whole]


def equal_spacing_mean(count: int, smoothness: int) -> Fraction:
    """Return the mean of k_r over the differences of `count` equally spaced values."""
    return Fraction(1, kernel_scale(count, smoothness))
