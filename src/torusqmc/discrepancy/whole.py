"""An axis of a set and its kernel of smoothness 1, both in integers.

Over the axis's own least denominator Q, a numerator X has the *offset* u = 2X − Q from the middle.
A curve of the kernel is then a combination of the four *shapes* 1, u, |u| and u².
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from torusqmc.discrepancy.inputs import Numerators
from torusqmc.model.measures import Curve, axis_kernel
from torusqmc.model.space import Space

Kind = np.dtype[Any]

WORD = 2**63  # int64 holds what is smaller in size


class Axis(NamedTuple):
    """Numerators in [0, `denominator`]. They are int64 only if the denominator is under `WORD`."""

    numerators: Numerators
    denominator: int

    def offsets(self) -> Numerators:
        """Return u. No step leaves [−Q, Q]."""
        return self.numerators - (self.denominator - self.numerators)


class WholeKernel(NamedTuple):
    """`scale` times an `AxisKernel`, as a function of offsets. A curve is its factors of the four shapes."""

    scale: int
    alone: tuple[int, ...]
    slope: int
    bend: int
    mean: tuple[int, ...]
    total: int


def holding(bound: int) -> Kind:
    """Return the quickest type of array for integers of at most this size."""
    return np.dtype(np.int64 if bound < WORD else object)


def reduced_axes(numerators: Numerators, denominator: int) -> list[Axis]:
    """Return each axis of the points over its own least denominator, so that a long one slows no other."""
    axes = []
    for axis in numerators.astype(holding(denominator), copy=False).T:
        common = math.gcd(denominator, int(np.gcd.reduce(axis)))
        least = denominator // common
        axes.append(Axis((axis // common).astype(holding(least), copy=False), least))
    return axes


def whole_kernels(axes: Sequence[Axis], space: Space) -> list[WholeKernel]:
    """Return the kernel of each axis for its offsets."""
    weighted = zip(space.weights, axes, strict=True)
    return [whole_kernel(space.kernel, gamma, axis.denominator) for gamma, axis in weighted]


@lru_cache(maxsize=256)
def whole_kernel(name: str, gamma: Fraction, denominator: int) -> WholeKernel:
    """Return a kernel for offsets over this denominator, at the least scale."""
    kernel, unit = axis_kernel(name, gamma), Fraction(1, 2 * denominator)

    def factors(curve: Curve) -> list[Fraction]:
        return [curve.constant, curve.linear * unit, curve.kink * unit, curve.square * unit**2]

    parts = [*factors(kernel.alone), kernel.slope * unit, kernel.bend * unit**2]
    parts += [*factors(kernel.mean), kernel.total]
    scale = math.lcm(*(part.denominator for part in parts))
    whole = [part.numerator * (scale // part.denominator) for part in parts]
    return WholeKernel(scale, tuple(whole[:4]), whole[4], whole[5], tuple(whole[6:10]), whole[10])


def from_sums(n: int, kernels: list[WholeKernel], over_points: int, over_pairs: int) -> Fraction:
    """Return wce² from the sums of Π mean and of Π K, both at the kernels' scales."""
    total, scale = math.prod(each.total for each in kernels), math.prod(each.scale for each in kernels)
    return Fraction(n * n * total - 2 * n * over_points + over_pairs, n * n * scale)
