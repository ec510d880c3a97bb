"""Starts for a large γ: copies of a smaller set, side by side, which repeat its coordinates.

With a columns and b rows of tiles, E₂ is that of one tile, and X and Y are b² and a² times the tile's. So
tiling trades the one-dimensional terms, which weigh μ, for the lower E₂ of fewer points.
"""

from math import log
from typing import NamedTuple

import numpy as np

from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.lattices.copies import side_by_side
from torusqmc.heuristics.run import Run

_SLACK = 0.012  # by how much a tiling's estimate may pass the best and still be tried


class Tiling(NamedTuple):
    """Tiles of `size` points each. They may hold a few points more or fewer than are wanted."""

    columns: int
    rows: int
    size: int

    def tile_mu(self, mu: float) -> float:
        """Return the μ at which to search for a tile, the mean of what its two axes weigh."""
        return mu * (self.columns**2 + self.rows**2) / 2

    def estimate(self, n: int, mu: float) -> float:
        """Return the energy with a tile as good as a Fibonacci lattice, and a point's own term a defect."""
        defects = abs(n - self.columns * self.rows * self.size)
        return 1 / 144 + 0.0155 * log(self.size) + (self.tile_mu(mu) - mu) / 6 + defects * (1 / 144 + mu / 6)

    def laid(self, tile: Floats, n: int, run: Run) -> Floats:
        """Return N points: the tiles, with points dropped or added at random."""
        points = side_by_side(tile[::-1], (self.rows, self.columns), 1)[::-1] / [[self.columns], [self.rows]]
        return np.hstack([points[:, run.order(points.shape[1])], run.uniform(2, n)])[:, :n].copy()


def good_tilings(n: int, mu: float, count: int) -> list[Tiling]:
    """Return up to `count` tilings that may beat an untiled set, the most promising first."""
    tilings = {
        Tiling(columns, rows, size)
        for rows in range(1, n + 1)
        for columns in range(1, min(rows, n // rows + 1) + 1)
        for size in (n // (columns * rows), -(-n // (columns * rows)))
        if size > 0
    }
    ranked = sorted((tiling.estimate(n, mu), tiling) for tiling in tilings)
    return [tiling for value, tiling in ranked if tiling.size < n and value < ranked[0][0] + _SLACK][:count]
