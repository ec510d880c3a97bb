"""Run the compiled search below a list of prefixes."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.exact.grid import differences, grid_kernel
from torusqmc.search import kernel
from torusqmc.search.rules import Rules
from torusqmc.search.vector import LANES

_NODES_A_CALL = 2**25  # Python gets control back a few times a second, for progress and Ctrl-C
_FOUND_A_CALL = 2**14


class Found(NamedTuple):
    """The least members of the classes kept, a byte a rank and in increasing order, and the work done."""

    classes: list[bytes]
    nodes: int
    leaves: int


def enumerate_classes(
    rules: Rules, prefixes: Iterable[Sequence[int]] = ((0,),), progress: Callable[[int], None] | None = None
) -> Found:
    """Walk every live prefix that extends one of `prefixes`. `progress` gets the node count now and then."""
    n = rules.n
    blocks = -(-n // LANES)
    padding = (0, blocks * LANES - n)
    gram = np.pad(rules.gram, ((0, 0), padding)).astype(np.int32)
    costs = np.zeros((0, 0), np.int64) if rules.pair_costs is None else np.tile(rules.pair_costs, 2)
    off_diagonal = np.array([2 * np.arange(n) - n, grid_kernel(n)]) * (np.arange(n) > 0)
    tables = np.pad(off_diagonal[:, differences(range(n))], ((0, 0), (0, 0), padding)).astype(np.int32, "C")
    settings = np.array([rules.pair_budget, rules.screen_sum, rules.screen_weight, rules.unpruned], np.int64)
    unrestricted = np.array([_mask(range(n // 2 + 1 if j == 1 else n), blocks) for j in range(n)], np.int64)

    levels = np.zeros((n + 2, kernel.PENDING + blocks), np.int64)
    levels[:, kernel.LIMIT] = rules.walk_limits
    slopes = np.zeros((n + 1, blocks * LANES), np.int32)
    state = (levels, slopes, np.zeros(blocks, np.int64), np.zeros(blocks * LANES, np.int32))
    found = np.zeros((_FOUND_A_CALL, n), np.uint8)
    counters = np.zeros(4, np.int64)
    classes: set[bytes] = set()

    for prefix in prefixes:
        if not prefix or prefix[0] != 0 or len(set(prefix) & set(range(n))) != len(prefix):
            raise TorusError(f"{list(prefix)} is not a prefix of a permutation of {n} that starts with 0")
        allowed = unrestricted.copy()
        allowed[: len(prefix)] &= np.array([_mask([value], blocks) for value in prefix])
        levels[0, kernel.PENDING] = int(rules.gram[0, 0] <= rules.walk_limits[1])
        counters[kernel.DEPTH] = 0
        counters[kernel.NODES] -= len(prefix) - 1  # the way down to a prefix is not its work
        while counters[kernel.DEPTH] >= 0:
            counters[kernel.FOUND] = 0
            node_limit = counters[kernel.NODES] + _NODES_A_CALL
            kernel.walk(gram, costs, tables, settings, allowed, *state, found, counters, node_limit)
            classes.update(map(bytes, found[: counters[kernel.FOUND]]))
            if progress:
                progress(int(counters[kernel.NODES]))
    return Found(sorted(classes), int(counters[kernel.NODES]), int(counters[kernel.LEAVES]))


def _mask(values: Iterable[int], blocks: int) -> list[int]:
    bits = sum(1 << value for value in values)
    return [(bits >> block * LANES) % 2**LANES for block in range(blocks)]
