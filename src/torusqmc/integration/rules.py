"""Which points `integrate` takes: one set, or a lattice that doubles."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from torusqmc.catalog.serve import shipped_points
from torusqmc.catalog.spot import searched_lattice
from torusqmc.discrepancy.lattice import Lattice, multiples
from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.lattices.components import FIRST_EMBEDDED_SIZE, affordable_starts
from torusqmc.integration.sequences import default_space, shipped_sequence
from torusqmc.model.space import Space

_SEARCH_SECONDS = 0.2
_FIRST_SEARCHED = 2**16  # most runs stop by this size, and a search as far as the last takes 16 times as long
_MOST_SEARCHED = 2**21  # N·d, past which a shipped sequence is taken, if it has the size


class Part(NamedTuple):
    """Points that are added to each copy: a set, moved by `offset`."""

    points: Lattice | Floats
    offset: Floats | float = 0.0

    @property
    def n(self) -> int:
        return int(self.points.shape[0])

    def run(self, start: int, count: int, earlier: Floats | None) -> tuple[Floats, Floats | float]:
        """Return `count` points from `start` on, as an array with a row for each axis and an offset.

        Every run of a lattice's points is its first run, moved. So the `earlier` array serves again.
        """
        if not isinstance(self.points, Lattice):
            return self.points[start : start + count].T, self.offset
        n, generators = self.n, np.array(self.points.generators) % self.n
        if earlier is None or earlier.shape[1] < count:
            earlier = multiples(np.arange(count), generators[:, None], n) / n
        return earlier[:, :count], self.offset + start * generators % n / n


@lru_cache(maxsize=64)
def fixed_rule(n: int, space: Space) -> Part:
    """Return the set that ships for this size and space, or else a lattice from a short search."""
    dimension = space.dimension
    if shipped := shipped_points(n, space):
        return Part(shipped.lattice or shipped.points)
    if n * dimension > _MOST_SEARCHED and n.bit_count() == 1 and space == default_space(dimension):
        return Part(Lattice(n, shipped_sequence(dimension).generators))
    return Part(searched_lattice(n, space, starts=affordable_starts(n, dimension, _SEARCH_SECONDS)))


def growing_rule(most: int, space: Space) -> Iterator[Part]:
    """Yield a first lattice, and then what doubles it, while it stays within `most` ≥ 2 points."""
    last = 2 ** (most.bit_length() - 1)
    if space == default_space(space.dimension):
        sequence = shipped_sequence(space.dimension)
    else:
        sequence = searched_lattice(min(last, _FIRST_SEARCHED), space, starts=1, embedded=True)
    n = min(FIRST_EMBEDDED_SIZE, last // 2)
    yield Part(Lattice(n, sequence.generators))
    while n < last:  # the odd points of the lattice of 2N are those of N, moved by its first
        if n == sequence.n:
            sequence = _extended(sequence, last, space)
        yield Part(Lattice(n, sequence.generators), np.array(sequence.generators) % (2 * n) / (2 * n))
        n *= 2


def _extended(sequence: Lattice, n: int, space: Space) -> Lattice:
    larger = searched_lattice(n, space, starts=1, embedded=True, around=sequence)
    pairs = zip(larger.generators, sequence.generators, strict=True)
    return Lattice(n, tuple(new if new % sequence.n == old else n - new for new, old in pairs))
