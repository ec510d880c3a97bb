"""What stands in for a polish where only classes matter: a name, the grid sum, and an estimated minimum."""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Ranks
from torusqmc.jit import kernel
from torusqmc.model.symmetry import Permutation


def least_image(ranks: Ranks) -> tuple[Ranks, int]:
    """Return `symmetry.least_member(ranks)`, and the number of an image that equals it."""
    least = np.full_like(ranks, len(ranks))
    return least, _lower_to_least(np.array([ranks, ranks.argsort()], dtype=np.int32), least)


@register_jitable
def image_parts(image: int) -> tuple[int, int, int, int]:
    """Return the axis that an image lists, the rank that it starts at, and its signs along and across."""
    return image & 1, image >> 3, (image & 2) - 1, (image >> 1 & 2) - 1


@kernel("i8(i4[:, ::1], i4[::1])")
def _lower_to_least(both: Ranks, least: Ranks) -> int:
    """Go through the images of a permutation and its inverse, leaving each at its first rank too high."""
    n, chosen = len(least), 0
    for image in range(8 * n):
        axis, start, direction, sign = image_parts(image)
        lower = False
        for k in range(n):
            rank = sign * (both[axis, (start + direction * k) % n] - both[axis, start]) % n
            if rank > least[k] and not lower:
                break
            lower |= rank < least[k]
            least[k] = rank
        if lower:
            chosen = image
    return chosen


@kernel("UniTuple(i8, 2)(i4[::1])")
def sum_and_estimate(ranks: Ranks) -> tuple[int, int]:
    """Return the grid sum and, on its scale, L − |g|²/(4Nμ) at μ = 1/6, with g = ∇E₂ at the grid set.

    That is the cell's minimum if E₂ is taken as linear. It only ranks classes.
    """
    n = len(ranks)
    total, squares = 0, 0.0
    for i in range(n):
        slope_x = slope_y = n * n * n  # 12N³·g, under 2⁴¹; the start cancels the term k = i
        for k in range(n):
            a, b = i - k, ranks[i] - ranks[k]
            a, b = a + n * (a < 0), b + n * (b < 0)
            in_x, in_y = 6 * a * (a - n) + n * n, 6 * b * (b - n) + n * n
            total += (in_x - 1) * (in_y - 1)
            slope_x += (2 * a - n) * in_y
            slope_y += (2 * b - n) * in_x
        squares += float(slope_x) * slope_x + float(slope_y) * slope_y
    return total, total - int(1.5 * squares / (n * n * n))


class GridClass(NamedTuple):
    """Classes sort by grid sum."""

    grid_sum: int
    estimate: int
    name: bytes  # the least member, packed

    def ranks(self) -> Ranks:
        """Return the least member as a new array."""
        return np.frombuffer(self.name, dtype=">u2").astype(np.int32)

    def permutation(self) -> Permutation:
        """Return the least member."""
        return tuple(self.ranks().tolist())


def class_of(ranks: Ranks) -> GridClass:
    """Return the class of a permutation."""
    least, _ = least_image(ranks)
    total, estimate = sum_and_estimate(least)
    return GridClass(total, estimate, least.astype(">u2").tobytes())
