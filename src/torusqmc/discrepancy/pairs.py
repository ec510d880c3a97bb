"""wce² of any point set: the mean of Π (1 + γk) − 1 over all ordered pairs."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import Numerators, rounded_integers
from torusqmc.discrepancy.plane import axis_mean, plane_means
from torusqmc.discrepancy.products import (
    exact_kernel_sum,
    exact_scale,
    interaction_scale,
    interactions,
    largest_interaction,
)
from torusqmc.discrepancy.spectrum import interactions_are_under
from torusqmc.errors import TorusError
from torusqmc.model.space import Space

# Limits on N²·d where every pair is visited.
MAX_WORK = 10**11
MAX_EXACT_WORK = 10**8
MAX_SORTED_BITS = 2**32  # where sorting serves: N numbers of 2r − 1 times the denominator's bits are held
TILE = 96  # a tile of pairs and its temporaries stay in the processor's cache
# Rounding costs each factor of a pair's product less than this share of its largest value.
ROUNDING = Fraction(1, 2**48)
KEPT_DIGITS = 10


def visits_every_pair(space: Space) -> bool:
    """Tell whether the time grows like N², where sorting does not help."""
    return space.dimension > 2


def check_work(n: int, space: Space, *, exact: bool) -> None:
    """Refuse a set that has too many pairs to visit."""
    limit, dimension = MAX_EXACT_WORK if exact else MAX_WORK, space.dimension
    if visits_every_pair(space) and n * n * dimension > limit:
        raise TorusError(
            f"{n:,} points in {dimension} dimensions are past the limit N²·d ≤ {limit:.0e}, "
            f"which allows {math.isqrt(limit // dimension):,}"
        )


def squared_errors(points: NDArray[np.float64], spaces: Sequence[Space]) -> list[Fraction]:
    """Return wce² in each space, nearly: as fractions only because a float's range may not hold it."""
    for space in spaces:
        check_work(len(points), space, exact=False)
    squares: dict[Space, Fraction] = {}
    # The smoothest come first, since they may be refused.
    for smoothness in sorted({space.smoothness for space in spaces}, reverse=True):
        alike = [space for space in dict.fromkeys(spaces) if space.smoothness == smoothness]
        if visits_every_pair(alike[0]):
            means = [axis_mean(*rounded_integers(axis, smoothness), smoothness) for axis in points.T]
            squares |= {space: _by_pairs(points, means, space) for space in alike}
        else:
            found = _by_sorting(*rounded_integers(points, smoothness), alike)
            squares |= dict(zip(alike, found, strict=True))
    return [squares[space] for space in spaces]


def exact_squared_error(numerators: Numerators, denominator: int, space: Space) -> Fraction:
    """Return wce² of the points `numerators / denominator` exactly."""
    n, dimension = numerators.shape
    if not visits_every_pair(space):
        return _by_sorting(numerators, denominator, [space])[0]
    check_work(n, space, exact=True)
    whole = numerators.astype(object)
    total = n * exact_kernel_sum(np.zeros((dimension, 1), dtype=object), denominator, space)
    for i in range(1, n):
        total += 2 * exact_kernel_sum(abs(whole[:i] - whole[i]).T, denominator, space)
    return Fraction(total, n**2 * exact_scale(denominator, space)) - 1


def _by_sorting(numerators: Numerators, denominator: int, spaces: Sequence[Space]) -> list[Fraction]:
    smoothness, bits = spaces[0].smoothness, denominator.bit_length()
    if len(numerators) > (most := MAX_SORTED_BITS // ((2 * smoothness - 1) * bits)):
        raise TorusError(
            f"at smoothness {smoothness} a common denominator of {bits:,} bits allows {most:,} points, "
            f"not {len(numerators):,}"
        )
    if numerators.shape[1] == 1:
        means, product = [axis_mean(numerators[:, 0], denominator, smoothness)], Fraction(0)
    else:
        *means, product = plane_means(numerators, denominator, smoothness)
    return [_linear_part(means, space) + math.prod(space.weights) * product for space in spaces]


def _by_pairs(points: NDArray[np.float64], axis_means: list[Fraction], space: Space) -> Fraction:
    n, dimension = points.shape
    linear, scale = _linear_part(axis_means, space), interaction_scale(space)
    missing = _least_square_in_floats(space) - linear  # what the interactions must add
    if missing <= 0 or not interactions_are_under(points, space, float(missing / scale)):
        total = max(0.0, math.fsum(_tile_sums(points, space)))  # the kernel is positive definite
        if (added := scale * Fraction(total) / n**2) >= missing:
            return linear + added
    if n * n * dimension > MAX_EXACT_WORK:
        raise TorusError(
            f"at smoothness {space.smoothness} floats may not keep {KEPT_DIGITS} digits of this set's error, "
            f"and integers take up to {math.isqrt(MAX_EXACT_WORK // dimension):,} points, not {n:,}"
        )
    return exact_squared_error(*rounded_integers(points, space.smoothness), space)


def _least_square_in_floats(space: Space) -> Fraction:
    """Return the wce² under which rounding could touch the kept digits. Smoothness 1 cancels too little."""
    if space.smoothness == 1:
        return Fraction(0)
    return space.dimension * ROUNDING * largest_interaction(space) * 10**KEPT_DIGITS


def _linear_part(axis_means: list[Fraction], space: Space) -> Fraction:
    return sum((gamma * mean for gamma, mean in zip(space.weights, axis_means, strict=True)), Fraction(0))


def _tile_sums(points: NDArray[np.float64], space: Space) -> Iterator[float]:
    tiles = [points[start : start + TILE].T.copy() for start in range(0, len(points), TILE)]
    for i, rows in enumerate(tiles):
        for j, columns in enumerate(tiles[: i + 1]):
            distances = (abs(row[:, None] - column) for row, column in zip(rows, columns, strict=True))
            yield (1 if i == j else 2) * float(interactions(distances, space).sum())
