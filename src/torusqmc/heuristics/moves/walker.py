"""A set that is annealed in stretches under its symmetries, and the best polished set that it has led to."""

import numpy as np

from torusqmc.heuristics.moves.walker_compiled import (
    CELL,
    COUNTS,
    CURRENT,
    FIXER,
    LEAST,
    LEVEL,
    LOWEST,
    ORBIT,
    POINT,
    SIZE,
    SLOT,
    anneal,
)
from torusqmc.heuristics.polish.landscape import Design, Landscape
from torusqmc.heuristics.starts.symmetries import Start


class Walker:
    """The state of walker_compiled.py. The values on each axis stay those of the start.

    `rates` are the shares of uphill moves that pass at the two ends of a cooling.
    """

    def __init__(self, landscape: Landscape, start: Start, rates: tuple[float, float]) -> None:
        n, width, dimension = landscape.n, landscape.width, landscape.dimension
        self.landscape, self.start, self.rates = landscape, start, rates
        self.best, self.repeats = Design(np.inf, start.points), 0
        slots = (width * np.arange(dimension)[:, None] + np.arange(n)).ravel()
        self._images = np.zeros((dimension * width, len(start.images)), dtype=np.int64)
        self._images[slots] = slots[start.images.T]
        least_points = (start.images[:, :n] % n).min(axis=0)
        _, orbits, sizes = np.unique(least_points, return_inverse=True, return_counts=True)
        self.orbit_count = len(sizes)
        ranking = (start.points.argsort(axis=1, kind="stable") + n * np.arange(dimension)[:, None]).ravel()
        tables = self._tables = np.zeros((7, dimension * width), dtype=np.int64)
        tables[POINT, slots] = slots % width
        tables[LEAST, slots] = start.images.min(axis=0)
        # One symmetry at most fixes a slot, beside the identity.
        tables[FIXER, slots] = np.arange(len(start.images)) @ (start.images == start.images[0])
        tables[ORBIT, :n], tables[SIZE, :n] = orbits, sizes[orbits]
        tables[SLOT, : len(slots)] = slots[ranking]
        tables[CELL, slots[ranking]] = np.arange(len(slots))
        self._values = np.zeros((3, dimension * width))
        self._values[CURRENT, slots] = start.points.ravel()
        self._values[LEVEL, : len(slots)] = start.points.ravel()[ranking]
        self._heats = np.zeros(dimension)
        # In few dimensions a good set is rigid, and only near ranks can swap.
        self._reach = min(n // 2, round(8 * len(start.images) * n ** (1 - 2 / dimension)))
        self.move_work = 60 + 10 * len(start.images) + width * (3 * dimension + 2) // 6
        self.sweep_work = self.orbit_count * dimension * self.move_work
        landscape.run.spend(80_000 + 100 * len(slots) + 15 * start.images.size)

    def annealed(self, work: int, begin: float, end: float) -> Design:
        """Walk on from the share `begin` of a cooling to the share `end`, and return the lowest set met."""
        landscape, (hot, cold), moves = self.landscape, self.rates, 8 + work // self.move_work
        n, shape = landscape.n, (landscape.dimension, landscape.width)
        rows = np.zeros((4, landscape.width))
        rows[COUNTS, :n] = 2
        energy, made = anneal(
            self._values[CURRENT].reshape(shape),
            n,
            landscape.factors,
            self._images,
            self._tables,
            self._values,
            rows,
            np.zeros((self.orbit_count, self.orbit_count)),
            self._heats,
            hot + (cold - hot) * begin,
            hot + (cold - hot) * end,
            landscape.noise,
            self._reach,
            moves,
            landscape.run.random,
        )
        landscape.run.spend(20_000 + (moves + self.orbit_count) * self.move_work + made * n * (8 + shape[0]))
        return Design(energy, self._values[LOWEST].reshape(shape)[:, :n].copy())
