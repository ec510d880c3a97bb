"""One design problem in floating point: its arrays, the anneal, and the way back to rationals."""

from collections.abc import Callable, Sequence
from math import lcm, prod
from statistics import fmean
from typing import NamedTuple

import numpy as np

from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.columns.products import SUM_ROWS
from torusqmc.heuristics.columns.sweeps import sweep
from torusqmc.heuristics.run import Run
from torusqmc.model.design import Design
from torusqmc.model.measures import AxisKernel
from torusqmc.model.space import Space

FREE_DENOMINATOR = 2**30  # a float holds each multiple, and so do the 30 decimals of a point file
_LANES = 8
_MOST_CALIBRATIONS = 32
_KERNEL_ONE = [0.5, 0, 0, 0, 0, 0, 1, 0, 0, 0]
_CALL_WORK, _CHUNK_WORK = 15_000, 2 * 10**8


class Layout(NamedTuple):
    """A design as the search holds it: x − 1/2, in a row for each axis, with the given runs first."""

    energy: float
    axes: Floats


class Annealer:
    """Each axis's kernel is divided by its value at the centre, so the products stay in a float's range."""

    def __init__(self, n: int, space: Space, run: Run, given: Design | None) -> None:
        self.n, self.space, self.run, self._given = n, space, run, given
        self.given = given.n if given else 0
        kernels = space.axis_kernels
        terms = {id(kernel): _terms(kernel) for kernel in kernels}
        self.terms = np.array([*(terms[id(kernel)][:-1] for kernel in kernels), _KERNEL_ONE])
        self._constant = n * n * prod(terms[id(kernel)][-1] for kernel in kernels)
        self.width = -(-n // _LANES) * _LANES
        self._pairs, self._sums = np.empty((n, self.width)), np.empty((SUM_ROWS, self.width))
        # A swap has to reach past its own level. More tries pay where a turn to the next axis is dear.
        windows = [max(12, int(n**0.5), 3 * n // q) for q in space.levels] or [6] * space.dimension
        self._windows = np.minimum(windows, max(1, n - 1))
        share = max(0.25, 1 - self.given / n)  # a swap with a given run is passed over, at little cost
        self.rounds = int(max(4, n // 20) / share) if space.levels else max(1, n // 40)
        self._turn_work = 300 + 2 * n * self.width
        try_work = (14 + sum(windows) / len(windows) / 3) * share if space.levels else 170
        self.visit_work = int(self._turn_work + self.rounds * n * try_work)
        self.unit = 0.0  # of heat

    def placed(self, new: Floats) -> Floats:
        """Return the axes of the given runs and then of these, whose coordinates are in [0, 1]."""
        axes = np.zeros((self.space.dimension, self.width))
        if self._given:
            one = self._given.denominator
            axes[:, : self.given] = [[value / one - 0.5 for value in axis] for axis in self._given.axes]
        axes[:, self.given : self.n] = new - 0.5
        return axes

    def shuffled(self, new: Floats) -> Floats:
        """Do as `placed`, with each axis of the new runs in a random order."""
        return self.placed(
            np.take_along_axis(new, self.run.uniform(*new.shape).argsort(kind="stable"), axis=1)
        )

    def calibrate(self, random_design: Callable[[], Floats], sweeps: int) -> None:
        """Descend from random designs. What that gains for each coordinate is the unit of heat.

        One gain can be off fourfold, so a small share of the work goes into more.
        """
        dimension, limit = self.space.dimension, self.run.after(0.005)
        gains: list[float] = []
        while not gains or (self.run.spent < limit and len(gains) < _MOST_CALIBRATIONS):
            start = self.anneal(
                random_design(), np.zeros(1 if self.space.levels else 2 * dimension), rounds=0
            )
            end = self.anneal(start.axes, np.zeros(sweeps * dimension))
            gains.append(min(start.energy - end.energy, 2.5 * (end.energy + self._constant)))
        self.unit = max(fmean(gains), 0.0) / ((self.n - self.given) * dimension)

    def anneal(self, axes: Floats, heats: Floats, rounds: int | None = None) -> Layout:
        """Visit the axes in turn, one at each heat, and return the best design after a visit."""
        return self.wander(axes, heats, rounds)[0]

    def wander(self, axes: Floats, heats: Floats, rounds: int | None = None) -> tuple[Layout, Layout]:
        """Do as `anneal`, and return the last design too."""
        dimension, moving, found = self.space.dimension, axes.copy(), []
        order = moving[:, : self.n].argsort(kind="stable")
        chunk = dimension * max(8, _CHUNK_WORK // (dimension * self.visit_work))  # so that progress shows
        for start in range(0, len(heats), chunk):
            best, part = np.zeros_like(axes), heats[start : start + chunk] * self.unit
            least, last = sweep(
                moving,
                order,
                self.terms,
                self.given,
                bool(self.space.levels),
                self._windows,
                self.rounds if rounds is None else rounds,
                part,
                best,
                self._pairs,
                self._sums,
                self.run.random,
            )
            self.run.spend(_CALL_WORK + dimension * self._turn_work + len(part) * self.visit_work)
            found.append(Layout(least, best))
        self.run.pool.add(lowest := min(found, key=lambda layout: layout.energy))
        return lowest, Layout(last, moving)

    def cool(self, axes: Floats, visits: int, heats: Sequence[float]) -> Layout:
        """Anneal through four heats, slowly between the first two, and end cold."""
        dimension = self.space.dimension
        falling = np.interp(np.linspace(0, 1, max(0, visits - dimension)), (0, 0.65, 0.88, 1), heats)
        return self.anneal(axes, np.concatenate([falling, np.zeros(dimension)]))

    def visits_until(self, limit: int) -> int:
        """Return how many visits the work up to `limit` pays for."""
        return max(0, limit - self.run.spent) // self.visit_work

    def design(self, axes: Floats) -> Design:
        """Return the given runs as they were, and then the others, rounded and in increasing order."""
        steps = [2 * q for q in self.space.levels] or [FREE_DENOMINATOR] * self.space.dimension
        rounded = np.rint((axes[:, self.given : self.n] + 0.5) * np.array(steps)[:, None]).astype(np.int64)
        new = rounded[:, np.lexsort(rounded[::-1])].tolist()
        given = self._given or Design(1, *[()] * self.space.dimension)
        one = lcm(given.denominator, *steps)
        whole = (
            [value * (one // given.denominator) for value in old] + [value * (one // step) for value in axis]
            for old, axis, step in zip(given.axes, new, steps, strict=True)
        )
        return Design(one, *whole, given=self.given)


def _terms(kernel: AxisKernel) -> list[float]:
    centre = 2 * float(kernel.alone.constant)
    return [
        float(value) / centre
        for value in (*kernel.alone, kernel.slope, kernel.bend, *kernel.mean, kernel.total)
    ]
