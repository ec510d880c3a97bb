"""wce² of any point set in any space, by the quickest way that keeps its digits."""

import math
from array import array
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from torusqmc.discrepancy.closed import closed_squared_errors
from torusqmc.discrepancy.inputs import Floats, Numerators, rounded_integers, tile_pairs
from torusqmc.discrepancy.plane import axis_mean, plane_means
from torusqmc.discrepancy.products import (
    axis_shares,
    exact_kernel_sum,
    exact_scale,
    interaction_scale,
    largest_interaction,
    shared_interactions,
)
from torusqmc.discrepancy.sorting import sorted_squared_errors
from torusqmc.discrepancy.spectrum import interactions_are_under
from torusqmc.discrepancy.whole import reduced_axes
from torusqmc.discrepancy.words import paired_squared_error, plain_squared_error
from torusqmc.errors import TorusError
from torusqmc.model.space import Space

# Limits on N²·d where every pair is visited.
MAX_WORK = 10**11
MAX_EXACT_WORK = 10**8
MAX_SORTED_BITS = 2**32  # where sorting serves: N numbers of 2r − 1 times the denominator's bits are held
HANDFUL = 24  # so few points are summed fastest with no arrays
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


def squared_errors(points: Floats, spaces: Sequence[Space]) -> list[Fraction]:
    """Return wce² in each space, nearly: as fractions only because a float's range may not hold it."""
    for space in spaces:
        check_work(len(points), space, exact=False)
    squares: dict[Space, Fraction] = {}
    # The smoothest come first, since they may be refused.
    for smoothness in sorted({space.smoothness for space in spaces}, reverse=True):
        alike = [space for space in dict.fromkeys(spaces) if space.smoothness == smoothness]
        if not visits_every_pair(alike[0]):
            squares.update(zip(alike, _by_sorting(*rounded_integers(points, smoothness), alike), strict=True))
            continue
        for is_periodic, by_pairs in ((True, _periodic_by_pairs), (False, closed_squared_errors)):
            if some := [space for space in alike if space.is_periodic == is_periodic]:
                squares.update(zip(some, by_pairs(points, some), strict=True))
    return [squares[space] for space in spaces]


def exact_squared_error(numerators: Numerators, denominator: int, space: Space) -> Fraction:
    """Return wce² of the points `numerators / denominator` exactly. They lie in the closed cube."""
    n, dimension = numerators.shape
    check_work(n, space, exact=True)
    if n <= HANDFUL and space.smoothness == 1:
        return plain_squared_error(numerators, denominator, space)
    if not visits_every_pair(space):
        return _by_sorting(numerators, denominator, [space])[0]
    if space.smoothness == 1:
        return paired_squared_error(reduced_axes(numerators, denominator), space)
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
    if smoothness == 1:
        return sorted_squared_errors(reduced_axes(numerators, denominator), spaces)
    if numerators.shape[1] == 1:
        means, product = [axis_mean(numerators[:, 0], denominator, smoothness)], Fraction(0)
    else:
        *means, product = plane_means(numerators, denominator, smoothness)
    return [_linear_part(means, space) + math.prod(space.weights) * product for space in spaces]


def _periodic_by_pairs(points: Floats, spaces: Sequence[Space]) -> list[Fraction]:
    """Return wce² in spaces of one smoothness, from one pass over the pairs if floats keep its digits."""
    n, smoothness = len(points), spaces[0].smoothness
    means = [axis_mean(*rounded_integers(axis, smoothness), smoothness) for axis in points.T]
    hopeful = []
    for space in spaces:
        linear, scale, least = (
            _linear_part(means, space),
            interaction_scale(space),
            _least_square_in_floats(space),
        )
        if least <= linear or not interactions_are_under(points, space, float((least - linear) / scale)):
            hopeful.append((space, linear, scale, least))
        else:
            _check_integers(n, space)
    squares = {}
    totals = _tile_sums(points, [space for space, *_ in hopeful]) if hopeful else []
    for (space, linear, scale, least), total in zip(hopeful, totals, strict=True):
        square = linear + scale * Fraction(max(0.0, total)) / n**2  # the kernel is positive definite
        if square >= least:
            squares[space] = square
        else:
            _check_integers(n, space)
    return [
        squares[space]
        if space in squares
        else exact_squared_error(*rounded_integers(points, smoothness), space)
        for space in spaces
    ]


def _check_integers(n: int, space: Space) -> None:
    """Refuse a set that floats cannot serve, if it is too large for integers."""
    if n * n * space.dimension > MAX_EXACT_WORK:
        raise TorusError(
            f"at smoothness {space.smoothness} floats may not keep {KEPT_DIGITS} digits of this set's error, "
            f"and integers take up to {math.isqrt(MAX_EXACT_WORK // space.dimension):,} points, not {n:,}"
        )


def _least_square_in_floats(space: Space) -> Fraction:
    """Return the wce² under which rounding could touch the kept digits. Smoothness 1 cancels too little."""
    if space.smoothness == 1:
        return Fraction(0)
    return space.dimension * ROUNDING * largest_interaction(space) * 10**KEPT_DIGITS


def _linear_part(axis_means: list[Fraction], space: Space) -> Fraction:
    return sum((gamma * mean for gamma, mean in zip(space.weights, axis_means, strict=True)), Fraction(0))


def _tile_sums(points: Floats, spaces: list[Space]) -> list[float]:
    """Return the sum of each space's `interactions` over all ordered pairs."""
    shares, sums = [axis_shares(space) for space in spaces], [array("d") for _ in spaces]
    for count, rows, columns in tile_pairs(points):
        distances = (abs(row[:, None] - column) for row, column in zip(rows, columns, strict=True))
        for own, terms in zip(
            sums, shared_interactions(distances, shares, spaces[0].smoothness), strict=True
        ):
            own.append(count * float(terms.sum()))
    return [math.fsum(own) for own in sums]
