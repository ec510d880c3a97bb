"""The products of the kernel over all axes but the one that is open, and their sums.

The energy is N² times the squared error, less its constant. With the other axes fixed it is a sum of
`pairs[i, k]`·K(xᵢ, xₖ), and of terms in one xᵢ. The diagonal of `pairs` and its columns past N are zero.
Every sum runs down a column, so a result does not depend on the width of the processor's vectors.
"""

from pathlib import Path

from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.jit import kernel

PRODUCT_SOURCES = (Path(__file__),)  # what a caller inlines
ALONE, SLOPE, BEND, MEAN = 0, 4, 5, 6  # in an axis's `terms`, which lists the numbers of its AxisKernel
# The rows of `sums`, with an entry for each point.
OWN, MEANS = 0, 1  # the other axes' products of K(x, x) and of the mean
TOTAL, MOMENT, SIGNED = (
    2,
    3,
    4,
)  # its pairs, weighed by 1, by the other's x, and by ±1 if that is below or above
LINEAR, KINK, SQUARE = 5, 6, 7  # its energy in s, |s| and s², but for SIGNED and MOMENT; s is x − 1/2
SPARE, SUM_ROWS = 8, 11
LEAST_FACTOR = 1e-9  # a factor of 0 could not be divided out again


@register_jitable
def _curve(terms: Floats, start: int, s: float) -> float:
    return float(terms[start] + terms[start + 2] * abs(s) + s * (terms[start + 1] + s * terms[start + 3]))


@register_jitable
def _factor(value: float) -> float:
    return value if abs(value) > LEAST_FACTOR else LEAST_FACTOR


@kernel("void(f8[:, ::1], f8[:, ::1], f8[::1], f8[::1], f8[::1], f8[::1])")
def turn(
    pairs: Floats, sums: Floats, closing: Floats, its_terms: Floats, opening: Floats, terms: Floats
) -> None:
    """Multiply the products by the factors of one axis, and divide them by those of the next.

    An axis holds s for each point. Each point's share of the energy is left in SPARE.
    """
    n, width = pairs.shape
    before, alone, next_alone = sums[SPARE], sums[SPARE + 1], sums[SPARE + 2]
    total, moment = sums[TOTAL], sums[MOMENT]
    for k in range(width):
        alone[k], next_alone[k] = _curve(its_terms, ALONE, closing[k]), _curve(terms, ALONE, opening[k])
        own = sums[OWN, k] * _factor(2 * alone[k])
        mean = sums[MEANS, k] * _factor(_curve(its_terms, MEAN, closing[k]))
        before[k] = own - 2 * n * mean
        sums[OWN, k] = own / _factor(2 * next_alone[k])
        sums[MEANS, k] = mean / _factor(_curve(terms, MEAN, opening[k]))
        total[k] = moment[k] = 0.0
    slope, bend, next_slope, next_bend = its_terms[SLOPE], its_terms[BEND], terms[SLOPE], terms[BEND]
    for i in range(n):
        s, next_s, own, next_own = closing[i], opening[i], alone[i], next_alone[i]
        for k in range(width):
            t = abs(closing[k] - s)
            pairs[i, k] = whole = pairs[i, k] * _factor(own + alone[k] + t * (slope + bend * t))
            before[k] += whole
        for k in range(width):
            t = abs(opening[k] - next_s)
            pairs[i, k] = part = pairs[i, k] / _factor(
                next_own + next_alone[k] + t * (next_slope + next_bend * t)
            )
            total[k] += part
            moment[k] += part * next_s
    for k in range(width):
        both, mean = 2 * (total[k] + sums[OWN, k]), 2 * n * sums[MEANS, k]
        sums[LINEAR, k] = both * terms[ALONE + 1] - mean * terms[MEAN + 1]
        sums[KINK, k] = both * terms[ALONE + 2] - mean * terms[MEAN + 2]
        sums[SQUARE, k] = both * terms[ALONE + 3] - mean * terms[MEAN + 3] + 2 * next_bend * total[k]


@register_jitable
def sum_by_side(pairs: Floats, sums: Floats, order: Ints) -> None:
    """Set SIGNED, for the points in this order."""
    below = sums[SPARE]
    below[:] = 0.0
    for i in order:
        sums[SIGNED, i] = 2 * below[i] - sums[TOTAL, i]
        for k in range(len(below)):
            below[k] += pairs[i, k]


@register_jitable
def change_alone(sums: Floats, i: int, old: float, new: float) -> float:
    """Return the change in LINEAR, KINK and SQUARE if point i moves."""
    smooth = (new - old) * (sums[LINEAR, i] + (new + old) * sums[SQUARE, i])
    return float(smooth + (abs(new) - abs(old)) * sums[KINK, i])
