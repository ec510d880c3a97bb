"""Swaps on an axis with levels. The price of a swap needs only the points between the two."""

import numpy as np

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.columns.products import (
    BEND,
    MOMENT,
    PRODUCT_SOURCES,
    SIGNED,
    SLOPE,
    change_alone,
    sum_by_side,
)
from torusqmc.heuristics.moves.random_compiled import RANDOM_SOURCES, below, tolerance
from torusqmc.jit import kernel


@kernel(
    "void(f8[:, ::1], f8[:, ::1], f8[::1], f8[::1], i8[::1], i8, i8, i8, f8, i8[::1])",
    *PRODUCT_SOURCES,
    *RANDOM_SOURCES,
)
def swap_nearby(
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
    """Try each point with those up to `window` places above it."""
    (n, width), slope, bend = pairs.shape, 2 * terms[SLOPE], 4 * terms[BEND]
    sum_by_side(pairs, sums, order)
    signed, moment = sums[SIGNED], sums[MOMENT]
    for _ in range(rounds):
        for low in range(n - 1):
            high = low + 1 + below(random, 1 + below(random, window))
            if high >= n:
                continue
            i, j = np.uintp(order[low]), np.uintp(order[high])
            x, y = axis[i], axis[j]
            if x == y or min(i, j) < given:
                continue
            pair, step, crossing = pairs[i, j], y - x, 0.0
            for place in range(np.uintp(low + 1), np.uintp(high)):
                k = np.uintp(order[place])
                crossing += pairs[i, k] * (y - axis[k]) + pairs[j, k] * (axis[k] - x)
            change = change_alone(sums, i, x, y) + change_alone(sums, j, y, x)
            change += slope * (step * (signed[i] - signed[j] + 2 * pair) + 2 * crossing)
            change += bend * step * (pair * step - moment[i] + moment[j])
            if change < heat * tolerance(random):
                rise, fall = pair, pair
                for place in range(np.uintp(low + 1), np.uintp(high)):
                    k = np.uintp(order[place])
                    signed[k] += 2 * (pairs[j, k] - pairs[i, k])
                    rise, fall = rise + pairs[i, k], fall + pairs[j, k]
                signed[i], signed[j] = signed[i] + 2 * rise, signed[j] - 2 * fall
                if bend:
                    for other in range(width):
                        moment[other] += step * (pairs[i, other] - pairs[j, other])
                axis[i], axis[j], order[low], order[high] = y, x, j, i
