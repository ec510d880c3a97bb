"""The spline c = K − p of Lemmas 4 and 19, and its Bernstein coefficients. Arrays hold unbounded integers.

Its degree is 2r + 1, and its knots are the multiples of 1/2N. The knot interval i is [i, i + 1]/2N.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import lcm

import gmpy2
import numpy as np

from ..refusal import need
from .kernel import kernel_at

# For each r, a multiple of the value at a knot, from the 2r + 1 spline coefficients around it.
STENCILS = {1: np.array([1, 4, 1], dtype=object), 2: np.array([1, 26, 66, 26, 1], dtype=object)}

Row = tuple[Fraction, ...]


@dataclass(frozen=True)
class Gap:
    """The spline c = K − p, on [0, 1/2] in each coordinate. It is symmetric in them."""

    n: int
    smoothness: int
    scale: int
    coefficients: np.ndarray  # times `scale`; the index a + r belongs to the knot a = −r … N + r


def cubic_coefficient(t: Fraction, h: Fraction) -> Fraction:
    """Lemma 16.1: with knots h apart, a cubic spline with the coefficients f − h²f″/6 is f. Here k₁″ = 1."""
    return kernel_at(1, t) - h**2 / 6


def quintic_coefficient(t: Fraction, h: Fraction) -> Fraction:
    """Likewise a quintic one with the coefficients f − h²f″/4 + h⁴f⁗/30. Here k₂″ = −k₁."""
    return kernel_at(2, t) + h**2 * kernel_at(1, t) / 4 - h**4 / 30


# For each r, the spline coefficient at the knot t that gives k_r on [0, 1/2].
KERNEL_COEFFICIENTS = {1: cubic_coefficient, 2: quintic_coefficient}


def symmetric_sum(terms: Sequence[int], k: np.ndarray) -> np.ndarray:
    """Return Σⱼ terms[j]·eⱼ(k[a₁], …, k[a_d]) for all indices a, where j = 0 … d.

    A product in eⱼ either lacks the first axis, or is k[a₁] times a product in the eⱼ₋₁ of the others.
    """
    if len(terms) == 1:
        return np.array(terms[0], dtype=object)
    return symmetric_sum(terms[:-1], k) + np.multiply.outer(k, symmetric_sum(terms[1:], k))


def kernel_less_spline(smoothness: int, terms: Sequence[Fraction], p: np.ndarray, denominator: int) -> Gap:
    """Return c = K − p of Lemma 19, from the terms of K and P·denominator at the indices 0 … N."""
    n = len(p) - 1
    knots = range(-smoothness, n + smoothness + 1)
    h = Fraction(1, 2 * n)
    k, unit = as_integers([[KERNEL_COEFFICIENTS[smoothness](a * h, h) for a in knots]])
    factors = [term / unit**j for j, term in enumerate(terms, 1)]
    scale = lcm(denominator, *(factor.denominator for factor in factors))
    kernel = symmetric_sum([0, *(int(factor * scale) for factor in factors)], k[0])
    spline = unfold(p, knots, 2 * n) * (scale // denominator)
    return Gap(n=n, smoothness=smoothness, scale=scale, coefficients=kernel - spline)


def fold(a: int, period: int) -> int:
    """Return the distance from a to the nearest multiple of the period."""
    return min(a % period, -a % period)


def unfold(array: np.ndarray, indices: range, period: int) -> np.ndarray:
    """Extend an array, which is even and periodic on each axis, from half a period to these indices."""
    folded = [fold(a, period) for a in indices]
    return array[np.ix_(*[folded] * array.ndim)]


def gap_at(gap: Gap, *point: int) -> Fraction:
    """Return c(a/N, b/N, …) of Lemmas 4, 7 and 19, given the integers a, b, …."""
    stencil = STENCILS[gap.smoothness]
    knots = [2 * fold(a, gap.n) for a in point]
    around = gap.coefficients[tuple(slice(knot, knot + len(stencil)) for knot in knots)]
    for _ in point:
        around = around @ stencil
    return Fraction(int(around), sum(stencil) ** len(point) * gap.scale)


def blossom(arguments: Sequence[Fraction]) -> Row:
    """Return the row that takes the spline coefficients around a knot interval to a value of its blossom.

    This is de Boor's algorithm for the interval [0, 1] and knots at the integers, with an argument a step.
    """
    rows = list(np.eye(len(arguments) + 1, dtype=object))
    for t in arguments:
        width = len(rows) - 1
        shares = [(t + width - 1 - j) / width for j in range(width)]
        rows = [rows[j] * (1 - share) + rows[j + 1] * share for j, share in enumerate(shares)]
    return tuple(rows[0])


def piece_rows(smoothness: int, start: Fraction, end: Fraction) -> list[Row]:
    """Return the rows that give the Bernstein coefficients between two fractions of a knot interval."""
    degree = 2 * smoothness + 1
    return [blossom([start] * (degree - j) + [end] * j) for j in range(degree + 1)]


def bernstein_rows(smoothness: int, cuts: Sequence[Fraction]) -> np.ndarray:
    """Return rows that give positive multiples of the Bernstein coefficients of each piece between cuts."""
    rows = set()
    for start, end in pairwise([Fraction(0), *sorted(cuts), Fraction(1)]):
        rows.update(piece_rows(smoothness, start, end))
    integers, _ = as_integers(rows)
    return as_gmp(integers)


def check_bernstein(gap: Gap, cuts: Sequence[Fraction]) -> None:
    """`floor` (Lemmas 4 and 19.1): c ≥ 0, since its Bernstein coefficients are on every product of pieces."""
    on_even = bernstein_rows(gap.smoothness, cuts)
    on_odd = bernstein_rows(gap.smoothness, [1 - cut for cut in cuts])
    rows = [on_odd if i % 2 else on_even for i in range(gap.n)]
    check_patches(as_gmp(gap.coefficients), rows, ())


def check_patches(coefficients: np.ndarray, rows: Sequence[np.ndarray], patch: tuple[int, ...]) -> None:
    """Check every product of knot intervals that starts with `patch`. As c is symmetric, they may descend.

    The first axes of `coefficients` are those still to do. On the others they are Bernstein coefficients.
    """
    if coefficients.min() >= 0:  # Lemma 16.1: a Bernstein coefficient is a convex combination of these
        return
    axes_to_do = coefficients.ndim - len(patch)
    need(axes_to_do > 0, f"a Bernstein coefficient is negative on the patch {patch}")
    for i in range(patch[-1] + 1 if patch else len(rows)):
        end = i + rows[i].shape[1]
        later_axes = [slice(0, end)] * (axes_to_do - 1)
        around = coefficients[slice(i, end), *later_axes]
        check_patches(np.moveaxis(around, 0, -1) @ rows[i].T, rows, (*patch, i))


def as_integers(rows: Collection[Sequence[Fraction]]) -> tuple[np.ndarray, int]:
    """Return a matrix times the least positive integer that makes its entries integers, and that integer."""
    unit = lcm(*(entry.denominator for row in rows for entry in row))
    return np.array([[int(entry * unit) for entry in row] for row in rows], dtype=object), unit


def as_gmp(integers: np.ndarray) -> np.ndarray:
    """Return the same integers as GMP's, which multiply faster than Python's at these lengths."""
    return np.frompyfunc(gmpy2.mpz, 1, 1)(integers)
