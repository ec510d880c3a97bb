"""Copies of a set side by side, of which every tiling is made."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


def side_by_side(points: NDArray[Any], copies: Sequence[int], period: int) -> NDArray[Any]:
    """Repeat a set, a row for each axis, `copies[l]` times along axis l. Earlier axes vary faster."""
    for axis, count in enumerate(copies):
        points = np.tile(points, count)
        points[axis] += period * np.arange(count).repeat(points.shape[1] // count)
    return points
