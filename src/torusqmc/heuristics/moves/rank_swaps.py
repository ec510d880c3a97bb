"""Swaps of near ranks, and Metropolis annealing over them, in integers.

For N ≤ 1024 a change of the grid sum is under 2⁶¹, as grid sums are under 2⁶⁰ (model/limits.py).
"""

from collections.abc import Iterator

import numpy as np
from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Ints, Ranks
from torusqmc.heuristics.moves.random_compiled import RANDOM_SOURCES, below
from torusqmc.heuristics.random_numbers import EXPONENTIAL
from torusqmc.jit import kernel

Heat = tuple[float, float]  # the first and the last temperature, in units of N³ of grid sum

REACH = 4  # the farthest rank that a swap reaches
COOLING_STEPS = 64
_NEIGHBOURS = 16


def sweep_work(n: int) -> int:
    """Return the work of a sweep, which is N moves."""
    return n * (30 + 3 * n // 4)


@register_jitable
def _arch(difference: int, n: int) -> np.int32:
    """Return (q(difference) − q(0))/6. The casts keep the callers' loops in 32-bit vector lanes."""
    distance = np.int32(abs(np.int32(difference)))
    return np.int32(distance * np.int32(distance - n))


@kernel("i8(i4[::1], i8, i8)")
def swap_change(ranks: Ranks, a: int, b: int) -> int:
    """Return what swapping the ranks of two different points adds to the grid sum."""
    n, u, v = len(ranks), ranks[a], ranks[b]
    change = 2 * np.int64(_arch(a - b, n)) * _arch(u - v, n)  # cancels the terms k = a and k = b
    for k in range(n):
        in_x = np.int32(_arch(a - k, n) - _arch(b - k, n))
        in_y = np.int32(_arch(v - ranks[k], n) - _arch(u - ranks[k], n))
        change += np.int64(in_x) * np.int64(in_y)
    return int(72 * change)


@register_jitable
def _swap(ranks: Ranks, points: Ranks, a: int, b: int) -> None:
    ranks[a], ranks[b] = ranks[b], ranks[a]
    points[ranks[a]], points[ranks[b]] = a, b


def anneal(best: Ranks, heat: Heat, moves: int, random: Ints, twin: Ranks | None = None) -> int:
    """Cool a permutation, leave the lowest one met in `best`, and return its change of the grid sum.

    Each swap is made on the two points' twins too, which keeps a symmetry that sends point i to point
    `twin[i]`. Without twins the moves are free.
    """
    n = len(best)
    hot, cold = (int(temperature * n**3) for temperature in heat)
    twin = np.arange(n, dtype=np.int32) if twin is None else twin
    return int(_anneal(best, best.copy(), best.argsort().astype(np.int32), twin, hot, cold, moves, random))


@kernel("i8(i4[::1], i4[::1], i4[::1], i4[::1], i8, i8, i8, i8[::1])", *RANDOM_SOURCES)
def _anneal(
    best: Ranks, ranks: Ranks, points: Ranks, twin: Ranks, hot: int, cold: int, moves: int, random: Ints
) -> int:
    """Its arrays are made by the caller, since compiling an allocation is slow."""
    n = len(best)
    reach = REACH if n > REACH else n - 1
    total = lowest = 0
    for step in range(COOLING_STEPS):
        heat = (hot + (cold - hot) * step // COOLING_STEPS) >> 8
        for _ in range((moves + step) // COOLING_STEPS):
            a = below(random, n)
            b = a + 1 + below(random, 1 + below(random, reach))
            if b >= n:
                b -= n
            if below(random, 2):
                a, b = points[a], points[b]
            if (twin[a] == a) != (twin[b] == b):
                continue
            paired = twin[a] != a and twin[a] != b
            allowed = heat * EXPONENTIAL[below(random, len(EXPONENTIAL))]
            change = swap_change(ranks, a, b)
            if change > allowed:  # a twin swap costs about as much as the first, so it is not tried
                continue
            _swap(ranks, points, a, b)
            if paired:
                change += swap_change(ranks, twin[a], twin[b])
                if change > 2 * allowed:
                    _swap(ranks, points, a, b)
                    continue
                _swap(ranks, points, twin[a], twin[b])
            total += change
            if total < lowest:
                lowest = total
                for k in range(n):
                    best[k] = ranks[k]
    return lowest


def near_swaps(ranks: Ranks) -> Ints:
    """Return a row (change, a, b) for each swap of two points at most two ranks apart in x or in y."""
    n = len(ranks)
    orders = (list(range(n)), ranks.argsort().tolist())
    pairs = [
        (order[rank], order[(rank + step) % n]) for rank in range(n) for order in orders for step in (1, 2)
    ]
    return np.array([(swap_change(ranks, a, b), a, b) for a, b in pairs], dtype=np.int64)


def cheapest_swaps(ranks: Ranks) -> Iterator[Ranks]:
    """Yield the permutations that the cheapest swaps of near ranks give."""
    swaps = near_swaps(ranks)
    # Swaps that a symmetry relates tie and give one class, so one stands for each change.
    _, cheapest = np.unique(swaps[:, 0], return_index=True)
    for _, a, b in swaps[cheapest[:_NEIGHBOURS]]:
        swapped = ranks.copy()
        swapped[a], swapped[b] = ranks[b], ranks[a]
        yield swapped
