"""A floor whose spline lies under K coefficient by coefficient (docs/gap.md, Lemma 16)."""

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.exact.floor import COEFFICIENT_SCALE, Floor
from torusqmc.exact.spectrum import Integers, least_spectrum

# Rounding to multiples of δ takes up to about 12N²δ off the bound, and 0.01% of wce is about 2·10⁻⁵.
_ROUNDING_BITS = 20


def coefficient_ceiling(n: int, nu: mpq) -> Integers:
    """Return the largest P that leaves no B-spline coefficient of K − p negative, in Floor's units."""
    # k's coefficients at a = −1 … N, times `unit`. The one at N + 1 repeats the one at N − 1.
    unit = 24 * n * n
    k = np.array([3 * a * a - 6 * a * n + 2 * n * n - 1 for a in range(-1, n + 1)], object)
    numerator, denominator = int(nu.numerator), int(nu.denominator)
    kernel = np.add.outer(k, k) * (numerator * unit) + np.outer(k, k) * denominator
    kernel = kernel * COEFFICIENT_SCALE // (denominator * unit * unit)
    # P is even, so its index 1 must stay under K's index −1 as well.
    minus_one, zero, one = range(3)
    kernel[one] = np.minimum(kernel[one], kernel[minus_one])
    kernel[:, one] = np.minimum(kernel[:, one], kernel[:, minus_one])
    return kernel[zero:, zero:]


def rounding_step(n: int) -> int:
    """Return the power of two that divides every coefficient, in Floor's units."""
    return COEFFICIENT_SCALE >> (_ROUNDING_BITS + (n * n - 1).bit_length())


def certify_under_ceiling(nu: mpq, proposal: NDArray[np.float64]) -> Floor:
    """Round proposed spline coefficients coarsely, and mend them until Lemma 16 holds exactly.

    Any proposal gives a valid floor. A poor one only gives a low bound.
    """
    n = len(proposal) - 1
    step = rounding_step(n)
    ceiling = coefficient_ceiling(n, nu) // step * step
    in_steps = np.rint((proposal + proposal.T) / 2 * (COEFFICIENT_SCALE / step))
    rounded = np.array([[int(entry) * step for entry in row] for row in in_steps], object)
    coefficients = np.minimum(rounded, ceiling)
    # The first step lifts every DFT value alike. The second lowers P alike, and only the DFT at the origin.
    coefficients[0, 0] += max(0, -(int(least_spectrum(coefficients)) // step)) * step
    coefficients -= max(0, (coefficients - ceiling).max())
    return Floor.proved_by(nu, (), coefficients)
