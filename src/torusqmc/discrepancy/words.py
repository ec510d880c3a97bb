"""wce² at smoothness 1 from all pairs, for every kernel and exactly.

The factors of several axes are multiplied in int64 as far as a bound allows, and only those *words* become
long integers. The bound is a kernel's largest value on the diagonal: it is positive definite, so
K(x, y)² ≤ K(x, x)·K(y, y).
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import Numerators
from torusqmc.discrepancy.long_products import sum_of_products
from torusqmc.discrepancy.whole import (
    WORD,
    Axis,
    WholeKernel,
    from_sums,
    holding,
    whole_kernel,
    whole_kernels,
)
from torusqmc.model.space import Space

PAIRS_AT_ONCE = 2**14
WORDS_AT_ONCE = 2**19  # which bounds the memory in many dimensions


class _Factor:
    """An axis's K over its `content`, which divides it at all pairs: leftᵢ + rightⱼ + t·(slope + bend·t).

    Here t counts the longest steps that lead from every point to every other.
    """

    def __init__(self, axis: Axis, kernel: WholeKernel) -> None:
        places = axis.numerators - axis.numerators.min()
        step = int(np.gcd.reduce(places))
        places //= step or 1
        alone = _curve(kernel.alone, axis)
        first, rises = int(alone[0]), alone - alone[0]
        slope, bend = kernel.slope * 2 * step, kernel.bend * (2 * step) ** 2
        self.content = math.gcd(2 * first, int(np.gcd.reduce(rises)), slope, bend) or 1
        self._slope, self._bend, start = (each // self.content for each in (slope, bend, 2 * first))
        self._varies = bool(rises.any())
        if self._varies:
            rises //= self.content
        longest = int(places.max())
        self.peak = start + 2 * int(rises.max())
        # leftᵢ + rightⱼ is a mean of two values on the diagonal, and so lies in [0, peak].
        inner = max(abs(self._slope), abs(self._slope + self._bend * longest), abs(self._bend) * longest, 1)
        kind = holding(max(self.peak, inner * longest))
        self._right = rises.astype(kind)
        self._left, self._places = self._right + start, places.astype(kind)
        self.is_wide = kind.hasobject

    def at(self, partners: NDArray[np.intp]) -> Numerators:
        """Return the factor between each point and its partner in each row."""
        t = abs(self._places.take(partners) - self._places)
        t *= t * self._bend + self._slope if self._bend else self._slope
        t += self._right.take(partners) + self._left if self._varies else self._left
        return t


def paired_squared_error(axes: Sequence[Axis], space: Space) -> Fraction:
    """Return wce²."""
    n, kernels = len(axes[0].numerators), whole_kernels(axes, space)
    factors = [_Factor(axis, kernel) for axis, kernel in zip(axes, kernels, strict=True)]
    groups = _grouped(factors)
    over_pairs = 0
    for count, partners in _partners(n, min(PAIRS_AT_ONCE, WORDS_AT_ONCE // len(groups))):
        words = [
            math.prod((each.at(partners) for each in group[1:]), start=group[0].at(partners))
            for group in groups
        ]
        over_pairs += count * sum_of_products(words)
    over_points = sum_of_products(
        [_curve(kernel.mean, axis) for axis, kernel in zip(axes, kernels, strict=True)]
    )
    return from_sums(n, kernels, over_points, over_pairs * math.prod(each.content for each in factors))


def plain_squared_error(numerators: Numerators, denominator: int, space: Space) -> Fraction:
    """Return wce² of a few points by its definition, which is quicker than the setting up of arrays."""
    axes, kernels = [], []
    for gamma, axis in zip(space.weights, numerators.T.tolist(), strict=True):
        common = math.gcd(denominator, *axis)
        kernels.append(kernel := whole_kernel(space.kernel, gamma, denominator // common))
        offsets = [(2 * each - denominator) // common for each in axis]
        alone, slope, bend = [_value(kernel.alone, u) for u in offsets], kernel.slope, kernel.bend
        pairs = combinations(zip(offsets, alone, strict=True), 2)
        between = [a + b + (t := abs(u - v)) * (slope + bend * t) for (u, a), (v, b) in pairs]
        axes.append(([_value(kernel.mean, u) for u in offsets], alone, between))
    means, halves, unequal = (
        sum(map(math.prod, zip(*each, strict=True))) for each in zip(*axes, strict=True)
    )
    return from_sums(len(numerators), kernels, means, 2 ** len(axes) * halves + 2 * unequal)


def _value(factors: tuple[int, ...], u: Any) -> Any:
    constant, linear, kink, square = factors
    return (u * square + linear) * u + abs(u) * kink + constant


def _curve(factors: tuple[int, ...], axis: Axis) -> Numerators:
    """Return a curve's value at each point, in a type that also holds their differences."""
    constant, linear, kink, square = map(abs, factors)
    bound = _value((constant, linear, kink + 1, square), axis.denominator)
    values: Numerators = _value(factors, axis.offsets().astype(holding(2 * bound)))
    return values


def _grouped(factors: list[_Factor]) -> list[list[_Factor]]:
    """Return groups whose products fit a word, and last the factors that alone do not."""
    groups: list[list[_Factor]] = []
    bound = WORD
    for factor in sorted(factors, key=lambda each: (each.is_wide, each.peak)):
        bound *= max(1, factor.peak)
        if bound >= WORD or factor.is_wide:
            groups.append([])
            bound = max(1, factor.peak)
        groups[-1].append(factor)
    return groups


def _partners(n: int, at_once: int) -> Iterator[tuple[int, NDArray[np.intp]]]:
    """Yield rows that pair point i with i − k round a circle, after how often they count among all pairs."""
    points, half, step = np.arange(n), (n + 1) // 2, max(1, at_once // n)
    yield 1, points - np.array([[0]] if n % 2 else [[0], [half]])
    for start in range(1, half, step):
        yield 2, points - np.arange(start, min(start + step, half))[:, None]
