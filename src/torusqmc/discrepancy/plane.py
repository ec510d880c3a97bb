"""Exact kernel sums over all ordered pairs, on one axis or two, in O(N log N).

Coordinates are integers in [0, Q]. For a difference s of two of them, 12Q²·k(s/Q) = 6(s² − Q|s|) + Q².
Sorting fixes the sign of s, and what is left is a polynomial, which prefix sums add up.
"""

from fractions import Fraction
from math import comb

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import Integers, Numerators
from torusqmc.model.kernel import kernel_coefficients

# Sums of limbs stay under 9·MAX_POINTS·2³² < 2⁵⁷, so they fit int64.
LIMB_BITS = 32


def axis_mean(numerators: Numerators, denominator: int, smoothness: int = 1) -> Fraction:
    """Return the mean of k_r(xᵢ − xⱼ)."""
    x, n = np.sort(numerators).astype(object), len(numerators)
    if smoothness > 1:
        constant, *higher = kernel_coefficients(smoothness)
        sums = (each * _distance_powers(x, m) / denominator**m for m, each in enumerate(higher, 1) if each)
        return constant + sum(sums, Fraction(0)) / (n * n)
    squares = 2 * (n * (x @ x) - x.sum() ** 2)
    distances = 2 * (x @ np.arange(1 - n, n, 2).astype(object))
    return Fraction(squares - denominator * distances, 2 * (n * denominator) ** 2) + Fraction(1, 12)


def _distance_powers(x: Integers, power: int) -> int:
    """Return Σ |xᵢ − xⱼ|^power for ascending x."""
    return 2 * sum(comb(power, a) * (x**a @ np.cumsum((-x) ** (power - a))) for a in range(power + 1))


def product_mean(numerators: Numerators, denominator: int, axis_means: Fraction) -> Fraction:
    """Return the mean of k(xᵢ − xⱼ)·k(yᵢ − yⱼ), given the sum of the two axes' `axis_mean`."""
    # Python's integers are made after each sort, so that they lie in memory in the order of use.
    points = numerators[np.argsort(numerators[:, 0])]
    by_y = np.argsort(points[:, 1])
    mixed = _distance_times_square(*(points[by_y, axis].astype(object) for axis in (1, 0)))
    x, y = (points[:, axis].astype(object) for axis in (0, 1))
    mixed += _distance_times_square(x, y)
    total = _square_times_square(x, y) - denominator * mixed
    total += denominator**2 * _distance_times_distance(x, y, by_y)
    return Fraction(total, 4 * len(x) ** 2 * denominator**4) + axis_means / 12 - Fraction(1, 144)


def _square_times_square(x: Integers, y: Integers) -> int:
    """Return Σ (xᵢ − xⱼ)²(yᵢ − yⱼ)²."""
    xy = x * y
    crossed = (xy @ x) * y.sum() + (xy @ y) * x.sum()
    return 2 * len(x) * (xy @ xy) - 4 * crossed + 2 * (x @ x) * (y @ y) + 4 * xy.sum() ** 2


def _distance_times_square(x: Integers, y: Integers) -> int:
    """Return Σ |xᵢ − xⱼ|(yᵢ − yⱼ)² for ascending x."""
    counts = np.arange(1 - len(x), len(x), 2).astype(object)
    distances = x * counts - _before_less_after(x)  # Σⱼ |xᵢ − xⱼ|
    return 2 * ((y * y) @ distances) - 4 * ((x * y) @ _before_less_after(y))


def _before_less_after(weights: Integers) -> Integers:
    running = np.cumsum(weights)
    return 2 * running - weights - running[-1]


def _distance_times_distance(x: Integers, y: Integers, by_y: NDArray[np.intp]) -> int:
    """Return Σ |xᵢ − xⱼ||yᵢ − yⱼ| = 2 Σ xᵢ·cᵢⱼ·(yᵢ − yⱼ) for ascending x; cᵢⱼ is the signs' product."""
    ranks = np.argsort(by_y)
    counts, *limb_sums = _concordant_sums(ranks, by_y, np.vstack([np.ones_like(ranks), _limbs(y)]))
    total = (x * y) @ counts.astype(object)
    for place, sums in enumerate(limb_sums):
        total -= (x @ sums.astype(object)) << (place * LIMB_BITS)
    return 2 * total


def _concordant_sums(
    ranks: NDArray[np.intp], by_rank: NDArray[np.intp], weights: NDArray[np.int64]
) -> NDArray[np.int64]:
    """Return Σⱼ sgn(i − j)·sgn(rankᵢ − rankⱼ)·wⱼ for each i and each row w of weights."""
    left = np.cumsum(weights, axis=1) - weights
    below = np.cumsum(weights[:, by_rank], axis=1)[:, ranks] - weights
    others = weights.sum(axis=1, keepdims=True) - weights
    return 4 * _left_and_below(ranks, weights) - 2 * left - 2 * below + others


def _left_and_below(ranks: NDArray[np.intp], weights: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return Σ wⱼ over j < i with rankⱼ < rankᵢ. A pair counts at the top bit in which its ranks differ."""
    sums = np.zeros_like(weights)
    current = ranks
    for bit in reversed(range((len(ranks) - 1).bit_length())):
        # Points that share the higher bits stand together, in their first order, from `group_start` on.
        group_start = current >> (bit + 1) << (bit + 1)
        is_upper = (current >> bit) & 1
        lower = weights * (1 - is_upper)
        before = np.cumsum(lower, axis=1) - lower
        sums += (before - before.take(group_start, axis=1)) * is_upper
        split = np.argsort(current >> bit, kind="stable")
        current, weights, sums = current[split], weights.take(split, axis=1), sums.take(split, axis=1)
    return sums[:, ranks]


def _limbs(values: Integers) -> NDArray[np.int64]:
    """Return the digits in base 2³², a row for each place, the lowest first."""
    bits = max(1, values.max().bit_length())
    whole = values.astype(np.int64) if bits < 64 else values
    return np.array([(whole >> shift) & (2**LIMB_BITS - 1) for shift in range(0, bits, LIMB_BITS)], np.int64)
