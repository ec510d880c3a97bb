"""The compiled depth-first search. "Integer ranges" in docs/method.md shows that nothing overflows."""

from pathlib import Path
from typing import Any

import numpy as np
from numba import njit
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy import int32, uint64
from numpy.typing import NDArray

from torusqmc.jit import kernel
from torusqmc.search import vector
from torusqmc.search.vector import LANES, step_and_test

Array = NDArray[Any]

# Columns of `levels`, which has a row for each number of values placed.
WALK, REACH, PAIRS, LIMIT, PENDING = range(5)
# Entries of `settings`.
PAIR_BUDGET, SCREEN_SUM, SCREEN_WEIGHT, UNPRUNED = range(4)
# Entries of `counters`. DEPTH is −1 once the walk is over.
DEPTH, NODES, LEAVES, FOUND = range(4)

_INT32_MAX = 2**31 - 1


@njit
def _screened_out(ranks: Array, n: int, tables: Array, excess: int) -> bool:
    """Tell whether `excess` is above the squared gradient Σ(G² + G′²). Padded lanes add zero."""
    size, peak = int32(n), int32(n * n - 1)
    for i in range(n):
        along_x, along_y = int32(0), int32(0)
        for j in range(len(ranks)):
            step = int32(ranks[i] - ranks[j])
            step = int32(step + size) if step < 0 else step
            along_x = int32(along_x + tables[0, i, j] * (6 * step * (step - size) + peak))
            along_y = int32(along_y + tables[1, i, j] * (2 * step - size))
        excess -= int(along_x) * int(along_x) + int(along_y) * int(along_y)
        if excess <= 0:
            return False
    return True


@njit
def _lower_to_least(ranks: Array, n: int, least: Array, cycles: Array, give_up: bool) -> bool:
    """Write the least member of the class. With `give_up`, return False as soon as it is not `ranks`."""
    for i in range(n):
        least[i] = ranks[i]
        for turn in (0, n):  # two turns of each cycle, so that a shift needs no remainder
            cycles[0, turn + i] = cycles[1, turn + n - 1 - i] = ranks[i]
            cycles[2, turn + ranks[i]] = cycles[3, turn + n - 1 - ranks[i]] = i
    for cycle in range(4):
        for start in range(n):
            for sign in (1, -1):
                lower = False
                for i in range(1, n):
                    value = sign * (cycles[cycle, start + i] - cycles[cycle, start])
                    value += n if value < 0 else 0
                    if not lower and value > least[i]:
                        break
                    lower |= value < least[i]
                    if lower and give_up:
                        return False
                    least[i] = value
    return True


@njit(inline="always")
def _pair_cost(ranks: Array, n: int, depth: int, value: int, costs: Array) -> int:
    total = 0
    for i in range(depth):
        total += costs[uint64(depth - i), uint64(n + value - ranks[i])]
    return total


@kernel(
    "void(i4[:, ::1], i8[:, ::1], i4[:, :, ::1], i8[::1], i8[:, ::1],"
    " i8[:, ::1], i4[:, ::1], i8[::1], i4[::1], u1[:, ::1], i8[::1], i8)",
    Path(vector.__file__),
)
def walk(
    gram: Array,
    costs: Array,
    tables: Array,
    settings: Array,
    allowed: Array,
    levels: Array,
    slopes: Array,
    taken: Array,
    ranks: Array,
    found: Array,
    counters: Array,
    node_limit: int,
) -> None:
    """Go on with a walk until it ends, `found` is full or the node count reaches `node_limit`.

    Sets of values are bit masks, a word for each block of LANES values: `taken` holds the prefix's
    values, `allowed[j]` those that position j may take, and `levels[j, PENDING:]` those still to try.
    """
    n, width = gram.shape
    blocks = width // LANES
    diagonal = gram[0, 0]
    use_pairs = len(costs) > 0
    cycles = np.empty((4, 2 * n), np.int32)
    depth, nodes = counters[DEPTH], counters[NODES]

    while nodes < node_limit:
        here = uint64(depth)
        block, pending = 0, levels[here, PENDING]
        while pending == 0 and block + 1 < blocks:
            block += 1
            pending = levels[here, uint64(PENDING + block)]
        if pending == 0:
            depth -= 1
            if depth < 0:
                break
            left = uint64(ranks[uint64(depth)])
            taken[left // uint64(LANES)] ^= 1 << (left % uint64(LANES))
            continue
        levels[here, uint64(PENDING + block)] = pending & (pending - 1)
        value = block * LANES + trailing_zeros(pending)
        placed = depth + 1
        below = uint64(placed)

        if use_pairs:
            levels[below, PAIRS] = levels[here, PAIRS] + _pair_cost(ranks, n, depth, value, costs)
            if levels[below, PAIRS] > settings[PAIR_BUDGET]:
                continue
        nodes += 1
        ranks[here] = value

        if placed == n:
            counters[LEAVES] += 1
            grid_sum = 12 * levels[here, WALK] + 3 * n * n * (n * n - 1)
            excess = settings[SCREEN_WEIGHT] * (grid_sum - settings[SCREEN_SUM])
            if excess > 0 and _screened_out(ranks, n, tables, excess):
                continue
            if _lower_to_least(ranks, n, found[counters[FOUND]], cycles, settings[UNPRUNED] != 0):
                counters[FOUND] += 1
                if counters[FOUND] == len(found):
                    break
            continue

        reach = levels[here, REACH] + placed * diagonal + 2 * slopes[here, uint64(value)]
        walked = levels[here, WALK] + reach
        levels[below, REACH], levels[below, WALK] = reach, walked
        # A child c is live if and only if its slope is at most `room`. No slope comes near the clamps.
        room = (levels[uint64(placed + 1), LIMIT] - walked - reach - (placed + 1) * diagonal) >> 1
        room = max(-_INT32_MAX, min(_INT32_MAX, room))
        taken[uint64(block)] ^= pending & -pending
        children = 0
        for word in range(blocks):
            source, row = depth * width + word * LANES, value * width + word * LANES
            live = step_and_test(slopes, source, source + width, gram, row, placed, room)
            live &= allowed[below, word] & ~taken[word]
            levels[below, PENDING + word] = live
            children |= live
        if children:
            depth = placed
        else:
            taken[uint64(block)] ^= pending & -pending

    counters[DEPTH], counters[NODES] = depth, nodes
