"""The B-spline coefficients G of K = Σⱼ terms[j−1]·eⱼ(k, …, k), and the ceiling that they give (Lemma 16)."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import lcm

import numpy as np
from gmpy2 import mpq

from torusqmc.floors.spectrum import Integers
from torusqmc.floors.spline import kernel_blossom


def axis_spline(n: int, smoothness: int, indices: Iterable[int]) -> list[mpq]:
    """Return the B-spline coefficients that give k on [0, 1/2]: its blossom at neighbouring knots."""
    return [kernel_blossom([mpq(a + j, 2 * n) for j in range(-smoothness, smoothness + 1)]) for a in indices]


def kernel_denominator(n: int, terms: Sequence[mpq], smoothness: int) -> int:
    """Return a common denominator of G."""
    return _denominator(terms) * _denominator(axis_spline(n, smoothness, range(n + 1))) ** len(terms)


def kernel_spline(n: int, terms: Sequence[mpq], smoothness: int, one: int) -> Integers:
    """Return G at the indices 0 … N, in units of 1/`one` and rounded down."""
    return _on_all_axes(axis_spline(n, smoothness, range(n + 1)), terms, one)


def kernel_ceiling(n: int, terms: Sequence[mpq], one: int) -> Integers:
    """Return the largest P, in units of 1/`one`, that leaves no B-spline coefficient of K − p negative."""
    kernel = _on_all_axes(axis_spline(n, 1, range(-1, n + 1)), terms, one)  # N + 1 would repeat N − 1
    for _ in terms:
        # P is even, so its index 1 must stay under K's index −1 as well.
        minus_one, zero, plus_one = range(3)
        kernel[plus_one] = np.minimum(kernel[plus_one], kernel[minus_one])
        kernel = np.moveaxis(kernel[zero:], 0, -1)
    return kernel


def _on_all_axes(axis: Sequence[mpq], terms: Sequence[mpq], one: int) -> Integers:
    unit, common = _denominator(axis), _denominator(terms)
    k = np.array([int(value * unit) for value in axis], object)
    factors = [np.array([value], object) for value in (0, *(int(term * common) * one for term in terms))]
    for _ in terms:  # each turn adds an axis, and leaves the factors of e₀, e₁, … of the axes to come
        factors = [(a * unit)[..., None] + b[..., None] * k for a, b in pairwise(factors)]
    spline: Integers = factors[0][0] // (common * unit ** len(terms))
    return spline


def _denominator(values: Iterable[mpq]) -> int:
    return lcm(*(int(value.denominator) for value in values))
