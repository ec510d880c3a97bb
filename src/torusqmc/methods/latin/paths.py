"""The search for all shortest paths (Lemma 30), and the beam that proposes its threshold."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.methods.latin.compiled import FULL, MOST_VALUE, Costs, Sets, fill_values, next_layer
from torusqmc.methods.latin.strips import design_cost, least_member, set_cost
from torusqmc.model.symmetry import Permutation

MAX_SIZE = 62
_MOST_SLOTS = 2**31 - 1  # times 32 bits of a hash, they fit 64
_WIDEST_EDGE = 23


class Layer(NamedTuple):
    """Sets of one size, each with its p."""

    sets: Sets
    before: Costs


class Optima(NamedTuple):
    """The least members of the optimal classes, in increasing order, and how many sets were kept."""

    classes: list[Permutation]
    nodes: int


def usual_cuts(n: int) -> list[int]:
    """Wide bands at the edges are cheap, since nothing lies beyond them."""
    edge = min(_WIDEST_EDGE, n * 7 // 16)
    return sorted({0, edge, n - edge, n})


class Paths:
    """The values of the bands between these cuts."""

    def __init__(self, cuts: Sequence[int]) -> None:
        self.n = n = cuts[-1]
        if not 1 <= n <= MAX_SIZE or list(cuts) != sorted({0, *(n - cut for cut in cuts if cut >= 0)}):
            raise TorusError(f"the cuts must be symmetric, from 0 to an N of up to {MAX_SIZE}, not {cuts}")
        shapes = [(start + 1, n - end + 1, 1 << end - start) for start, end in pairwise(cuts)]
        self._cuts, self._offsets = np.array(cuts), np.cumsum([0, *map(np.prod, shapes)])
        self._values = np.empty(self._offsets[-1], np.int32)
        for start, shape, (first, past) in zip(cuts, shapes, pairwise(self._offsets), strict=False):
            fill_values(n, start, self._values[first:past].reshape(shape))

    def proposed_threshold(self, width: int) -> int:
        """Return the cost of a real design: the best if each layer keeps only so many sets."""
        layer = _start()
        for _ in range(self.n):
            layer = self._next(layer, MOST_VALUE - 1, self.n * len(layer.sets), width=width)
        return int(layer.before[0]) // 2

    def optima(self, threshold: int) -> Optima:
        """Return all classes of the least cost, or none if that is above the threshold."""
        if not 0 <= 2 * threshold < MOST_VALUE:
            raise TorusError(f"a threshold of {threshold} is past the search's integers")
        n, nodes, growth = self.n, 0, float(self.n)
        left = right = _start()
        for size in range(1, n - n // 2 + 1):
            following = self._next(right, 2 * threshold, int(growth * len(right.sets)))
            growth, nodes = len(following.sets) / max(1, len(right.sets)), nodes + len(following.sets)
            left, right = following if size <= n // 2 else right, following
        least, middles = _meeting(n, left, right)
        if least > 2 * threshold:
            return Optima([], nodes)
        classes = {
            least_member((*first, *second[::-1]))
            for middle in middles
            for first in self._orders(middle, least)
            for second in self._orders(2**n - 1 - middle, least)
        }
        if any(2 * design_cost(each) != least for each in classes):
            raise TorusError(f"a path of N = {n} does not have the cost that the search gave it")
        return Optima(sorted(classes), nodes)

    def _orders(self, levels: int, limit: int) -> list[Permutation]:
        """Return each shortest path to a set that lies on an optimal design."""
        layer, before = _start(), {0: 0}
        for _ in range(levels.bit_count()):
            layer = self._next(layer, limit, 4 * len(layer.sets), within=levels)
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

    def _next(
        self, layer: Layer, limit: int, expected: int, *, within: int | None = None, width: int = 0
    ) -> Layer:
        slots, allowed = 16 + 3 * expected // 2, 2**self.n - 1 if within is None else within
        while slots <= _MOST_SLOTS:
            sets, before = np.zeros(slots, np.int64), np.zeros(slots, np.int32)
            bounds = np.zeros(slots if width else 0, np.int32)
            tables = self._values, self._offsets, self._cuts
            if (
                next_layer(self.n, *layer, *tables, limit, allowed, within is None, sets, before, bounds)
                != FULL
            ):
                used = sets != 0
                best = np.lexsort((sets[used], bounds[used]))[:width] if width else slice(None)
                return Layer(sets[used][best], before[used][best])
            slots *= 2
        raise TorusError(f"a layer of N = {self.n} has too many sets for the search's integers")


def _start() -> Layer:
    return Layer(np.zeros(1, np.int64), np.zeros(1, np.int32))


def _meeting(n: int, left: Layer, right: Layer) -> tuple[int, list[int]]:
    """Return the least doubled cost of two half paths that meet, and the sets at which they do."""
    complements = 2**n - 1 - left.sets
    mirrors = sum((complements >> level & 1) << n - 1 - level for level in range(n))
    names = np.minimum(complements, mirrors)
    order = right.sets.argsort()
    places = right.sets[order].searchsorted(names)
    meets = np.append(right.sets[order], -1)[places] == names
    halves = (
        left.sets[meets].tolist(),
        left.before[meets].tolist(),
        right.before[order[places[meets]]].tolist(),
    )
    costs = {
        levels: first + 2 * set_cost(n, levels) + second
        for levels, first, second in zip(*halves, strict=True)
    }
    least = min(costs.values(), default=MOST_VALUE)
    return least, [levels for levels, cost in costs.items() if cost == least]
