"""The search for all shortest paths (Lemma 30), and the beam that proposes its threshold."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.methods.latin.compiled import (
    FULL,
    MOST_VALUE,
    Costs,
    Sets,
    close_gaps,
    fill_values,
    meet,
    next_layer,
)
from torusqmc.methods.latin.limits import band_shapes
from torusqmc.methods.latin.strips import design_cost, least_member, set_cost
from torusqmc.model.symmetry import Permutation

_MOST_SLOTS = 2**31 - 1  # times 32 bits of a hash, they fit 64
_MOST_MIDDLES = 4096


class Layer(NamedTuple):
    """Sets of one size, each with its p. In a hash table, a set of 0 is an empty slot."""

    sets: Sets
    before: Costs


class Optima(NamedTuple):
    """The least members of the optimal classes, in increasing order, and how many sets each layer kept."""

    classes: list[Permutation]
    widths: list[int]


class Paths:
    """The values of the bands between these cuts."""

    def __init__(self, cuts: Sequence[int]) -> None:
        shapes, self.n = band_shapes(cuts), cuts[-1]
        self._cuts, self._offsets = np.array(cuts), np.cumsum([0, *map(np.prod, shapes)])
        self._values = np.empty(self._offsets[-1], np.int32)
        for start, shape, (first, past) in zip(cuts, shapes, pairwise(self._offsets), strict=False):
            fill_values(self.n, start, self._values[first:past].reshape(shape))

    @property
    def least_cost(self) -> int:
        """A cost that no design is under: half the V of the empty set."""
        return int(self._values[self._offsets[:-1]].sum(dtype=np.int64)) // 2

    def proposed_threshold(self, width: int) -> int:
        """Return the cost of a real design: the best if each layer keeps only so many sets."""
        layer = _start()
        for _ in range(self.n):
            (sets, before), _, bounds = self._table(
                layer, MOST_VALUE - 1, self.n * len(layer.sets), ranks=True
            )
            (used,) = sets.nonzero()
            best = used[np.lexsort((sets[used], bounds[used]))[:width]]
            layer = Layer(sets[best], before[best])
        return int(layer.before[0]) // 2

    def optima(self, threshold: int, progress: Callable[[int], None] | None = None) -> Optima:
        """Return all classes of the least cost, or none if that is above the threshold."""
        if not 0 <= 2 * threshold < MOST_VALUE:
            raise TorusError(f"a threshold of {threshold} is past the search's integers")
        n, last, widths = self.n, self.n - self.n // 2, []
        layer, growth = _start(), float(n)
        for size in range(1, last + 1):
            table, width, _ = self._table(layer, 2 * threshold, int(growth * len(layer.sets)))
            growth = width / max(1, len(layer.sets))
            widths.append(width)
            if size < last:
                layer = _without_gaps(table, width)
            if progress:
                progress(sum(widths))
        middles = np.zeros(1 + _MOST_MIDDLES, np.int64)
        least = meet(n, *(layer if n % 2 else table), *table, 2 * threshold, middles)
        if middles[0] > _MOST_MIDDLES:
            raise TorusError(f"N = {n} has too many optimal designs to list")
        classes = {
            least_member((*first, *second[::-1]))
            for middle in middles[1 : 1 + middles[0]].tolist()
            for first in self._orders(middle, least)
            for second in self._orders(2**n - 1 - middle, least)
        }
        if any(2 * design_cost(each) != least for each in classes):
            raise TorusError(f"a path of N = {n} does not have the cost that the search gave it")
        return Optima(sorted(classes), widths)

    def _orders(self, levels: int, limit: int) -> list[Permutation]:
        """Return each shortest path to a set that lies on an optimal design."""
        layer, before = _start(), {0: 0}
        for _ in range(levels.bit_count()):
            layer = _without_gaps(*self._table(layer, limit, 4 * len(layer.sets), within=levels)[:2])
            before.update(zip(layer.sets.tolist(), layer.before.tolist(), strict=True))

        def ending_in(last: int) -> Iterator[Permutation]:
            if last == 0:
                yield ()
            for level in range(self.n):
                fewer = last & ~(1 << level)
                if (
                    fewer != last
                    and fewer in before
                    and before[fewer] + 2 * set_cost(self.n, fewer) == before[last]
                ):
                    yield from ((*start, level) for start in ending_in(fewer))

        return list(ending_in(levels))

    def _table(
        self, layer: Layer, limit: int, expected: int, *, within: int | None = None, ranks: bool = False
    ) -> tuple[Layer, int, Costs]:
        """Return the next layer as a hash table, its number of sets, and with `ranks` their p + V."""
        slots, allowed = 16 + 5 * expected // 4, 2**self.n - 1 if within is None else within
        bands = self._values, self._offsets, self._cuts
        while slots <= _MOST_SLOTS:
            table = Layer(np.zeros(slots, np.int64), np.zeros(slots, np.int32))
            bounds = np.zeros(slots if ranks else 0, np.int32)
            width = next_layer(self.n, *layer, *bands, limit, allowed, within is None, *table, bounds)
            if width != FULL:
                return table, width, bounds
            slots += slots // 2
        raise TorusError(f"a layer of N = {self.n} has too many sets for the search's integers")


def _start() -> Layer:
    return Layer(np.zeros(1, np.int64), np.zeros(1, np.int32))


def _without_gaps(table: Layer, width: int) -> Layer:
    """Shrink a hash table in place."""
    close_gaps(*table)
    for array in table:
        array.resize(width, refcheck=False)
    return table
