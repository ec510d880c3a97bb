"""A seeded heuristic search for classes of low grid sum. Nothing here is proved."""

import math

import numba
import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.exact.grid import best_lattice, grid_kernel, grid_sum
from torusqmc.jit import kernel
from torusqmc.symmetry import Permutation, least_member

Ints = NDArray[np.int64]


@numba.njit(inline="always")
def _below(state: Ints, bound: int) -> int:
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return (((state[0] >> 32) & 0xFFFFFFFF) * bound) >> 32


@kernel("i8(i8[::1], i8[::1], i8, i8, i8, i8, i8[::1], i8[::1], i8[:, ::1])")
def _anneal(
    ranks: Ints, q: Ints, total: int, hot: int, cold: int, moves: int, state: Ints, sums: Ints, pool: Ints
) -> int:
    n = len(ranks)
    worst = sums.argmax()
    for move in range(moves):
        a = _below(state, n)
        b = (a + 1 + _below(state, 1 + _below(state, min(n - 1, 4)))) % n
        if _below(state, 2):
            a, b = ranks[a], (ranks[a] + b - a) % n
            for k in range(n):
                if ranks[k] == a:
                    first = k
                if ranks[k] == b:
                    second = k
            a, b = first, second
        u, v = ranks[a], ranks[b]
        change = 2 * (q[0] - q[abs(a - b)]) * (q[0] - q[abs(u - v)])
        for k in range(n):
            change += (q[abs(a - k)] - q[abs(b - k)]) * (q[abs(v - ranks[k])] - q[abs(u - ranks[k])])
        heat = hot + (cold - hot) * (move / moves)
        if 2 * change <= -heat * math.log((1 + _below(state, 4096)) / 4096):
            ranks[a], ranks[b] = v, u
            total += 2 * change
            if total < sums[worst] and not (sums == total).any():
                sums[worst] = total
                for k in range(n):
                    pool[worst, k] = ranks[k]
                worst = sums.argmax()
    return total


def good_classes(n: int, *, seed: int = 0, effort: float = 1.0, keep: int = 64) -> list[Permutation]:
    """Return up to `keep` classes of low grid sum, lowest first, the best lattice's among them."""
    q = grid_kernel(n)
    if keep < 1 or not 0 <= effort < math.inf:
        raise TorusError("keep must be at least 1, and effort a finite number that is not negative")
    start = least_member(best_lattice(n))
    if n < 4:
        return [start]
    state = np.array([seed % 2**63], dtype=np.int64)
    sums = np.full(keep, 2**62, dtype=np.int64)
    pool = np.tile(np.array(start, dtype=np.int64), (keep, 1))
    moves = 2000 * n
    for _ in range(math.ceil(effort * min(1, n / 20) ** 6 * 5e9 / (n + 30) / moves)):
        _anneal(np.array(start), q, grid_sum(start), 3 * n**3, n**3 // 2, moves, state, sums, pool)
    others = {least_member(row) for row in pool} - {start}
    best = sorted(others, key=lambda ranks: (grid_sum(ranks), ranks))[: keep - 1]
    return sorted([start, *best], key=lambda ranks: (grid_sum(ranks), ranks))
