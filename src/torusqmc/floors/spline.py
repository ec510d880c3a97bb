"""The floor's spline in Bernstein form and rational arithmetic. At smoothness r its degree is 2r + 1."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from math import comb, lcm
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq, mpz

from torusqmc.floors.spectrum import Integers, multiplicities
from torusqmc.model.kernel import kernel_coefficients


class Control(NamedTuple):
    """One Bernstein coefficient on one axis: of the spline, as weights on its coefficients, and of k."""

    indices: tuple[int, ...]
    weights: tuple[mpq, ...]
    kernel: mpq
    at_piece_end: bool


def fold(index: int, n: int) -> int:
    """Return the index in 0 … N of the same coefficient of an even spline with period 2N."""
    index %= 2 * n
    return min(index, 2 * n - index)


def controls(n: int, cuts: Sequence[mpq], smoothness: int = 1) -> Iterator[Control]:
    """Yield the Bernstein coefficients of every piece of [0, 1/2]. Neighbours share their common one."""
    for interval in range(n):
        # Cuts are measured from the end that is a grid point, where the floor has to be tight.
        inner = [1 - cut for cut in reversed(cuts)] if interval % 2 else cuts
        for low, high in pairwise([mpq(0), *inner, mpq(1)]):
            *own, shared = piece_controls(n, interval, low, high, smoothness)
            yield from own
    yield shared


def piece_controls(n: int, interval: int, low: mpq, high: mpq, smoothness: int) -> list[Control]:
    """Return the Bernstein coefficients on the part from `low` to `high` of a knot interval."""
    degree = 2 * smoothness + 1
    return [_blossom(n, interval, (low,) * (degree - j) + (high,) * j) for j in range(degree + 1)]


def least_slack(
    terms: Sequence[mpq], axes: Sequence[Sequence[Control]], coefficients: Integers, one: int
) -> mpz:
    """Return the least Bernstein coefficient of K − p in units of 1/`one`, rounded down.

    K = Σⱼ terms[j−1]·eⱼ(k, …, k), and p has the `coefficients` over `one`. Each axis has its own controls.
    """
    scale = lcm(*(int(value.denominator) for axis in axes for c in axis for value in (*c.weights, c.kernel)))
    common = lcm(*(int(term.denominator) for term in terms))
    tables = [
        (
            np.array([control.indices for control in axis]),
            np.array([[mpz(weight * scale) for weight in control.weights] for control in axis], object),
            np.array([mpz(control.kernel * scale) for control in axis], object),
        )
        for axis in axes
    ]

    def least(spline: Integers, kernel: list[mpz]) -> mpz:
        """Fix the first axis that is left. `kernel` holds the factors of e₀, e₁, … of those axes."""
        indices, weights, k = tables[-spline.ndim]
        if spline.ndim == 1:
            return min(kernel[0] * scale + kernel[1] * k - (spline[indices] * weights).sum(axis=1) * common)
        return min(
            least(np.tensordot(own, spline[at], 1), [a * scale + b * value for a, b in pairwise(kernel)])
            for at, own, value in zip(indices, weights, k, strict=True)
        )

    whole = [mpz(0), *(mpz(term * common) * one for term in terms)]
    return least(coefficients, whole) // (common * scale ** len(axes))


def knot_value(coefficients: Integers, knot: Sequence[int], smoothness: int = 1) -> mpq:
    """Return the spline at a knot, in the units of its coefficients."""
    n = len(coefficients) - 1
    stencil = _de_boor((mpq(0),) * (2 * smoothness + 1))[:-1]
    around = [[fold(index + j - smoothness, n) for j in range(len(stencil))] for index in knot]
    value: Any = coefficients[np.ix_(*around)]
    for _ in knot:
        value = value @ stencil
    return mpq(value)


def spline_mean(coefficients: Integers) -> mpq:
    """Return the mean of the spline, which is that of its coefficients over a whole period."""
    n, total = len(coefficients) - 1, coefficients
    for _ in range(coefficients.ndim):
        total = total @ multiplicities(n)
    return mpq(total, (2 * n) ** coefficients.ndim)


def kernel_blossom(places: Sequence[mpq]) -> mpq:
    """Return the blossom of the polynomial k_r, as one of the degree 2r + 1, at that many places."""
    degree = len(places)
    symmetric = [mpq(1)] + [mpq(0)] * degree  # the elementary symmetric sums of the places
    for place in places:
        symmetric[1:] = [high + place * low for low, high in pairwise(symmetric)]
    powers = enumerate(_kernel_coefficients(degree // 2))
    return sum(coefficient * symmetric[m] / comb(degree, m) for m, coefficient in powers)


def _blossom(n: int, interval: int, arguments: tuple[mpq, ...]) -> Control:
    degree = len(arguments)
    return Control(
        indices=tuple(fold(interval + j - degree // 2, n) for j in range(degree + 1)),
        weights=_de_boor(arguments),
        kernel=kernel_blossom([(interval + argument) / (2 * n) for argument in arguments]),
        at_piece_end=arguments[0] == arguments[-1],
    )


@cache
def _kernel_coefficients(smoothness: int) -> list[mpq]:
    return [mpq(coefficient) for coefficient in kernel_coefficients(smoothness)]


@cache
def _de_boor(arguments: tuple[mpq, ...]) -> tuple[mpq, ...]:
    """Return the blossom on the knot interval [0, 1], as weights on the coefficients that reach it."""
    rows = list(np.identity(len(arguments) + 1, dtype=int).astype(object))
    for argument in arguments:
        span = len(rows) - 1
        shares = [(argument + span - 1 - j) / span for j in range(span)]
        rows = [(1 - share) * a + share * b for share, (a, b) in zip(shares, pairwise(rows), strict=True)]
    return tuple(rows[0])
