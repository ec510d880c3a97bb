"""The compiled search. "Integer ranges" in docs/theory/lemmas.md shows that nothing overflows.

It goes depth first, but BATCH nodes of one depth at a time. The nodes of a batch do not wait for each
other and need no branch, so the processor overlaps them. Depth j owns the node slots from j·BATCH on,
and a stack of tasks. A task packs a slot, a block of LANES values and the mask of those values that
are live children of the slot and still to be visited.
"""

from pathlib import Path

import numpy as np
from numba import njit
from numba.extending import register_jitable
from numpy import uint64

from torusqmc.jit import kernel
from torusqmc.methods.walk import leaf, vector
from torusqmc.methods.walk.leaf import Array, lower_to_least, screened_out
from torusqmc.methods.walk.vector import LANES, step_and_test, trailing_zeros

BATCH = 256
TAKEN = 2**30  # added to the slope of a value once it is placed, which lifts it above any room
_MAX_ROOM = 2**29  # no other slope comes near it
_MASK = 2**LANES - 1
_BLOCK_SHIFT, _SLOT_SHIFT = LANES, LANES + 8

# A slot's record in `nodes`: W, C, the pair rule's sum, and 256·parent + value.
WALK, REACH, PAIRS, LINK, RECORD = range(5)
# Entries of `settings`.
DIAGONAL, PAIR_BUDGET, SCREEN_SUM, SCREEN_WEIGHT, UNPRUNED, SCREENED_LATER = range(6)
# Entries of `counters`. DEPTH is −1 once the walk is over.
DEPTH, NODES, LEAVES, FOUND = range(4)


@njit(inline="always")  # the search is up to a quarter slower without
def _expand(
    blocks: int,
    depth: int,
    diagonal: int,
    limit: int,
    steps: Array,
    allowed: Array,
    nodes: Array,
    slopes: Array,
    tasks: Array,
    heights: Array,
) -> int:
    """Visit a batch of the children that wait at `depth`, and stack theirs. Return how many."""
    placed, width = depth + 1, blocks * LANES
    bottom, first = depth * BATCH * blocks, placed * BATCH
    top, slot = bottom + heights[depth], first
    middle = placed * 2 * width + width
    growth, next_growth = placed * diagonal, (placed + 1) * diagonal
    while top > bottom and slot < first + BATCH:
        task = tasks[uint64(top - 1)]
        tasks[uint64(top - 1)] = rest = task & (task - 1)
        top -= (rest & _MASK) == 0
        parent, value = task >> _SLOT_SHIFT, trailing_zeros(task)
        if blocks > 1:
            value += ((task >> _BLOCK_SHIFT) & 255) * LANES

        reach = nodes[uint64(RECORD * parent + REACH)] + growth + 2 * slopes[uint64(parent * width + value)]
        walk = nodes[uint64(RECORD * parent + WALK)] + reach
        nodes[uint64(RECORD * slot + WALK)] = walk
        nodes[uint64(RECORD * slot + REACH)] = reach
        nodes[uint64(RECORD * slot + LINK)] = 256 * parent + value
        # A child passes the variance rule if and only if its slope is at most `room`.
        room = max(-_MAX_ROOM, min(_MAX_ROOM, (limit - next_growth - walk - reach) >> 1))
        for block in range(blocks):
            lane = block * LANES
            live = step_and_test(
                slopes.ctypes.data,
                parent * width + lane,
                slot * width + lane,
                steps.ctypes.data,
                middle - value + lane,
                room,
            )
            live &= allowed[uint64(placed * blocks + block)]
            tasks[uint64(slot * blocks + block)] = slot << _SLOT_SHIFT | block << _BLOCK_SHIFT | live
        slot += 1
    # Empty tasks go in a pass of their own: above, a store that waited for `live` would stall later loads.
    out = first * blocks
    for index in range(first * blocks, slot * blocks):
        tasks[uint64(out)] = task = tasks[uint64(index)]
        out += (task & _MASK) != 0
    heights[depth], heights[placed] = top - bottom, out - first * blocks
    return slot - first


@register_jitable
def _read_prefix(nodes: Array, slot: int, length: int, ranks: Array) -> None:
    for position in range(length - 1, -1, -1):
        link = nodes[uint64(RECORD * slot + LINK)]
        ranks[uint64(position)], slot = link & 255, link >> 8


@register_jitable
def _pair_cost(costs: Array, ranks: Array, position: int, value: int) -> int:
    total = 0
    for earlier in range(position):
        total += costs[position - earlier, value - ranks[earlier]]  # a negative index wraps mod N
    return total


@register_jitable
def _apply_pair_rule(
    blocks: int,
    depth: int,
    budget: int,
    costs: Array,
    nodes: Array,
    tasks: Array,
    heights: Array,
    ranks: Array,
) -> None:
    """Take out of the new tasks at `depth` the children whose pairs cost more than `budget`."""
    bottom = out = depth * BATCH * blocks
    for index in range(bottom, bottom + heights[depth]):
        task = tasks[index]
        slot, lane, waiting = task >> _SLOT_SHIFT, ((task >> _BLOCK_SHIFT) & 255) * LANES, task & _MASK
        _read_prefix(nodes, slot, depth, ranks)
        spent = nodes[RECORD * (nodes[RECORD * slot + LINK] >> 8) + PAIRS]
        spent += _pair_cost(costs, ranks, depth - 1, ranks[depth - 1])
        nodes[RECORD * slot + PAIRS] = spent
        while waiting:
            if spent + _pair_cost(costs, ranks, depth, lane + trailing_zeros(waiting)) > budget:
                task ^= waiting & -waiting
            waiting &= waiting - 1
        tasks[out] = task
        out += (task & _MASK) != 0
    heights[depth] = out - bottom


@kernel(
    "void(i4[::1], i8[::1], i8[:, ::1], i4[:, :, ::1], i8[::1],"
    " i8[::1], i8[::1], i4[::1], i8[::1], i8[::1], u1[:, ::1], i8[::1], i8)",
    Path(vector.__file__),
    Path(leaf.__file__),
)
def walk(
    steps: Array,
    limits: Array,
    costs: Array,
    tables: Array,
    settings: Array,
    allowed: Array,
    nodes: Array,
    slopes: Array,
    tasks: Array,
    heights: Array,
    found: Array,
    counters: Array,
    node_limit: int,
) -> None:
    """Go on with a walk until it ends, `found` is nearly full or the node count reaches `node_limit`."""
    _, n, width = tables.shape
    blocks, diagonal = width // LANES, settings[DIAGONAL]
    ranks, cycles = np.zeros(width, np.int32), np.empty((4, 2 * n), np.int32)
    depth = counters[DEPTH]
    while depth >= 0 and counters[NODES] < node_limit and counters[FOUND] + BATCH <= len(found):
        if heights[depth] == 0:
            depth -= 1
            continue
        limit = limits[depth + 2]
        if blocks == 1:  # a constant lets LLVM drop the loop over blocks
            count = _expand(1, depth, diagonal, limit, steps, allowed, nodes, slopes, tasks, heights)
        else:
            count = _expand(blocks, depth, diagonal, limit, steps, allowed, nodes, slopes, tasks, heights)
        counters[NODES] += count
        depth += 1
        if len(costs):
            _apply_pair_rule(blocks, depth, settings[PAIR_BUDGET], costs, nodes, tasks, heights, ranks)
        if depth < n:
            continue

        counters[LEAVES] += count
        for slot in range(n * BATCH, n * BATCH + count):
            _read_prefix(nodes, slot, n, ranks)
            if settings[SCREENED_LATER]:
                for position in range(n):
                    found[counters[FOUND], position] = ranks[position]
                counters[FOUND] += 1
                continue
            parent = nodes[RECORD * slot + LINK] >> 8
            grid_sum = 12 * nodes[RECORD * parent + WALK] + 3 * n * n * (n * n - 1)
            excess = settings[SCREEN_WEIGHT] * (grid_sum - settings[SCREEN_SUM])
            if excess <= 0 or not screened_out(ranks, n, tables, excess):
                least = found[counters[FOUND]]
                counters[FOUND] += lower_to_least(ranks, n, least, cycles, settings[UNPRUNED] != 0)
    counters[DEPTH] = depth
