"""Tiles laid side by side."""

import numpy as np
import pytest

from torusqmc.heuristics.run import Run
from torusqmc.heuristics.starts.tilings import Tiling


@pytest.mark.parametrize("n", [11, 12, 13])
def test_laid_tiles_are_the_copies_but_for_the_points_dropped_or_added(n):
    laid = Tiling(columns=2, rows=3, size=2).laid(np.array([[0, 0.5], [0, 0.25]]), n, Run(0, 0))
    copies = {((i + x) / 2, (j + y) / 3) for i, j in np.ndindex(2, 3) for x, y in ((0, 0), (0.5, 0.25))}
    assert laid.shape == (2, n)
    assert len(copies & set(zip(*laid.tolist(), strict=True))) == min(n, 12)
