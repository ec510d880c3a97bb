"""The screen of a wide search (Lemma 14), which also shows that nothing here overflows."""

from pathlib import Path

import numpy as np
from numba.extending import register_jitable
from numpy import int32, int64

from torusqmc.jit import kernel
from torusqmc.methods.walk import leaf
from torusqmc.methods.walk.leaf import Array, lower_to_least

ROUNDS = 4
STEPS = 16  # displacements are in this fraction of the grid's spacing, and at most one spacing


@register_jitable
def _is_oriented(ranks: Array, q: Array, around: Array, inverse: Array) -> bool:
    """`q` holds two periods, and `around` and `inverse` get three positions past the end."""
    n = len(ranks)
    for i in range(n):
        around[i], inverse[ranks[i]] = ranks[i], i
    for i in range(n, n + 3):
        around[i], inverse[i] = around[i - n], inverse[i - n]
    swap = mirror = 0
    for i in range(n):
        step = q[n + around[i + 1] - around[i]]
        swap += step - q[n + inverse[i + 1] - inverse[i]]
        mirror += step * q[n + around[i + 3] - around[i + 1]]
        mirror -= q[n + around[i + 3] - around[i + 2]] * q[n + around[i + 2] - around[i]]
    return swap <= 0 and mirror <= 0


@register_jitable
def _evaluate(n: int, places: Array, ranks: Array, laplacian: Array, pulls: Array) -> int:
    """Fill in the Laplacian of Λ, and ΣΛQ and ΣΛP for each point. Return ΣΛ². `places` is twice the set."""
    half, squares = int32(STEPS * n), int64(0)
    for i in range(n):
        x, y, rank = places[0, i], places[1, i], ranks[i]
        along_x = along_y = row = int64(0)
        for j in range(n):
            p = int32(x - places[0, j] - half * (int32(i > j) - int32(i < j)))
            q = int32(y - places[1, j] - half * (int32(rank > ranks[j]) - int32(rank < ranks[j])))
            product = int32(p * q)
            laplacian[i, j] = -product
            row += int64(product)
            squares += int64(product) * int64(product)
            along_x += int64(product) * int64(q)
            along_y += int64(product) * int64(p)
        laplacian[i, i], pulls[0, i], pulls[1, i] = row, along_x, along_y
    return int(squares)


@register_jitable
def _norm_is_within(n: int, laplacian: Array, limit: int, row_sums: Array) -> bool:
    """Tell whether no row of |A²| sums to more than limit². Padded columns are zero."""
    row_sums[:] = 0
    for i in range(n):
        for j in range(i, n):
            entry = int64(0)
            for k in range(laplacian.shape[1]):
                entry += int64(laplacian[i, k]) * int64(laplacian[j, k])
            row_sums[i] += abs(entry)
            row_sums[j] += abs(entry) * (j > i)
        if row_sums[i] > limit * limit:
            return False
    return True


@register_jitable
def _is_dropped(
    ranks: Array,
    weight: int,
    level: int,
    moves: Array,
    places: Array,
    laplacian: Array,
    pulls: Array,
    row_sums: Array,
) -> bool:
    """The descent, with C = `weight` and K = `level`."""
    n = len(ranks)
    unit = (2 * STEPS * n) ** 2
    damping = (weight + 64) * unit * 2 * STEPS * n
    moves[:] = 0
    for step in range(ROUNDS):
        for i in range(n):
            places[0, i] = 2 * (STEPS * i + moves[0, i])
            places[1, i] = 2 * (STEPS * ranks[i] + moves[1, i])
        squares = _evaluate(n, places, ranks, laplacian, pulls)
        spread = slope = 0
        for axis in range(2):
            total = moves[axis].sum()
            spread -= total * total
            for i in range(n):
                move = moves[axis, i]
                gradient = weight * unit * (n * move - total) + 384 * pulls[axis, i]
                spread += n * move * move
                slope += (abs(gradient) // (6 * unit) + 1) ** 2
                moves[axis, i] = max(-STEPS, min(STEPS, move - (64 * gradient + damping) // (2 * damping)))
        excess = weight * spread // 384 + squares // (4 * unit) - level
        if step > 0 and excess > 0:
            room = n * unit * weight // 768 - slope * n * n // (8 * excess) - 1
            if room > 0 and _norm_is_within(n, laplacian, room, row_sums):
                return True
    return False


@kernel("i8(u1[:, ::1], i8[::1], i8, i8)", Path(leaf.__file__))
def screen_leaves(leaves: Array, q: Array, weight: int, level: int) -> int:
    """Overwrite the first rows with the least members of the leaves that pass. Return how many."""
    n, kept = leaves.shape[1], 0
    ranks, cycles = np.empty(n, np.int32), np.empty((4, 2 * n), np.int32)
    around, inverse = np.empty(n + 3, np.int64), np.empty(n + 3, np.int64)
    moves, pulls, row_sums = np.empty((2, n), np.int64), np.empty((2, n), np.int64), np.empty(n, np.int64)
    places, laplacian = np.empty((2, n), np.int32), np.zeros((n, -(-n // 16) * 16), np.int32)
    for row in range(len(leaves)):
        for i in range(n):
            ranks[i] = leaves[row, i]
        if not _is_oriented(ranks, q, around, inverse):
            continue
        if not _is_dropped(ranks, weight, level, moves, places, laplacian, pulls, row_sums):
            lower_to_least(ranks, n, leaves[kept], cycles, False)
            kept += 1
    return kept
