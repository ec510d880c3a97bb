"""Run the compiled search below a list of prefixes."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.methods.walk import compiled
from torusqmc.methods.walk.leaf import Array
from torusqmc.methods.walk.rules import Rules
from torusqmc.methods.walk.vector import LANE_COUNTS
from torusqmc.model.grid import differences, grid_kernel
from torusqmc.stored.shards import Shard

_NODES_A_CALL = 2**25  # Python gets control back a few times a second, for progress and Ctrl-C
_FOUND_A_CALL = 2**14


def enumerate_classes(
    rules: Rules, prefixes: Iterable[Sequence[int]] = ((0,),), progress: Callable[[int], None] | None = None
) -> Shard:
    """Walk every live prefix that extends one of `prefixes`. `progress` gets the node count now and then."""
    n = rules.n
    blocks, lanes = _layout(n)
    tables = _kernel_tables(rules, blocks * lanes)
    # Nothing may follow the last position.
    unrestricted = [_mask(range(n // 2 + 1 if j == 1 else n), blocks, lanes) for j in range(n)] + [
        [0] * blocks
    ]

    slots = (n + 1) * compiled.BATCH
    nodes, slopes = np.zeros(slots * compiled.RECORD, np.int64), _aligned_zeros(slots * blocks * lanes)
    tasks, heights = np.zeros(slots * blocks, np.int64), np.zeros(n + 1, np.int64)
    found, counters = np.zeros((_FOUND_A_CALL, n), np.uint8), np.zeros(4, np.int64)
    slopes[n : blocks * lanes] = compiled.TAKEN  # so that the padding never looks like a child
    classes: set[bytes] = set()

    for prefix in prefixes:
        if not prefix or prefix[0] != 0 or len(set(prefix) & set(range(n))) != len(prefix):
            raise TorusError(f"{list(prefix)} is not a prefix of a permutation of {n} that starts with 0")
        allowed = np.array(unrestricted, np.int64)
        allowed[: len(prefix)] &= np.array([_mask([value], blocks, lanes) for value in prefix])
        # Slot 0 is the empty prefix, and its one child is the value 0.
        tasks[0], counters[compiled.DEPTH] = 1, 0
        heights[0] = rules.gram[0, 0] <= rules.walk_limits[1] and rules.pair_budget >= 0
        counters[compiled.NODES] -= len(prefix) - 1  # the way down to a prefix is not its work
        while counters[compiled.DEPTH] >= 0:
            counters[compiled.FOUND] = 0
            node_limit = counters[compiled.NODES] + _NODES_A_CALL
            compiled.walk(
                *tables, allowed.ravel(), nodes, slopes, tasks, heights, found, counters, node_limit
            )
            kept = found[: counters[compiled.FOUND]]
            classes.update(map(bytes, rules.leaf_screen(kept) if rules.leaf_screen else kept))
            if progress:
                progress(int(counters[compiled.NODES]))
    return Shard(sorted(classes), int(counters[compiled.NODES]), int(counters[compiled.LEAVES]))


def _layout(n: int) -> tuple[int, int]:
    """Return the fewest blocks that hold n values, and the fewest lanes for each."""
    return next(
        (blocks, lanes)
        for blocks in (1, 2, 3)
        for lanes in LANE_COUNTS
        if n <= blocks * lanes and min(n, lanes) <= compiled.MASK_BITS
    )


def _kernel_tables(rules: Rules, width: int) -> tuple[Array, ...]:
    """Return the kernel's arguments that do not change during a walk."""
    n = rules.n
    # What placing b as the j-th value adds to the slope of c stands at steps[j, width + c − b].
    steps = np.outer(np.arange(n + 1), rules.gram[0, np.arange(-width, width) % n])
    steps[:, width] += compiled.TAKEN
    costs = np.zeros((0, 0), np.int64) if rules.pair_costs is None else rules.pair_costs
    off_diagonal = np.array([2 * np.arange(n) - n, grid_kernel(n)]) * (np.arange(n) > 0)
    for_screen = np.pad(off_diagonal[:, differences(range(n))], ((0, 0), (0, 0), (0, width - n)))
    settings = [rules.gram[0, 0], rules.pair_budget, rules.screen_sum, rules.screen_weight, rules.unpruned]
    settings.append(rules.leaf_screen is not None)
    return (
        steps.astype(np.int32).ravel(),
        rules.walk_limits,
        costs,
        for_screen.astype(np.int32, "C"),
        np.array(settings, np.int64),
    )


def _aligned_zeros(count: int) -> Array:
    """Return int32 zeros that start on a cache line, so that no vector store straddles two."""
    spare = np.zeros(count + 16, np.int32)
    return spare[-spare.ctypes.data % 64 // 4 :][:count]


def _mask(values: Iterable[int], blocks: int, lanes: int) -> list[int]:
    bits = sum(1 << value for value in values)
    return [(bits >> block * lanes) % 2**lanes for block in range(blocks)]
