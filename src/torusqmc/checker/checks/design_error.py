"""A design's exact wce², by the formula of docs/theory/designs.md.

An array holds int64 only where a bound in Python's integers shows that it fits, and else those integers.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from math import gcd, prod

import numpy as np

from ..formats.space import Space
from ..formats.witness import Witness
from .design_kernels import AXIS_KERNELS, AxisKernel

MAX_INT64 = 2**63 - 1
BLOCK_ROWS = 32  # so many points are paired with the later ones at a time


@dataclass(frozen=True)
class PairFactor:
    """K on one axis, times `unit`, for any pair of the points."""

    coordinates: np.ndarray
    ends: np.ndarray
    slope: int
    bend: int
    unit: int
    bound: int  # at least 1, and at least the size of these arrays, the slope, the bend and each step of `at`

    def at(self, rows: slice, columns: slice) -> np.ndarray:
        """Return the factor of each point of `rows` with each of `columns`."""
        t = abs(self.coordinates[rows, None] - self.coordinates[columns])
        return self.ends[rows, None] + self.ends[columns] - t * (self.slope - self.bend * t)


def design_wce2(design: Witness, space: Space) -> Fraction:
    """Return cᵈ − (2/N) Σᵢ Πₗ h(xᵢₗ) + Σᵢⱼ Πₗ K(xᵢₗ, xⱼₗ)/N², for a design that lies in the cube."""
    n = len(design.axes[0])
    kernels = []
    factors = []
    for index, written in enumerate(design.axes):
        common = gcd(design.denominator, *written)
        axis = [x // common for x in written]
        d = design.denominator // common
        weight = space.weights[index : index + 1]  # a closed kernel has none
        kernel = AXIS_KERNELS[space.kernel](axis, d, *weight)
        kernels.append(kernel)
        factors.append(pair_factor(kernel, axis, d))

    whole = prod(kernel.whole_mean for kernel in kernels)
    singles = Fraction(sum_over_points(kernels), n * prod(kernel.mean_unit for kernel in kernels))
    pairs = Fraction(sum_over_pairs(factors, n), n * n * prod(factor.unit for factor in factors))
    return whole - 2 * singles + pairs


def pair_factor(kernel: AxisKernel, axis: Sequence[int], d: int) -> PairFactor:
    """Put a kernel in lowest terms, and in the integers that its bound allows.

    K is the difference of e(x) + e(y) and t·(slope − bend·t). As 0 ≤ t ≤ D and bend·D ≤ slope, neither is
    negative, and the second is at most D·slope. So the greater of their bounds holds for K too.
    """
    common = gcd(kernel.unit, kernel.slope, kernel.bend, *kernel.ends)
    ends = [end // common for end in kernel.ends]
    slope = kernel.slope // common
    bound = max(2 * max(ends), d * slope)
    return PairFactor(
        coordinates=np.array(axis, dtype=integers_up_to(bound)),
        ends=np.array(ends, dtype=integers_up_to(bound)),
        slope=slope,
        bend=kernel.bend // common,
        unit=kernel.unit // common,
        bound=bound,
    )


def integers_up_to(bound: int) -> type:
    """Return a type of array that holds every integer of at most this size."""
    return np.int64 if bound <= MAX_INT64 else object


def sum_over_points(kernels: Sequence[AxisKernel]) -> int:
    """Return Σᵢ Πₗ h, times the units."""
    points = zip(*(kernel.means for kernel in kernels), strict=True)
    return sum(map(prod, points))


def sum_over_pairs(factors: Sequence[PairFactor], n: int) -> int:
    """Return Σᵢⱼ Πₗ K, times the units. K is symmetric, so the pairs right of a block count twice."""
    groups = groups_of(factors)
    summable = integers_up_to(BLOCK_ROWS * n * prod(factor.bound for factor in factors))
    total = 0
    for start in range(0, n, BLOCK_ROWS):
        rows = slice(start, start + BLOCK_ROWS)
        columns = slice(start, n)
        parts: Iterator[np.ndarray] = (
            product_of(group, rows, columns).astype(summable, copy=False) for group in groups
        )
        products = reduce(np.multiply, parts)
        total += int(products[:, :BLOCK_ROWS].sum())
        total += 2 * int(products[:, BLOCK_ROWS:].sum())
    return total


def groups_of(factors: Sequence[PairFactor]) -> list[list[PairFactor]]:
    """Gather the axes so that the product of each group's bounds fits int64. One that is past it is alone."""
    groups: list[list[PairFactor]] = []
    for factor in factors:
        if groups and factor.bound * prod(other.bound for other in groups[-1]) <= MAX_INT64:
            groups[-1].append(factor)
        else:
            groups.append([factor])
    return groups


def product_of(group: Sequence[PairFactor], rows: slice, columns: slice) -> np.ndarray:
    """Return the product of a group's factors, for each point of `rows` with each of `columns`."""
    return reduce(np.multiply, (factor.at(rows, columns) for factor in group))
