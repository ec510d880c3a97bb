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
from numpy.lib.stride_tricks import sliding_window_view

from ..formats.kernel import kernel_coefficients
from ..refusal import need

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
    k, unit = as_integers([kernel_coefficients(smoothness, n, knots)])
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


def gap_on_the_grid(gap: Gap) -> tuple[np.ndarray, int]:
    """Return c(a/N, b/N) of Lemma 7 for 0 ≤ a, b ≤ N/2, as integers and their denominator."""
    stencil = STENCILS[gap.smoothness]
    values = gap.coefficients
    for _ in range(2):  # every other knot is on the grid
        values = (sliding_window_view(values, len(stencil), axis=0)[::2] @ stencil).T
    return values, sum(stencil) ** 2 * gap.scale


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
    check_patches(gap.coefficients[np.newaxis], (on_even, on_odd), ())


def check_patches(splines: np.ndarray, rows: tuple[np.ndarray, np.ndarray], patch: tuple[int, ...]) -> None:
    """Check every product of knot intervals that starts with `patch`. As c is symmetric, they may descend.

    Each of `splines` is one Bernstein coefficient on the axes of `patch`, and a spline on the later axes.
    """
    if splines.ndim == 1:
        need(splines.min() >= 0, f"a Bernstein coefficient is negative on the patch {patch}")
        return
    width = rows[0].shape[1]
    for i in range(splines.shape[1] - width + 1):
        later_axes = [slice(0, i + width)] * (splines.ndim - 2)
        around = splines[:, i : i + width, *later_axes]
        # Lemma 16.1: a Bernstein coefficient is a convex combination of the spline coefficients around it.
        # So only the splines with a negative one matter, and only as far as the last one reaches.
        which, _, *places = np.nonzero(around < 0)
        if len(which) > 0:
            reached = [slice(0, place.max() + width) for place in places]
            around = around[:, :, *reached][np.unique(which)]
            bernstein = np.tensordot(rows[i % 2], around, (1, 1))
            check_patches(bernstein.reshape(-1, *around.shape[2:]), rows, (*patch, i))


def as_integers(rows: Collection[Sequence[Fraction]]) -> tuple[np.ndarray, int]:
    """Return a matrix times the least positive integer that makes its entries integers, and that integer."""
    unit = lcm(*(entry.denominator for row in rows for entry in row))
    return np.array([[int(entry * unit) for entry in row] for row in rows], dtype=object), unit


def as_gmp(integers: np.ndarray) -> np.ndarray:
    """Return the same integers as GMP's, which multiply faster than Python's at these lengths."""
    return np.frompyfunc(gmpy2.mpz, 1, 1)(integers)
