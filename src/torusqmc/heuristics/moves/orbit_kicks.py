"""The kick between two polishes of a set that has a group of symmetries."""

import numpy as np

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.run import Run


def kicked(points: Floats, images: Ints, run: Run) -> Floats:
    """Swap near coordinates under the symmetries, or else move one point or shake all."""
    (dimension, n), moved = points.shape, points.copy()
    kind = run.below(8)
    run.spend(15_000)
    if kind == 0:
        return moved + (run.uniform(dimension, n) - 0.5) * (1 + run.below(3)) / n
    if kind == 1 and len(images) == 1:
        moved[:, run.below(n)] = [row[run.below(n)] + run.below(2) / (2 * n) for row in points]
        return moved
    slots = moved.reshape(-1)
    for _ in range(1 + run.below(2)):
        axis, rank = run.below(dimension), run.below(n)
        order = axis * n + np.argsort(moved[axis], kind="stable")
        other = (rank + 1 + run.below(1 + run.below(4))) % n
        left, right = images[:, order[rank]], images[:, order[other]]
        slots[right], slots[left] = slots[left], slots[right]
    return moved
