"""The B-spline coefficients of K = Σⱼ terms[j−1]·eⱼ(k, …, k) at smoothness 1 (Lemma 16)."""

from collections.abc import Sequence
from itertools import pairwise
from math import lcm

import numpy as np
from gmpy2 import mpq

from torusqmc.floors.spectrum import Integers


def kernel_ceiling(n: int, terms: Sequence[mpq], one: int) -> Integers:
    """Return the largest P, in units of 1/`one`, that leaves no B-spline coefficient of K − p negative."""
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
