"""Lemma 30: the layers of the search, and where its two halves meet, compiled.

A set is an integer with a bit for each level. Nothing overflows. N ≤ 62, so a set fits 63 bits. Each
|eₖ| ≤ N² < 2¹², so 2g < 2³¹. A value is at most 2³⁰, and there are at most 62 bands. All are added in
64 bits. A p is stored in 32 only if it is at most 2T < 2³⁰.

Unsigned indices spare Numba a test of the sign.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numba
import numpy as np
from numba import int32, int64, uint64

from ...compiler import helper, kernel
from .layer import FREE, NODE, NODES, PARTS, Layer, layer_of, part_of, slot_of
from .views import Views

BATCH = 4096  # sets at a time; then the kernel returns, for progress and Ctrl-C
BY_PART = numba.from_dtype(NODE)[:, ::1]
NOT_FOUND = 2**62  # as a p, it is above every 2T


class Meeting(NamedTuple):
    """What a search has found."""

    twice_cost: int  # 2F*, if there is a half
    halves: dict[int, int]  # the p of each name of layer ⌊N/2⌋ that attains it; none if F* > T


@dataclass(frozen=True)
class Search:
    """The search for one N and threshold."""

    n: int
    views: Views
    limit: int  # 2T
    count_sets: Callable[[int], None]  # is told of the sets that are kept, as they are found

    def run(self) -> Meeting:
        """Make the layers 1 to N − ⌊N/2⌋, and let the halves meet."""
        parts = [np.zeros(1, NODE)]  # layer 0: the empty set, with p = 0
        for _ in range(self.n // 2):
            parts = self.next_layer(parts).take_parts()
        if self.n % 2 == 0:
            return self.meet(parts, layer_of(parts))
        return self.meet(parts, self.next_layer(parts.copy()))

    def next_layer(self, parts: list[np.ndarray]) -> Layer:
        """Return the layer that follows these parts. Each leaves the list, so that its memory is free."""
        views = self.views
        width = sum(map(len, parts))
        layer = Layer(slots=width)
        children = np.empty((PARTS, min(width, BATCH) * self.n), NODE)  # any row can take all of a batch's
        while parts:
            for batch in batches_of(parts.pop()):
                counts = np.zeros(PARTS, np.int64)
                find_children(batch, views.starts, views.steps, views.values, self.limit, children, counts)
                before = len(layer)
                for part in np.flatnonzero(counts).tolist():
                    layer.add(part, children[part, : counts[part]])
                self.count_sets(len(layer) - before)
        return layer

    def meet(self, middle: list[np.ndarray], last: Layer) -> Meeting:
        """Return the least p(S) + 2g(S) + p(S̄) over the S of the middle layer, if that is at most 2T."""
        least = self.limit
        halves: dict[int, int] = {}
        for batch in chain.from_iterable(map(batches_of, middle)):
            sums = self.sums_of(batch, last)
            if sums.min() < least:
                least = int(sums.min())
                halves = {}
            halves.update(batch[sums == least].tolist())
        return Meeting(twice_cost=least, halves=halves)

    def sums_of(self, batch: np.ndarray, last: Layer) -> np.ndarray:
        """Return p(S) + 2g(S) + p(S̄) for each S of a batch."""
        sums = np.zeros(len(batch), np.int64)
        complements = np.zeros(len(batch), np.int64)
        parts = np.zeros(len(batch), np.int64)
        start_sums(batch, self.n, sums, complements, parts)
        for part, table in enumerate(last.tables):
            add_second_halves(table, np.flatnonzero(parts == part), complements, sums)
        return sums


def batches_of(nodes: np.ndarray) -> Iterator[np.ndarray]:
    """Yield some nodes, a few at a time."""
    for start in range(0, len(nodes), BATCH):
        yield nodes[start : start + BATCH]


@helper
def has(levels: int, level: int) -> int:
    """Return 1 if a set has this level, and otherwise 0."""
    return (levels >> level) & 1


@helper
def mirror_of(levels: int, n: int) -> int:
    """Return S′."""
    mirror = 0
    for level in range(n):
        mirror |= has(levels, level) << (n - 1 - level)
    return mirror


@helper
def cost_of(levels: int, n: int) -> int:
    """Return g(S). From k to k + 1, eₖ falls by j, and rises by N if S has the level k."""
    size = 0
    for level in range(n):
        size += has(levels, level)
    e = 0
    cost = 0
    for level in range(n):
        e += n * has(levels, level) - size
        cost += e * e
    return cost


@helper
def list_lacking(levels: int, n: int, lacking: np.ndarray) -> int:
    """List the levels that a set lacks, and return their number. One that it has is overwritten."""
    count = 0
    for level in range(n):
        lacking[uint64(count)] = level
        count += 1 - has(levels, level)
    return count


@helper
def place_of(levels: int, start: int, steps: np.ndarray) -> int:
    """Return the place of a set's view in one band."""
    place = start
    for level in range(len(steps)):
        place += has(levels, level) * steps[level]
    return place


@kernel(NODES, int64[::1], int64[:, ::1], int32[::1], int64, BY_PART, int64[::1])
def find_children(
    batch: np.ndarray,
    starts: np.ndarray,
    steps: np.ndarray,
    values: np.ndarray,
    limit: int,
    children: np.ndarray,
    counts: np.ndarray,
) -> None:
    """List, by part, each U that is a set S and one more level, if p(S) + 2g(S) + V(U) is at most 2T."""
    n = steps.shape[1]
    lacking = np.zeros(n, np.int64)
    bounds = np.zeros(n, np.int64)  # V(U), for each level that S lacks
    for node in batch:
        levels = node["name"]
        mirror = mirror_of(levels, n)
        p = node["p"] + 2 * cost_of(levels, n)
        count = list_lacking(levels, n, lacking)
        bounds[:] = 0
        for band in range(len(starts)):
            place = place_of(levels, starts[band], steps[band])
            for i in range(count):
                bounds[i] += values[uint64(place + steps[band, uint64(lacking[i])])]
        for i in range(count):
            if p + bounds[i] <= limit:
                level = lacking[i]
                name = min(levels | 1 << level, mirror | 1 << (n - 1 - level))
                part = part_of(name)
                children[part, counts[part]]["name"] = name
                children[part, counts[part]]["p"] = p
                counts[part] += 1


@kernel(NODES, int64, int64[::1], int64[::1], int64[::1])
def start_sums(
    batch: np.ndarray, n: int, sums: np.ndarray, complements: np.ndarray, parts: np.ndarray
) -> None:
    """For each S, write p(S) + 2g(S), the name of S̄, and that name's part."""
    for i in range(len(batch)):
        levels = batch[i]["name"]
        complement = (1 << n) - 1 - levels
        sums[i] = batch[i]["p"] + 2 * cost_of(levels, n)
        complements[i] = min(complement, mirror_of(complement, n))
        parts[i] = part_of(complements[i])


@kernel(NODES, int64[::1], int64[::1], int64[::1])
def add_second_halves(
    table: np.ndarray, chosen: np.ndarray, complements: np.ndarray, sums: np.ndarray
) -> None:
    """Add p(S̄) to the chosen sums, whose complements belong to this table's part."""
    for i in chosen:
        held = table[slot_of(table, complements[i])]
        sums[i] += NOT_FOUND if held["name"] == FREE else held["p"]
