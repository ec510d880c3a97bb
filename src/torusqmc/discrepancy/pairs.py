"""wce² of any point set: the mean of Π (1 + γk) − 1 over all ordered pairs."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import FLOAT_DENOMINATOR, Integers, Numerators, rounded_integers
from torusqmc.discrepancy.plane import axis_mean, product_mean
from torusqmc.discrepancy.products import (
    exact_kernel_sum,
    exact_scale,
    interaction_scale,
    interactions,
    largest_interaction,
)
from torusqmc.errors import TorusError
from torusqmc.model.space import Space

# Limits on N²·d where every pair is visited.
MAX_WORK = 10**11
MAX_EXACT_WORK = 10**8
TILE = 96  # a tile of pairs and its temporaries stay in the processor's cache
# Rounding costs each factor of a pair's product less than this share of its largest value.
ROUNDING = Fraction(1, 2**48)
KEPT_DIGITS = 10


def visits_every_pair(space: Space) -> bool:
    """Tell whether the time grows like N², where sorting does not help."""
    return space.dimension > (2 if space.smoothness == 1 else 1)


def squared_errors(points: NDArray[np.float64], spaces: Sequence[Space]) -> list[Fraction]:
    """Return wce² in each space, nearly: as fractions only because a float's range may not hold it."""
    if any(map(visits_every_pair, spaces)):
        _check_work(len(points), points.shape[1], MAX_WORK)
    numerators = rounded_integers(points)
    squares: dict[Space, Fraction] = {}
    for smoothness in {space.smoothness for space in spaces}:
        alike = [space for space in dict.fromkeys(spaces) if space.smoothness == smoothness]
        if visits_every_pair(alike[0]):
            means = [axis_mean(axis, FLOAT_DENOMINATOR, smoothness) for axis in numerators.T]
            squares |= {space: _by_pairs(points, means, space) for space in alike}
        else:
            squares |= dict(zip(alike, _by_sorting(numerators, FLOAT_DENOMINATOR, alike), strict=True))
    return [squares[space] for space in spaces]


def exact_squared_error(numerators: Integers, denominator: int, space: Space) -> Fraction:
    """Return wce² of the points `numerators / denominator` exactly."""
    n, dimension = numerators.shape
    if not visits_every_pair(space):
        return _by_sorting(numerators, denominator, [space])[0]
    _check_work(n, dimension, MAX_EXACT_WORK)
    total = n * exact_kernel_sum(np.zeros((dimension, 1), dtype=object), denominator, space)
    for i in range(1, n):
        total += 2 * exact_kernel_sum(abs(numerators[:i] - numerators[i]).T, denominator, space)
    return Fraction(total, n**2 * exact_scale(denominator, space)) - 1


def _by_sorting(numerators: Numerators, denominator: int, spaces: Sequence[Space]) -> list[Fraction]:
    means = [axis_mean(axis, denominator, spaces[0].smoothness) for axis in numerators.T]
    quadratic = product_mean(numerators, denominator, means[0] + means[1]) if len(means) == 2 else 0
    return [_linear_part(means, space) + math.prod(space.weights) * quadratic for space in spaces]


def _by_pairs(points: NDArray[np.float64], axis_means: list[Fraction], space: Space) -> Fraction:
    n, dimension = points.shape
    total = max(0.0, math.fsum(_tile_sums(points, space)))  # the kernel is positive definite
    square = _linear_part(axis_means, space) + interaction_scale(space) * Fraction(total) / n**2
    if space.smoothness == 1 or dimension * ROUNDING * largest_interaction(space) <= square / 10**KEPT_DIGITS:
        return square
    if n * n * dimension > MAX_EXACT_WORK:
        raise TorusError(
            f"at smoothness {space.smoothness} floats may not keep {KEPT_DIGITS} digits of this set's error, "
            f"and integers take up to {math.isqrt(MAX_EXACT_WORK // dimension):,} points, not {n:,}"
        )
    return exact_squared_error(rounded_integers(points).astype(object), FLOAT_DENOMINATOR, space)


def _linear_part(axis_means: list[Fraction], space: Space) -> Fraction:
    return sum((gamma * mean for gamma, mean in zip(space.weights, axis_means, strict=True)), Fraction(0))


def _tile_sums(points: NDArray[np.float64], space: Space) -> Iterator[float]:
    tiles = [points[start : start + TILE].T.copy() for start in range(0, len(points), TILE)]
    for i, rows in enumerate(tiles):
        for j, columns in enumerate(tiles[: i + 1]):
            distances = (abs(row[:, None] - column) for row, column in zip(rows, columns, strict=True))
            yield (1 if i == j else 2) * float(interactions(distances, space).sum())


def _check_work(n: int, dimension: int, limit: int) -> None:
    if n * n * dimension > limit:
        raise TorusError(
            f"{n:,} points in {dimension} dimensions are past the limit N²·d ≤ {limit:.0e}, "
            f"which allows {math.isqrt(limit // dimension):,}"
        )
