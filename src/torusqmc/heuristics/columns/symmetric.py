"""Random balanced designs that a symmetry of the measure maps onto themselves. Many of the best are such."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from torusqmc.heuristics.arrays import Ints
from torusqmc.heuristics.run import Run

_ORDERS = 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7, 8, 9, 10


class Symmetry(NamedTuple):
    """A run's level on an axis is the next run's on the next axis, counted from the top if it mirrors."""

    order: int
    images: Ints  # the next axis of each axis, whether it mirrors, and the next run of each run
    leading: Ints  # one axis of each cycle
    still: NDArray[np.bool_]  # by axis and run: a part of the symmetry maps the coordinate onto itself

    @classmethod
    def none(cls, n: int, dimension: int) -> "Symmetry":
        images = np.tile(np.arange(max(n, dimension)), (3, 1))
        images[1] = 0
        return cls(1, images, np.arange(dimension), np.zeros((dimension, n), dtype=bool))


def symmetric_design(
    n: int, dimension: int, q: int, can_mirror: bool, run: Run
) -> tuple[Symmetry, Ints] | None:
    """Draw a cyclic symmetry and the levels of a design that has it, unless the draw allows none."""
    order = run.choice(_ORDERS)
    moved = (n // order - (run.below(4) == 0)) * order
    if 4 * moved < 3 * n or not moved:
        return None
    _, images, _, still = Symmetry.none(n, dimension)
    next_run = images[2, :n]
    next_run[:moved] = np.roll(np.arange(moved).reshape(-1, order), -1, axis=1).ravel()
    levels, leading, first = np.empty((dimension, n), dtype=np.int64), [], 0
    while first < dimension:
        lengths = [size for size in range(1, min(order, dimension - first) + 1) if order % size == 0]
        length = lengths[-1] if run.below(4) else run.choice(lengths)
        mirrors = can_mirror and order // length % 2 == 0 and run.below(3) > 0
        orbits = (
            np.arange(moved)
            .reshape(-1, order // length, length)
            .transpose(0, 2, 1)
            .reshape(-1, order // length)
        )
        if (column := _column(n, q, orbits, mirrors, run)) is None:
            return None
        for axis in range(first, first + length):
            levels[axis], images[0, axis], still[axis, moved:] = column, axis + 1, length < order
            column = column[next_run.argsort()]
        images[:2, first + length - 1] = first, mirrors
        leading.append(first)
        first += length
    return Symmetry(order, images, np.array(leading), still), levels


def _column(n: int, q: int, orbits: Ints, mirrors: bool, run: Run) -> Ints | None:
    """Return balanced levels that are equal along each orbit, or mirrored at each step."""
    size = orbits.shape[1]
    steps = np.arange(size) % 2 * mirrors
    room = np.full(q, n // q)
    patterns: list[Ints] = []
    for level in run.order(q).tolist() * (n // q):
        pattern = np.where(steps, q - 1 - level, level)
        if len(patterns) < len(orbits) and ((left := room - np.bincount(pattern, minlength=q)) >= 0).all():
            room = left
            patterns.append(pattern)
    rest = np.repeat(np.arange(q), room)
    if len(patterns) < len(orbits) or (mirrors and (2 * rest != q - 1).any()):
        return None
    column = np.empty(n, dtype=np.int64)
    column[orbits[run.order(len(orbits))]] = patterns
    column[orbits.size :] = rest[run.order(len(rest))] if len(rest) else rest
    return column
