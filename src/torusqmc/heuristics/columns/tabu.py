"""The tables of the tabu search, made afresh for each walk so that no rounding builds up."""

import numpy as np

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.columns.annealer import Annealer, Layout
from torusqmc.heuristics.columns.products import ALONE, BEND, LEAST_FACTOR, MEAN, SLOPE
from torusqmc.heuristics.columns.tabu_compiled import LEVEL, ROWS, walk

_REACH = 6  # in levels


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
        swaps = sum(n * n * min(_REACH, q / 2) / q for q in annealer.space.levels)
        self.step_work = int(400 + n * n / 4 + 1.2 * swaps + 1.4 * self._levels.sum() * (annealer.width + 12))

    def walk(self, axes: Floats, steps: int, tenure: int) -> tuple[Layout, Floats]:
        """Return the best design of a walk from this one, and the design at which it ended."""
        annealer, n, given = self.annealer, self.annealer.n, self.annealer.given
        factors = self._factors(self._values, axes)
        pairs = np.ones((n, annealer.width))
        for axis in range(len(axes)):
            pairs *= self._factors(axes[:, :n], axes, slice(axis, axis + 1))[0]
        pairs[:, n:] = 0
        rows, own = np.zeros((ROWS, annealer.width)), (2 * self._curve(ALONE, axes), self._curve(MEAN, axes))
        rows[:2] = np.prod(own, axis=1)
        energy = float(pairs.sum() - 2 * n * rows[1, :n].sum())
        np.fill_diagonal(pairs, 0)

        cells = np.zeros((2, *axes.shape), dtype=np.int64)
        cells[LEVEL, :, given:n] = (axes[:, given:n] + 0.5) * self._levels[:, None]
        tables = np.array([factors, 1 / factors, np.zeros_like(factors)])
        members, sizes = (
            np.zeros((*self._values.shape, n + 1), np.int64),
            np.zeros((2, *self._values.shape), np.int64),
        )
        for axis, q in enumerate(annealer.space.levels):
            level = cells[LEVEL, axis, :n]
            others = pairs * tables[1, axis, level]
            for each in range(q):
                tables[2, axis, each, :n] = 2 * (others * factors[axis, each]).sum(axis=1)
                (runs,) = np.nonzero(level[given:] == each)
                members[axis, each, : len(runs)] = runs + given
                sizes[:, axis, each] = len(runs), len(runs) + self._taken[axis][each]
            for layer, weight in enumerate((1, -2 * n)):
                tables[2, axis] += np.outer(self._alone[layer, axis], weight * rows[layer] / own[layer][axis])

        best, noise = cells[LEVEL].copy(), 1e-13 * abs(energy)
        arrays = pairs, rows, tables, self._between, self._alone, cells, members, sizes, self._levels
        energy += walk(*arrays, _REACH, steps, tenure, noise, best, annealer.run.random)
        annealer.run.spend(10**5 + self._levels.sum() * (15_000 + 2 * n * n) + steps * self.step_work)
        annealer.run.pool.add(found := Layout(energy, self._placed(best)))
        return found, self._placed(cells[LEVEL])

    def _placed(self, levels: Ints) -> Floats:
        annealer = self.annealer
        return annealer.placed((levels[:, annealer.given : annealer.n] + 0.5) / self._levels[:, None])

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
