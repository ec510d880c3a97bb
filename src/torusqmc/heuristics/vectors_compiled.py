"""A sum of products, for compiled code. Its order is fixed, so every processor gets the same float."""

from pathlib import Path

from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Floats

DOT_SOURCES = (Path(__file__),)  # what a caller inlines


@register_jitable
def dot(left: Floats, right: Floats) -> float:
    """Four sums run side by side, since each addition must wait for the one before."""
    first = second = third = fourth = 0.0
    fours = len(left) // 4
    for j in range(fours):
        first += left[4 * j] * right[4 * j]
        second += left[4 * j + 1] * right[4 * j + 1]
        third += left[4 * j + 2] * right[4 * j + 2]
        fourth += left[4 * j + 3] * right[4 * j + 3]
    for j in range(4 * fours, len(left)):
        first += left[j] * right[j]
    return (first + second) + (third + fourth)
