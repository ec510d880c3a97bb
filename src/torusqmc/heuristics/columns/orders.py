"""Moves on an axis without levels. Given the order of the points, each one's best place has a formula.

So the search is over orders. The true energy is never above the price: a place that breaks its order only
lowers it, and a brake on each point's step pays for moving all of them at once.
"""

import numpy as np
from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.columns.products import (
    BEND,
    KINK,
    LINEAR,
    MOMENT,
    OWN,
    PRODUCT_SOURCES,
    SIGNED,
    SLOPE,
    SPARE,
    SQUARE,
    sum_by_side,
)
from torusqmc.heuristics.moves.random_compiled import MOST_TOLERATED, RANDOM_SOURCES, below, tolerance
from torusqmc.jit import kernel

_REACH, _LEAST = SPARE + 1, SPARE + 2  # rows of `sums`: 1/(2·SQUARE), and each point's least energy


@register_jitable
def _distance(sums: Floats, i: int, linear: float) -> float:
    """Return the |s| at which point i has the least energy, if this is its coefficient of s."""
    pull = abs(linear) - sums[KINK, i]
    if sums[SQUARE, i] <= 0:
        return 0.5 if 2 * pull > sums[SQUARE, i] else 0.0
    return float(min(max(pull * sums[_REACH, i], 0.0), 0.5))


@register_jitable
def _least(sums: Floats, axis: Floats, given: int, i: int, linear: float) -> float:
    if i < given:
        return float(linear * axis[i])
    u = _distance(sums, i, linear)
    return float(u * (u * sums[SQUARE, i] + sums[KINK, i] - abs(linear)))


@register_jitable
def _sort(order: Ints, axis: Floats) -> None:
    """Sort by insertion, since the order is nearly right."""
    for end in range(1, len(order)):
        for place in range(end, 0, -1):
            lower, upper = order[place - 1], order[place]
            if axis[lower] <= axis[upper]:
                break
            order[place - 1], order[place] = upper, lower


@kernel(
    "void(f8[:, ::1], f8[:, ::1], f8[::1], f8[::1], i8[::1], i8, i8, i8, f8, i8[::1])",
    *PRODUCT_SOURCES,
    *RANDOM_SOURCES,
)
def reorder(
    pairs: Floats,
    sums: Floats,
    axis: Floats,
    terms: Floats,
    order: Ints,
    given: int,
    window: int,
    rounds: int,
    heat: float,
    random: Ints,
) -> None:
    """Carry points past up to `window` others, and then place them all."""
    n, slope = len(pairs), 2 * terms[SLOPE]
    sum_by_side(pairs, sums, order)
    linear, least = sums[LINEAR], sums[_LEAST]
    for point in range(n):
        brake = 2 * terms[BEND] * sums[OWN, point]
        linear[point] += slope * sums[SIGNED, point] - 4 * terms[BEND] * sums[MOMENT, point]
        linear[point] -= 2 * brake * axis[point]
        sums[SQUARE, point] += brake
        sums[_REACH, point] = 0.5 / sums[SQUARE, point]
        least[point] = _least(sums, axis, given, point, linear[point])
    for _ in range(rounds * n):
        start, way = below(random, n), 2 * below(random, 2) - 1
        i, push = np.uintp(order[start]), 2 * way * slope
        room = min(window, start if way < 0 else n - 1 - start)
        own, others, chosen, score = linear[i], -least[i], 0, -heat * tolerance(random)
        for steps in range(1, room + 1):
            k = np.uintp(order[np.uintp(start + way * steps)])
            own += push * pairs[i, k]
            others += _least(sums, axis, given, k, linear[k] - push * pairs[i, k]) - least[k]
            change = others + _least(sums, axis, given, i, own)
            if change < MOST_TOLERATED * heat:
                noisy = change - heat * tolerance(random)
                if noisy < score:
                    chosen, score = steps, noisy
        for passed in range(chosen):
            place = start + way * passed
            order[place] = order[place + way]
            k = np.uintp(order[place])
            linear[i], linear[k] = linear[i] + push * pairs[i, k], linear[k] - push * pairs[i, k]
            least[k] = _least(sums, axis, given, k, linear[k])
        order[start + way * chosen], least[i] = i, _least(sums, axis, given, i, linear[i])
    for point in range(given, n):
        axis[point] = _distance(sums, point, linear[point]) * (-1 if linear[point] > 0 else 1)
    _sort(order, axis)
