"""The compiled search. "Integer ranges" in docs/theory/lemmas.md shows that nothing overflows.

It goes depth first, but BATCH nodes of one depth at a time. The nodes of a batch do not wait for each
other and need no branch, so the processor overlaps them. Depth j owns the node slots from j·BATCH on,
and a stack of tasks. A task holds a slot, a block of `lanes` values and the mask of those values that
are live children of the slot and still to be visited. Most nodes have no child: where rows of slopes are
long, these are counted by a cheaper test, and get no slot.
"""

from pathlib import Path
from typing import Any

import numpy as np
from numba import njit
from numba.extending import register_jitable
from numpy import int64, uint64

from torusqmc.jit import kernel
from torusqmc.methods.walk import leaf, vector
from torusqmc.methods.walk.leaf import Array, lower_to_least, screened_out
from torusqmc.methods.walk.vector import (
    LANE_COUNTS,
    any_within,
    count_ones,
    step_and_test,
    trailing_zeros,
    unowned,
)

BATCH = 256
MASK_BITS = 52  # the 11 bits above them number a depth's rows, of which there are at most 3·BATCH
TAKEN = 2**30  # added to the slope of a value once it is placed, which lifts it above any room
_MAX_ROOM = 2**29  # no other slope comes near it
_MASK = 2**MASK_BITS - 1

# A slot's record in `nodes`: W, C, the pair rule's sum, and 256·parent + value.
WALK, REACH, PAIRS, LINK, RECORD = range(5)
# Entries of `settings`.
DIAGONAL, PAIR_BUDGET, SCREEN_SUM, SCREEN_WEIGHT, UNPRUNED, SCREENED_LATER = range(6)
# Entries of `counters`. DEPTH is −1 once the walk is over.
DEPTH, NODES, LEAVES, FOUND = range(4)


@njit(inline="always")
def _slot_and_lane(task: int, depth: int, blocks: int, lanes: int) -> tuple[int, int]:
    """Return a task's slot, and the first value of its block."""
    row = task >> MASK_BITS
    return depth * BATCH + row // blocks, row % blocks * lanes


@register_jitable
def _address(array: Array, index: int) -> int:
    """Return where an entry of an int32 array lies."""
    return int(int64(array.ctypes.data) + 4 * index)


@njit(inline="always")
def _expand(
    blocks: int,
    lanes: int,
    depth: int,
    allowed: Array,
    diagonal: int,
    limits: Array,
    steps: Array,
    nodes: Array,
    slopes: Array,
    tasks: Array,
    heights: Array,
) -> int:
    """Visit a batch of the children that wait at `depth`, and stack theirs. Return how many."""
    placed, width = depth + 1, blocks * lanes
    bottom, first = depth * BATCH * blocks, placed * BATCH
    top, slot = bottom + heights[depth], first
    middle = placed * 2 * width + width
    growth, spare = placed * diagonal, limits[placed + 1] - (placed + 1) * diagonal
    while top > bottom and slot < first + BATCH:
        task = tasks[uint64(top - 1)]
        tasks[uint64(top - 1)] = rest = task & (task - 1)
        top -= (rest & _MASK) == 0
        parent, value = _slot_and_lane(task, depth, blocks, lanes)
        value += trailing_zeros(task)

        reach = nodes[uint64(RECORD * parent + REACH)] + growth + 2 * slopes[uint64(parent * width + value)]
        walk = nodes[uint64(RECORD * parent + WALK)] + reach
        nodes[uint64(RECORD * slot + WALK)] = walk
        nodes[uint64(RECORD * slot + REACH)] = reach
        nodes[uint64(RECORD * slot + LINK)] = 256 * parent + value
        # A child passes the variance rule if and only if its slope is at most `room`.
        room = max(-_MAX_ROOM, min(_MAX_ROOM, (spare - walk - reach) >> 1))
        for block in range(blocks):
            lane = block * lanes
            source, step = _address(slopes, parent * width + lane), _address(steps, middle - value + lane)
            live = step_and_test(lanes, source, step, room, _address(slopes, slot * width + lane))
            live &= allowed[uint64(placed * blocks + block)]
            tasks[uint64(slot * blocks + block)] = ((slot - first) * blocks + block) << MASK_BITS | live
        slot += 1
    heights[depth] = top - bottom
    heights[placed] = _drop_empty(tasks, first * blocks, slot * blocks)
    return slot - first


@njit(inline="always")
def _drop_childless(
    blocks: int,
    lanes: int,
    depth: int,
    diagonal: int,
    limits: Array,
    steps: Array,
    nodes: Array,
    slopes: Array,
    tasks: Array,
    heights: Array,
) -> int:
    """Take out of the new tasks at `depth` children that have no live child. Return how many."""
    placed, width = depth + 1, blocks * lanes
    bottom, middle, dropped = depth * BATCH * blocks, placed * 2 * width + width, 0
    growth, spare = placed * diagonal, limits[placed + 1] - (placed + 1) * diagonal
    for index in range(bottom, bottom + heights[depth]):
        task = tasks[uint64(index)]
        parent, first_value = _slot_and_lane(task, depth, blocks, lanes)
        waiting = task & _MASK
        # The room that _expand would give a child is `shared` less twice the child's slope. Slopes are
        # under _MAX_ROOM/2 in size, so the clamp fits that in an int32 and fails no slope that would pass.
        walk, reach = nodes[uint64(RECORD * parent + WALK)], nodes[uint64(RECORD * parent + REACH)]
        shared = max(-2 * _MAX_ROOM, min(2 * _MAX_ROOM, ((spare - walk) >> 1) - reach - growth))
        childless = 0
        while waiting:
            value = first_value + trailing_zeros(waiting)
            room, passing = shared - 2 * slopes[uint64(parent * width + value)], 0
            for block in range(blocks):
                lane = block * lanes
                source, step = _address(slopes, parent * width + lane), _address(steps, middle - value + lane)
                passing |= any_within(lanes, source, step, room)
            childless |= 0 if passing else waiting & -waiting
            waiting &= waiting - 1
        tasks[uint64(index)] = task ^ childless
        dropped += count_ones(childless)
    heights[depth] = _drop_empty(tasks, bottom, bottom + heights[depth])
    return dropped


@register_jitable
def _drop_empty(tasks: Array, start: int, stop: int) -> int:
    """Close the gaps that empty tasks leave, and return how many tasks remain.

    This is a pass of its own, since a store whose place waited for a mask would stall later loads.
    """
    out = start
    for index in range(start, stop):
        tasks[uint64(out)] = task = tasks[uint64(index)]
        out += (task & _MASK) != 0
    return out - start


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
    lanes: int,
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
        slot, lane = _slot_and_lane(task, depth, blocks, lanes)
        waiting = task & _MASK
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


@njit(inline="always")
def _advance(blocks: int, lanes: int, depth: int, sift: bool, allowed: Array, state: tuple[Any, ...]) -> int:
    """Go one batch down from `depth`, and return how many nodes that counts."""
    diagonal, limits, steps, nodes, slopes, tasks, heights = state
    count = _expand(blocks, lanes, depth, allowed, diagonal, limits, steps, nodes, slopes, tasks, heights)
    if sift and blocks * lanes > 32:  # on shorter rows the test costs more than it saves
        count += _drop_childless(
            blocks, lanes, depth + 1, diagonal, limits, steps, nodes, slopes, tasks, heights
        )
    return count


def _advance_on(lanes: int) -> Any:
    """Return _advance for one block. Constants drop its loops over blocks and its choice of lanes."""

    @register_jitable  # inlined in `walk`, it runs out of registers and is a tenth slower
    def advance(depth: int, sift: bool, allowed: Array, state: tuple[Any, ...]) -> int:
        return int(_advance(1, lanes, depth, sift, allowed, state))

    return advance


_advance_32, _advance_40, _advance_48, _advance_56 = map(_advance_on, LANE_COUNTS)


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
    blocks = len(allowed) // (n + 1)
    lanes = width // blocks
    ranks, cycles = np.zeros(width, np.int32), np.empty((4, 2 * n), np.int32)
    allowed, limits, steps, nodes = unowned(allowed), unowned(limits), unowned(steps), unowned(nodes)
    slopes, tasks, heights = unowned(slopes), unowned(tasks), unowned(heights)
    state = settings[DIAGONAL], limits, steps, nodes, slopes, tasks, heights
    depth = counters[DEPTH]
    while depth >= 0 and counters[NODES] < node_limit and counters[FOUND] + BATCH <= len(found):
        if heights[depth] == 0:
            depth -= 1
            continue
        # Leaves are childless but need their slots, and a child is no node until the pair rule has passed it.
        sift = depth + 2 < n and not len(costs)
        if width == 32:
            count = _advance_32(depth, sift, allowed, state)
        elif width == 40:
            count = _advance_40(depth, sift, allowed, state)
        elif width == 48:
            count = _advance_48(depth, sift, allowed, state)
        elif width == 56:
            count = _advance_56(depth, sift, allowed, state)
        else:
            count = _advance(blocks, lanes, depth, sift, allowed, state)
        counters[NODES] += count
        depth += 1
        if len(costs):
            _apply_pair_rule(blocks, lanes, depth, settings[PAIR_BUDGET], costs, nodes, tasks, heights, ranks)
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
