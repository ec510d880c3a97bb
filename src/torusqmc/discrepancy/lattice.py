"""wce² of a rank-1 lattice in O(N·d): its differences are its own points."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.discrepancy.products import (
    exact_kernel_sum,
    exact_scale,
    interaction_scale,
    interactions,
)
from torusqmc.errors import TorusError
from torusqmc.model.kernel import equal_spacing_mean
from torusqmc.model.space import Space

MAX_LATTICE_POINTS = 2**24  # so i·generator stays under 2⁴⁸
MAX_LATTICE_WORK = 2**30
MAX_CANCELLATION = 10**5  # past this, floats may not keep 10 digits, and integers take over
CHUNK = 8192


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
        return np.column_stack(list(self._numerators(0, self.n))) / self.n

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
        total = sum(
            exact_kernel_sum((axis.astype(object) for axis in chunk), self.n, space)
            for chunk in self._chunks()
        )
        return Fraction(total, self.n * exact_scale(self.n, space)) - 1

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
        return self.exact_squared_error(space)

    def _chunks(self) -> Iterator[Iterator[NDArray[np.int64]]]:
        return (self._numerators(start, min(start + CHUNK, self.n)) for start in range(0, self.n, CHUNK))

    def _numerators(self, start: int, stop: int) -> Iterator[NDArray[np.int64]]:
        indices = np.arange(start, stop, dtype=np.int64)
        return (indices * (generator % self.n) % self.n for generator in self.generators)
