"""The tables of the tabu search, made afresh for each walk so that no rounding builds up."""

from typing import NamedTuple

import numpy as np

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.columns.annealer import Annealer, Layout
from torusqmc.heuristics.columns.level_table import ENERGY, FREED, INVERSE, LEVEL, ROWS
from torusqmc.heuristics.columns.products import ALONE, BEND, LEAST_FACTOR, MEAN, SLOPE
from torusqmc.heuristics.columns.symmetric import Symmetry
from torusqmc.heuristics.columns.tabu_compiled import BEST, LAYERS, NEVER, walk


class Gait(NamedTuple):
    """How one walk goes."""

    reach: int  # a swap spans up to so many levels
    tenure: int  # the most steps for which a coordinate is held
    period: int  # the steps between two kicks
    heat: float  # at which a period's best design becomes the home, in the annealer's unit


class Tabu:
    """It shares the annealer's problem. `taken` counts the given runs on each level of each axis."""

    def __init__(self, annealer: Annealer, taken: list[Ints]) -> None:
        self.annealer, self._taken = annealer, taken
        n, self._levels = annealer.n, np.array(annealer.space.levels)
        most = int(self._levels.max())
        # An axis with fewer levels repeats its last one.
        self._values = (np.minimum(np.arange(most), self._levels[:, None] - 1) + 0.5) / self._levels[
            :, None
        ] - 0.5
        self._between = self._factors(self._values, self._values)
        self._alone = np.array([2 * self._curve(ALONE, self._values), self._curve(MEAN, self._values)])
        self.setup_work = int(
            3 * 10**5 + 50_000 * len(self._levels) + self._levels.sum() * (8000 + 2 * n * n)
        )

    def step_work(self, gait: Gait, order: int = 1) -> int:
        """Return the cost of one step, under a symmetry of this order."""
        n, levels = self.annealer.n, self.annealer.space.levels
        scan = sum(min(gait.reach, q / 2) * (n * n / q + 4 * n + 20 * q) / 2 for q in levels)
        return int(300 + n * n / 4 + scan / order + 1.5 * order * sum(levels) * (self.annealer.width + 12))

    def walk(self, axes: Floats, steps: int, gait: Gait, symmetry: Symmetry | None = None) -> Layout:
        """Return the best design of a walk from this one, which has the symmetry."""
        annealer, n, given = self.annealer, self.annealer.n, self.annealer.given
        order, images, leading, still = symmetry or Symmetry.none(n, len(axes))
        cells = np.zeros((LAYERS, *axes.shape), dtype=np.int64)
        cells[:, :, given:n] = (axes[:, given:n] + 0.5) * self._levels[:, None]
        cells[FREED, :, :n] = NEVER * still
        energy, pairs, rows, tables = self._tables(axes, cells[LEVEL, :, :n])
        energy += walk(
            *(
                pairs,
                rows,
                tables,
                self._between,
                self._alone,
                cells,
                *self._members(cells[LEVEL, :, given:n]),
            ),
            *(self._levels, images, leading, np.zeros((n + 4, 3), dtype=np.int64), given, steps),
            *(gait.reach, gait.tenure, gait.period, gait.heat * order * annealer.unit, 1e-13 * abs(energy)),
            annealer.run.random,
        )
        annealer.run.spend(self.setup_work + steps * self.step_work(gait, order))
        annealer.run.pool.add(found := Layout(energy, self.placed(cells[BEST, :, given:n])))
        return found

    def placed(self, levels: Ints) -> Floats:
        """Return the axes of a design whose new runs have these levels, from 0."""
        return self.annealer.placed((levels + 0.5) / self._levels[:, None])

    def _tables(self, axes: Floats, levels: Ints) -> tuple[float, Floats, Floats, Floats]:
        """Return the energy, the products, `rows` and `tables`."""
        n, width = self.annealer.n, self.annealer.width
        pairs = np.ones((n, width))
        for axis in range(len(axes)):
            pairs *= self._factors(axes[:, :n], axes, slice(axis, axis + 1))[0]
        pairs[:, n:] = 0
        rows, own = np.zeros((ROWS, width)), np.array([2 * self._curve(ALONE, axes), self._curve(MEAN, axes)])
        rows[:2] = diagonal, mean = own.prod(axis=1)
        energy = float(pairs.sum() - 2 * n * mean[:n].sum())
        np.fill_diagonal(pairs, 0)

        factors = self._factors(self._values, axes)
        singly = self._alone[0, :, :, None] * (diagonal / own[0])[:, None]
        singly -= self._alone[1, :, :, None] * (2 * n * mean / own[1])[:, None]
        tables = np.array([factors, 1 / factors, singly])
        for axis, q in enumerate(self._levels):
            others = 2 * pairs * tables[INVERSE, axis, levels[axis]]
            for level in range(q):
                tables[ENERGY, axis, level, :n] += (others * factors[axis, level]).sum(axis=1)
        return energy, pairs, rows, tables

    def _members(self, levels: Ints) -> tuple[Ints, Ints]:
        """Return the new runs on each level of each axis, and `sizes`."""
        is_there = levels[:, None] == np.arange(self._values.shape[1])[:, None]
        members = (~is_there).argsort(kind="stable") + self.annealer.given
        sizes = np.array([is_there.sum(axis=2)] * 2)
        for axis, taken in enumerate(self._taken):
            sizes[1, axis, : len(taken)] += taken
        return members, sizes

    def _curve(self, start: int, s: Floats, chosen: slice = slice(-1)) -> Floats:
        constant, linear, kink, square = self.annealer.terms[chosen, start : start + 4].T[:, :, None]
        return _not_zero(constant + kink * abs(s) + s * (linear + s * square))

    def _factors(self, first: Floats, second: Floats, chosen: slice | None = None) -> Floats:
        """Return, for each chosen axis, the kernel between its values in `first` and those in `second`."""
        chosen = chosen or slice(len(first))
        x, y, terms = first[chosen], second[chosen], self.annealer.terms[chosen, :, None, None]
        alone = self._curve(ALONE, x, chosen)[:, :, None] + self._curve(ALONE, y, chosen)[:, None]
        t = abs(x[:, :, None] - y[:, None])
        return _not_zero(alone + t * (terms[:, SLOPE] + terms[:, BEND] * t))


def _not_zero(values: Floats) -> Floats:
    return np.where(abs(values) > LEAST_FACTOR, values, LEAST_FACTOR)
