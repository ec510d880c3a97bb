"""A rank-1 lattice: its points, and its wce² in O(N·d), since its differences are its own points."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.fixed_point import LIMB_BITS, MAX_LIMBS, kernel_factor, multiply, total
from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.discrepancy.products import (
    exact_kernel_sum,
    exact_scale,
    interaction_scale,
    interactions,
)
from torusqmc.errors import TorusError
from torusqmc.model.kernel import PEAK_DIVISOR, equal_spacing_mean
from torusqmc.model.space import Space

MAX_LATTICE_POINTS = 2**24  # so i·generator stays under 2⁴⁸
MAX_LATTICE_WORK = 2**30
MAX_CANCELLATION = 10**5  # past this, floats may not keep 10 digits, and integers take over
CHUNK = 8192
ENCLOSED_BITS = 56  # so that the root is right to the last place of a float
_FIRST_LIMBS = 4


def multiples(indices: NDArray[np.int64], generator: int | NDArray[np.int64], n: int) -> NDArray[np.int64]:
    """Return indices·generator mod N. NumPy divides by a scalar much faster than it takes a remainder."""
    products = indices * generator
    products -= products // n * n
    return products


@dataclass(frozen=True)
class Lattice:
    """The N points (i·generators mod N)/N."""

    n: int
    generators: tuple[int, ...]

    @property
    def shape(self) -> tuple[int, int]:
        """Return (N, d), as for an array of points."""
        return self.n, len(self.generators)

    def points(self) -> NDArray[np.float64]:
        """Return the points as an array."""
        if self.n > MAX_POINTS:
            raise TorusError(f"{self.n:,} points are past the limit of {MAX_POINTS:,}")
        return self.rows(0, self.n)

    def rows(self, start: int, stop: int) -> NDArray[np.float64]:
        """Return the points from `start` up to `stop`, with little memory beside them."""
        generators = np.array([generator % self.n for generator in self.generators], dtype=np.int64)
        rows, step = np.empty((stop - start, len(generators))), max(1, 4 * CHUNK // len(generators))
        for first in range(0, len(rows), step):
            indices = np.arange(start + first, min(start + first + step, stop), dtype=np.int64)
            np.divide(multiples(indices[:, None], generators, self.n), self.n, out=rows[first : first + step])
        return rows

    def squared_errors(self, spaces: Sequence[Space]) -> list[Fraction]:
        """Return wce² in each space, to 10 digits or more."""
        n, dimension = self.shape
        if n > MAX_LATTICE_POINTS:
            raise TorusError(f"a lattice of {n:,} points is past the limit of {MAX_LATTICE_POINTS:,}")
        if n * dimension > MAX_LATTICE_WORK:
            raise TorusError(
                f"a lattice of {n:,} points in {dimension:,} dimensions is past the limit "
                f"N·d ≤ {MAX_LATTICE_WORK:,}: choose fewer coordinates, as with --columns 1-10"
            )
        squares = {space: self._squared_error(space) for space in set(spaces)}
        return [squares[space] for space in spaces]

    def exact_squared_error(self, space: Space) -> Fraction:
        """Return wce² exactly."""
        whole = sum(
            exact_kernel_sum((axis.astype(object) for axis in chunk), self.n, space)
            for chunk in self._chunks()
        )
        return Fraction(whole, self.n * exact_scale(self.n, space)) - 1

    def enclosure(self, space: Space) -> tuple[Fraction, Fraction]:
        """Return proved bounds on wce² that agree to 56 bits, from integers as long as that takes."""
        peak = math.prod(1 + gamma / PEAK_DIVISOR[space.smoothness] for gamma in space.weights)
        low, count = max(space.weights) * equal_spacing_mean(self.n, space.smoothness), _FIRST_LIMBS
        while count <= MAX_LIMBS:
            ulps = 2 * space.dimension * (space.smoothness + 1) * (count + 4)
            middle, radius = (
                peak * self._mean_product(space, count) - 1,
                peak * ulps / 2 ** (LIMB_BITS * count),
            )
            low = max(low, middle - radius)
            missing = math.ceil(radius * 2 ** (ENCLOSED_BITS + 1) / low) - 1
            if not missing:
                return low, middle + radius
            count += min(count, math.ceil(missing.bit_length() / LIMB_BITS))
        exact = self.exact_squared_error(space)
        return exact, exact

    def _mean_product(self, space: Space, count: int) -> Fraction:
        """Return the mean of Π (1 + γk) over its peak. Points i and N − i have the same product."""
        n, whole = self.n, Fraction(1)  # the origin's
        for start in range(1, n // 2 + 1, CHUNK):
            stop = min(start + CHUNK, n // 2 + 1)
            axes = zip(self._numerators(start, stop), space.weights, strict=True)
            factors = (kernel_factor(axis, n, gamma, space.smoothness, count) for axis, gamma in axes)
            products = reduce(multiply, factors)
            whole += 2 * total(products) - (total(products[:, -1:]) if 2 * (stop - 1) == n else 0)
        return whole / n

    def _squared_error(self, space: Space) -> Fraction:
        n = self.n
        sums, magnitude = [], 0.0
        for chunk in self._chunks():
            terms = interactions((axis / n for axis in chunk), space)
            sums.append(terms.sum())
            magnitude += abs(terms).sum()
        scale = interaction_scale(space) / n
        square = scale * Fraction(math.fsum(sums))
        for gamma, generator in zip(space.weights, self.generators, strict=True):
            square += gamma * equal_spacing_mean(n // math.gcd(generator, n), space.smoothness)
        if scale * Fraction(magnitude) <= MAX_CANCELLATION * square:
            return square
        return self.enclosure(space)[1]

    def _chunks(self) -> Iterator[Iterator[NDArray[np.int64]]]:
        return (self._numerators(start, min(start + CHUNK, self.n)) for start in range(0, self.n, CHUNK))

    def _numerators(self, start: int, stop: int) -> Iterator[NDArray[np.int64]]:
        indices = np.arange(start, stop, dtype=np.int64)
        return (multiples(indices, generator % self.n, self.n) for generator in self.generators)
