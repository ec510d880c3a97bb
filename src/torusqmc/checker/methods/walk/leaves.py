"""What the `replay` check does with the walk's leaves: the screen (Lemma 8) and least members, compiled.

A leaf is a row of N bytes. Unsigned indices spare Numba a test of the sign.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numba import boolean, int32, int64, uint8, uint64

from ...compiler import helper, kernel
from .grid_sums import q_table, slope_table

# The rows of the table from which a permutation's 8N images are read.
ITSELF = 0
REVERSED = 1
INVERSE = 2
INVERSE_REVERSED = 3
ROWS = 4


@dataclass(frozen=True)
class LeafScreen:
    """The integers of Lemma 8."""

    weight: int  # w
    level: int  # ⌈144N⁴θ₀ − N²⌉
    q: np.ndarray
    slope: np.ndarray


def leaf_screen_of(n: int, level: Fraction, weight: int) -> LeafScreen:
    """Return the integers of Lemma 8, for the level θ₀."""
    scaled_level = math.ceil(144 * n**4 * level - n * n)
    return LeafScreen(weight=weight, level=scaled_level, q=q_table(n), slope=slope_table(n))


def passing_leaves(leaves: np.ndarray, screen: LeafScreen) -> np.ndarray:
    """Lemma 8: return the leaves that the screen does not drop."""
    grid_sums, squares = screen_sums(leaves, screen.q, screen.slope)
    dropped = screen.weight * (grid_sums - screen.level) > squares
    return leaves[~dropped]


def screen_sums(leaves: np.ndarray, q: np.ndarray, slope: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return S and Σ (Gᵢ² + G′ᵢ²) of Lemma 8 for each leaf."""
    grid_sums = np.zeros(len(leaves), np.int64)
    squares = np.zeros(len(leaves), np.int64)
    add_screen_sums(leaves, q, slope, grid_sums, squares)
    return grid_sums, squares


def has_lower_image(leaves: np.ndarray) -> np.ndarray:
    """Say for each leaf whether it is not the least member of its class."""
    answers = np.zeros(len(leaves), np.bool_)
    mark_lower_images(leaves, empty_rows(leaves.shape[1]), answers)
    return answers


def least_members(leaves: np.ndarray) -> np.ndarray:
    """Return the least member of each leaf's class."""
    members = leaves.copy()
    replace_by_least(members, empty_rows(leaves.shape[1]))
    return members


def empty_rows(n: int) -> np.ndarray:
    """Return room for `fill_rows`, since kernels do not allocate."""
    return np.zeros((ROWS, 2 * n), np.int32)


@kernel(uint8[:, ::1], int64[:, ::1], int64[:, ::1], int64[::1], int64[::1])
def add_screen_sums(
    leaves: np.ndarray, q: np.ndarray, slope: np.ndarray, grid_sums: np.ndarray, squares: np.ndarray
) -> None:
    """Lemma 8: add each leaf's S to `grid_sums`, and its Σ (Gᵢ² + G′ᵢ²) to `squares`."""
    n = leaves.shape[1]
    for k in range(len(leaves)):
        sigma = leaves[k]
        for i in range(n):
            row_sum = 0
            g = 0
            g_prime = 0
            for j in range(n):
                row_sum += q[i, j] * q[sigma[i], sigma[j]]
                g += slope[i, j] * q[sigma[i], sigma[j]]
                g_prime += slope[sigma[i], sigma[j]] * q[i, j]
            grid_sums[k] += row_sum
            squares[k] += g * g + g_prime * g_prime


@helper
def fill_rows(sigma: np.ndarray, rows: np.ndarray) -> None:
    """Write σ, its inverse and their reversals. Each stands twice over, so that a shift needs no mod N."""
    n = len(sigma)
    for lap in (0, n):
        for i in range(n):
            b = sigma[i]
            rows[ITSELF, uint64(lap + i)] = b
            rows[REVERSED, uint64(lap + n - 1 - i)] = b
            rows[INVERSE, uint64(lap + b)] = i
            rows[INVERSE_REVERSED, uint64(lap + n - 1 - b)] = i


@helper
def image_value(row: np.ndarray, sign: int, shift: int, i: int, n: int) -> int:
    """Return value i of an image: the row is shifted, its first value subtracted, and all perhaps negated."""
    value = sign * (row[uint64(shift + i)] - row[uint64(shift)])
    return value + n if value < 0 else value


@helper
def image_is_lower(row: np.ndarray, sign: int, shift: int, sigma: np.ndarray) -> bool:
    """Say whether an image comes before σ in lexicographic order. Both start with 0."""
    n = len(sigma)
    for i in range(1, n):
        value = image_value(row, sign, shift, i, n)
        if value != sigma[uint64(i)]:
            return value < sigma[uint64(i)]
    return False


@helper
def any_image_is_lower(rows: np.ndarray, sigma: np.ndarray) -> bool:
    """Say whether one of the 8N images comes before σ."""
    for shift in range(len(sigma)):
        for row in range(ROWS):
            for sign in (1, -1):
                if image_is_lower(rows[row], sign, shift, sigma):
                    return True
    return False


@kernel(uint8[:, ::1], int32[:, ::1], boolean[::1])
def mark_lower_images(leaves: np.ndarray, rows: np.ndarray, answers: np.ndarray) -> None:
    """`replay`, for `exhaustive`: say in `answers` which leaves are not their own least member."""
    for k in range(len(leaves)):
        fill_rows(leaves[k], rows)
        answers[k] = any_image_is_lower(rows, leaves[k])


@kernel(uint8[:, ::1], int32[:, ::1])
def replace_by_least(leaves: np.ndarray, rows: np.ndarray) -> None:
    """`replay`: overwrite each leaf with the least of its 8N images."""
    n = leaves.shape[1]
    for k in range(len(leaves)):
        least = leaves[k]
        fill_rows(least, rows)
        for shift in range(n):
            for row in range(ROWS):
                for sign in (1, -1):
                    if image_is_lower(rows[row], sign, shift, least):
                        for i in range(n):
                            least[i] = image_value(rows[row], sign, shift, i, n)
