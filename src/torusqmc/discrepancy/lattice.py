"""wce² of a rank-1 lattice in O(N·d): its differences are its own points."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.discrepancy.products import (
    exact_factor_scale,
    exact_kernel_sum,
    interaction_scale,
    interactions,
)
from torusqmc.errors import TorusError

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

    def squared_errors(self, gammas: Sequence[Fraction]) -> list[Fraction]:
        """Return wce² at each γ, to 10 digits or more."""
        n, dimension = self.shape
        if n > MAX_LATTICE_POINTS:
            raise TorusError(f"a lattice of {n:,} points is past the limit of {MAX_LATTICE_POINTS:,}")
        if n * dimension > MAX_LATTICE_WORK:
            raise TorusError(
                f"a lattice of {n:,} points in {dimension:,} dimensions is past the limit "
                f"N·d ≤ {MAX_LATTICE_WORK:,}: choose fewer coordinates, as with --columns 1-10"
            )
        squares = {gamma: self._squared_error(gamma) for gamma in set(gammas)}
        return [squares[gamma] for gamma in gammas]

    def _squared_error(self, gamma: Fraction) -> Fraction:
        n, dimension = self.shape
        # On one axis the points are m equally spaced values, and the mean of k over them is 1/(12m²).
        linear = Fraction(sum(math.gcd(generator, n) ** 2 for generator in self.generators), 12 * n * n)
        sums, magnitude = [], 0.0
        for chunk in self._chunks():
            terms = interactions((axis / n for axis in chunk), gamma)
            sums.append(terms.sum())
            magnitude += abs(terms).sum()
        scale = interaction_scale(dimension, gamma) / n
        square = gamma * linear + scale * Fraction(math.fsum(sums))
        if scale * Fraction(magnitude) <= MAX_CANCELLATION * square:
            return square
        total = sum(
            exact_kernel_sum((axis.astype(object) for axis in chunk), n, gamma) for chunk in self._chunks()
        )
        return Fraction(total, n * exact_factor_scale(n, gamma) ** dimension) - 1

    def _chunks(self) -> Iterator[Iterator[NDArray[np.int64]]]:
        return (self._numerators(start, min(start + CHUNK, self.n)) for start in range(0, self.n, CHUNK))

    def _numerators(self, start: int, stop: int) -> Iterator[NDArray[np.int64]]:
        indices = np.arange(start, stop, dtype=np.int64)
        return (indices * (generator % self.n) % self.n for generator in self.generators)
