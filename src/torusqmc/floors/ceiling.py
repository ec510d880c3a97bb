"""A floor whose spline lies under K coefficient by coefficient (docs/gap.md, Lemma 16)."""

from collections.abc import Sequence
from itertools import pairwise
from math import lcm

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.floors.floor import COEFFICIENT_SCALE, Floor, symmetrised
from torusqmc.floors.spectrum import Integers, least_spectrum

# Rounding to multiples of δ takes up to about 12N²δ off the bound, and 0.01% of wce is about 2·10⁻⁵.
_ROUNDING_BITS = 20


def coefficient_ceiling(n: int, nu: mpq) -> Integers:
    """Return the largest P that leaves no B-spline coefficient of K − p negative, in Floor's units."""
    return kernel_ceiling(n, (nu, mpq(1)), COEFFICIENT_SCALE)


def kernel_ceiling(n: int, terms: Sequence[mpq], one: int) -> Integers:
    """Return the same for K = Σⱼ terms[j−1]·eⱼ(k, …, k) at smoothness 1, in units of 1/`one`."""
    # k's coefficients at a = −1 … N, times `unit`. The one at N + 1 repeats the one at N − 1.
    unit, common = 24 * n * n, lcm(*(int(term.denominator) for term in terms))
    k = np.array([3 * a * a - 6 * a * n + 2 * n * n - 1 for a in range(-1, n + 1)], object)
    factors = [np.array([value], object) for value in (0, *(int(term * common) * one for term in terms))]
    for _ in terms:  # each turn adds an axis, and leaves the factors of e₀, e₁, … of the axes to come
        factors = [(a * unit)[..., None] + b[..., None] * k for a, b in pairwise(factors)]
    kernel = factors[0][0] // (common * unit ** len(terms))
    for _ in terms:
        # P is even, so its index 1 must stay under K's index −1 as well.
        minus_one, zero, plus_one = range(3)
        kernel[plus_one] = np.minimum(kernel[plus_one], kernel[minus_one])
        kernel = np.moveaxis(kernel[zero:], 0, -1)
    return kernel


def rounding_step(n: int) -> int:
    """Return the power of two that divides every coefficient, in Floor's units."""
    return COEFFICIENT_SCALE >> (_ROUNDING_BITS + (n * n - 1).bit_length())


def certify_under_ceiling(nu: mpq, proposal: NDArray[np.float64]) -> Floor:
    """Round proposed spline coefficients coarsely, and mend them until Lemma 16 holds exactly.

    Any proposal gives a valid floor. A poor one only gives a low bound.
    """
    step = rounding_step(len(proposal) - 1)
    return Floor.proved_by(
        nu, (), mended_under_ceiling((nu, mpq(1)), proposal, COEFFICIENT_SCALE // step) * step
    )


def mended_under_ceiling(terms: Sequence[mpq], proposal: NDArray[np.float64], one: int) -> Integers:
    """Return symmetric coefficients in units of 1/`one` that meet both conditions."""
    ceiling = kernel_ceiling(len(proposal) - 1, terms, one)
    coefficients = np.minimum(np.frompyfunc(int, 1, 1)(np.rint(symmetrised(proposal) * one)), ceiling)
    # The first step lifts every DFT value alike. The second lowers P alike, and only the DFT at the origin.
    coefficients[(0,) * len(terms)] += max(0, -int(least_spectrum(coefficients)))
    return coefficients - max(0, (coefficients - ceiling).max())
