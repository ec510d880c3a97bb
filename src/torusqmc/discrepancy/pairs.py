"""wce² of any point set: the mean of Π (1 + γk) − 1 over all ordered pairs."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import FLOAT_DENOMINATOR, Integers, Numerators, rounded_integers
from torusqmc.discrepancy.plane import axis_mean, product_mean
from torusqmc.discrepancy.products import (
    exact_factor_scale,
    exact_kernel_sum,
    interaction_scale,
    interactions,
)
from torusqmc.errors import TorusError

# Limits on N²·d from three dimensions on, where every pair is visited.
MAX_WORK = 10**11
MAX_EXACT_WORK = 10**8
TILE = 96  # a tile of pairs and its temporaries stay in the processor's cache


def squared_errors(points: NDArray[np.float64], gammas: Sequence[Fraction]) -> list[Fraction]:
    """Return wce² at each γ, nearly: as fractions only because a float's range may not hold it."""
    n, dimension = points.shape
    if dimension <= 2:
        return _by_sorting(rounded_integers(points), FLOAT_DENOMINATOR, gammas)
    _check_work(n, dimension, MAX_WORK)
    linear = sum(axis_mean(rounded_integers(axis), FLOAT_DENOMINATOR) for axis in points.T)
    squares = {}
    for gamma in set(gammas):
        total = max(0.0, math.fsum(_tile_sums(points, gamma)))  # the kernel is positive definite
        squares[gamma] = gamma * linear + interaction_scale(dimension, gamma) * Fraction(total) / n**2
    return [squares[gamma] for gamma in gammas]


def exact_squared_error(numerators: Integers, denominator: int, gamma: Fraction) -> Fraction:
    """Return wce² of the points `numerators / denominator` exactly."""
    n, dimension = numerators.shape
    if dimension <= 2:
        return _by_sorting(numerators, denominator, [gamma])[0]
    _check_work(n, dimension, MAX_EXACT_WORK)
    total = n * exact_kernel_sum(np.zeros((dimension, 1), dtype=object), denominator, gamma)
    for i in range(1, n):
        total += 2 * exact_kernel_sum(abs(numerators[:i] - numerators[i]).T, denominator, gamma)
    return Fraction(total, n**2 * exact_factor_scale(denominator, gamma) ** dimension) - 1


def _by_sorting(numerators: Numerators, denominator: int, gammas: Sequence[Fraction]) -> list[Fraction]:
    axes = numerators.T
    linear = sum((axis_mean(axis, denominator) for axis in axes), Fraction(0))
    quadratic = product_mean(numerators, denominator, linear) if len(axes) == 2 else 0
    return [gamma * linear + gamma**2 * quadratic for gamma in gammas]


def _tile_sums(points: NDArray[np.float64], gamma: Fraction) -> Iterator[float]:
    tiles = [points[start : start + TILE].T.copy() for start in range(0, len(points), TILE)]
    for i, rows in enumerate(tiles):
        for j, columns in enumerate(tiles[: i + 1]):
            distances = (abs(row[:, None] - column) for row, column in zip(rows, columns, strict=True))
            yield (1 if i == j else 2) * float(interactions(distances, gamma).sum())


def _check_work(n: int, dimension: int, limit: int) -> None:
    if n * n * dimension > limit:
        raise TorusError(
            f"{n:,} points in {dimension} dimensions are past the limit N²·d ≤ {limit:.0e}, "
            f"which allows {math.isqrt(limit // dimension):,}"
        )
