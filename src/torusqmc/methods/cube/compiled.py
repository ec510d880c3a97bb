"""The compiled search in three dimensions. A cell is the ranks in y followed by those in z."""

from pathlib import Path

import numpy as np
from numba.extending import register_jitable

from torusqmc.jit import kernel
from torusqmc.methods.cube import bounds as cube
from torusqmc.methods.cube.bounds import GAMMA_UNIT, STEPS_TO_A_RANK
from torusqmc.methods.walk.leaf import Array

# The places in `limits`.
MOST_PROJECTIONS, GAMMA, THRESHOLD, OFFSET, LEVEL, LOSS, STIFFNESS = range(7)
# The places in `counters`.
NODES, LEAVES = range(2)
_ROUNDS = 6


@register_jitable
def _lower(cell: Array, least: Array, stop_at_once: bool) -> bool:
    """Replace `least` by each image of the cell that is below it, and tell whether there was one."""
    n = len(cell) // 2
    ranks, points = np.empty((3, n), np.int64), np.empty((3, n), np.int64)
    for i in range(n):
        ranks[0, i], ranks[1, i], ranks[2, i] = i, cell[i], cell[n + i]
        for axis in range(3):
            points[axis, ranks[axis, i]] = i
    lowered = False
    for first in range(3):
        for turn in (1, 2):
            axes = ((first + turn) % 3, (first + 2 * turn) % 3)
            for origin in range(n):
                for flips in range(8):
                    below = False
                    for place in range(2 * n):
                        half = 1 if place >= n else 0
                        step = place - n * half
                        along = ranks[first, origin] + (-step if flips & 4 else step)
                        point = points[first, along + n * (along < 0) - n * (along >= n)]
                        value = ranks[axes[half], point] - ranks[axes[half], origin]
                        value = -value if flips & (1 + half) else value
                        value += n * (value < 0)
                        if not below and value > least[place]:
                            break
                        below = below or value < least[place]
                        if below and stop_at_once:
                            return True
                        least[place] = value
                    lowered = lowered or below
    return lowered


@register_jitable(error_model="numpy")
def _is_screened_out(cell: Array, limits: Array, work: Array) -> bool:
    """Descend from the grid set in integers, and apply Lemma 23 at each step."""
    n, offset, stiffness = len(cell) // 2, limits[OFFSET], limits[STIFFNESS]
    places, moves, pulls, triple_pulls = work[0], work[1], work[2], work[3]
    moves[:] = 0
    half = STEPS_TO_A_RANK * n // 2
    for _ in range(_ROUNDS):
        for i in range(n):
            places[0, i] = STEPS_TO_A_RANK * i + moves[0, i]
            places[1, i] = STEPS_TO_A_RANK * np.int64(cell[i]) + moves[1, i]
            places[2, i] = STEPS_TO_A_RANK * np.int64(cell[n + i]) + moves[2, i]
        pulls[:] = 0
        triple_pulls[:] = 0
        singles = doubles = triples = 0
        for i in range(1, n):
            for j in range(i):
                x = places[0, i] - places[0, j] - half
                y = places[1, i] - places[1, j] + (-half if cell[i] > cell[j] else half)
                z = places[2, i] - places[2, j] + (-half if cell[n + i] > cell[n + j] else half)
                a, b, c = x * x, y * y, z * z
                singles += a + b + c
                doubles += a * b + a * c + b * c
                triples += a * b * c
                for axis, slope, one, other in ((0, x, b, c), (1, y, a, c), (2, z, a, b)):
                    pull, triple_pull = slope * (offset + one + other), slope * one * other
                    pulls[axis, i] += pull
                    pulls[axis, j] -= pull
                    triple_pulls[axis, i] += triple_pull
                    triple_pulls[axis, j] -= triple_pull
        steepness = 0
        for axis in range(3):
            for i in range(n):
                pulls[axis, i] += triple_pulls[axis, i] // offset
                steepness += (16 * (abs(pulls[axis, i]) + 1) // offset + 1) ** 2
        if offset * singles + doubles + triples // offset - limits[LEVEL] > limits[LOSS] * steepness:
            return True
        for axis in range(3):
            for i in range(n):
                moved = moves[axis, i] - (2 * pulls[axis, i] + stiffness) // (2 * stiffness)
                moves[axis, i] = min(max(moved, -STEPS_TO_A_RANK // 2), STEPS_TO_A_RANK // 2)
    return False


@register_jitable
def _keep(cell: Array, row: Array) -> None:
    for place in range(len(cell)):
        row[place] = cell[place]
    _lower(cell, row, False)


@kernel(
    "i8(u1[:, ::1], i2[:, ::1], i8[::1], u1[:, ::1], i2[:, ::1], i8, i2[::1], i8[::1], u1[:, ::1], i8[::1])",
    Path(cube.__file__),
)
def join(
    firsts: Array,
    first_pairs: Array,
    first_sums: Array,
    seconds: Array,
    second_pairs: Array,
    second_sum: int,
    own_pairs: Array,
    limits: Array,
    found: Array,
    counters: Array,
) -> int:
    """Try each σ of `firsts` with each τ of `seconds`. Return how many least members are now in `found`.

    The arrays of pairs hold q at the difference of each pair i > j: of σ, of τ and of the positions.
    """
    n, count = firsts.shape[1], 0
    cell, work = np.empty(2 * n, np.uint8), np.empty((4, 3, n), np.int64)
    counters[NODES] += len(firsts) * len(seconds)
    for a in range(len(firsts)):
        for b in range(len(seconds)):
            half = np.int32(0)
            for pair in range(len(own_pairs)):
                half = np.int32(half + np.int32(first_pairs[a, pair]) * np.int32(second_pairs[b, pair]))
            third = n * (n * n - 1) ** 2 + 2 * half
            projections = first_sums[a] + second_sum + third
            if third < second_sum or projections > limits[MOST_PROJECTIONS]:
                continue
            triple = n**7
            for pair in range(n * (n - 1) // 2):
                triple += 2 * (own_pairs[pair] + 1) * (first_pairs[a, pair] + 1) * (second_pairs[b, pair] + 1)
            if (
                12 * n * n * GAMMA_UNIT * (projections + 3 * n * n) + limits[GAMMA] * triple
                > limits[THRESHOLD]
            ):
                continue
            counters[LEAVES] += 1
            for i in range(n):
                cell[i], cell[n + i] = firsts[a, i], seconds[b, i]
            if limits[OFFSET] == 0 or not _is_screened_out(cell, limits, work):
                _keep(cell, found[count])
                count += 1
    return count


@kernel("i8(u1[::1], u1[:, ::1], u1[:, ::1])")
def own_least_members(first: Array, seconds: Array, found: Array) -> int:
    """Put into `found` the cells (σ, τ) that are their own least member, and return how many there are."""
    n, count = len(first), 0
    for b in range(len(seconds)):
        for i in range(n):
            found[count, i], found[count, n + i] = first[i], seconds[b, i]
        count += not _lower(found[count], found[count], True)
    return count
