"""A layer of the search: the least p of each name, in hash tables. This file knows nothing of costs.

A layer has many tables, so that memory is taken and given back a part at a time. A table is an array of
nodes. A name lies in the first slot from its own on, cyclically, that no other name has taken. A free slot
has the name 0, as the empty set is never stored.

Only the hash wraps, and it is unsigned. Whatever it is, a name's part and slot are in range.
"""

import numba
import numpy as np
from numba import int64, uint64

from ...compiler import helper, kernel

NODE = np.dtype([("name", np.int64), ("p", np.int32)])  # 12 bytes
NODES = numba.from_dtype(NODE)[::1]
FREE = 0
PARTS = 16

ODD_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
HALF = np.uint64(32)


class Layer:
    """The names of a layer with their p. No table is more than 4/5 full, so every search for a slot ends."""

    def __init__(self, slots: int) -> None:
        self.tables = [np.zeros(slots // PARTS + 1, NODE) for _ in range(PARTS)]
        self.counts = [0] * PARTS

    def __len__(self) -> int:
        return sum(self.counts)

    def add(self, part: int, nodes: np.ndarray) -> None:
        """Store some nodes whose names belong to this part."""
        most = self.counts[part] + len(nodes)
        if 5 * most > 4 * len(self.tables[part]):
            larger = np.zeros(7 * most // 4 + 1, NODE)
            store(larger, self.tables[part])
            self.tables[part] = larger
        self.counts[part] += store(self.tables[part], nodes)

    def take_parts(self) -> list[np.ndarray]:
        """Return the nodes of each part, and give up each table as soon as it has been read."""
        parts = []
        while self.tables:
            nodes = np.zeros(self.counts.pop(0), NODE)
            pack(self.tables.pop(0), nodes)
            parts.append(nodes)
        return parts


def layer_of(parts: list[np.ndarray]) -> Layer:
    """Return the layer from which these parts were taken."""
    layer = Layer(slots=0)
    for part, nodes in enumerate(parts):
        layer.add(part, nodes)
    return layer


@helper
def hash_of(name: int) -> int:
    """Stir the bits of a name."""
    stirred = uint64(name) * ODD_MULTIPLIER
    stirred ^= stirred >> HALF
    return stirred * ODD_MULTIPLIER


@helper
def part_of(name: int) -> int:
    """Return the part to which a name belongs."""
    return int64((hash_of(name) >> HALF) % uint64(PARTS))


@helper
def slot_of(table: np.ndarray, name: int) -> int:
    """Return the slot that holds a name, or else the free one that would."""
    slot = int64((hash_of(name) >> HALF) * uint64(len(table)) >> HALF)
    while table[slot]["name"] != name and table[slot]["name"] != FREE:
        slot += 1
        if slot == len(table):
            slot = 0
    return slot


@kernel(NODES, NODES)
def store(table: np.ndarray, nodes: np.ndarray) -> int:
    """Put some nodes in a table, and keep the least p of each name. Return how many names are new."""
    new = 0
    for node in nodes:
        if node["name"] == FREE:
            continue
        held = table[slot_of(table, node["name"])]
        if held["name"] == FREE:
            held["name"] = node["name"]
            held["p"] = node["p"]
            new += 1
        else:
            held["p"] = min(held["p"], node["p"])
    return new


@kernel(NODES, NODES)
def pack(table: np.ndarray, nodes: np.ndarray) -> None:
    """Copy a table's nodes, without its free slots."""
    count = 0
    for held in table:
        if held["name"] != FREE:
            nodes[count] = held
            count += 1
