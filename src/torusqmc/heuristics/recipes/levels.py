"""The recipe for designs on levels: tempering or anneals by swaps, and on few levels a tabu search."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.columns.annealer import Layout
from torusqmc.heuristics.columns.tabu import Tabu
from torusqmc.heuristics.recipes.designs import DesignRecipe
from torusqmc.heuristics.run import Stage
from torusqmc.heuristics.stages.tempering import Ladder
from torusqmc.heuristics.stages.walks import Walks

_HEATS = 0.2, 0.07, 0.025, 0.003
_LADDER = 0.06, 0.22


class LevelsRecipe(DesignRecipe):
    def stages(self) -> Iterator[Stage]:
        annealer, run = self.annealer, self.run
        annealer.calibrate(self._random, sweeps=1 + (self.n <= 64))
        if self.space.dimension > 1:
            share, ladder = self._tabu_share(), Ladder(annealer, *_LADDER)
            if ladder.pays_until(limit := run.after(1 - share)):
                yield Stage("tempering", partial(ladder.temper, self._random, self._descend), limit)
            else:
                yield Stage("anneals", self._anneal, limit)
            if share:
                yield Stage("tabu walks", self._walk, run.budget)

    def _tabu_share(self) -> float:
        """A step costs N for each level, and a good part of N² for each axis."""
        most = max(self.space.levels)
        if self.run.budget < (10**5 + 50 * self.n**2) * sum(self.space.levels) or most > 32:
            return 0
        return 0.98 if most <= 8 and self.n <= 64 else 0.5

    @cached_property
    def _taken(self) -> list[Ints]:
        """How many given runs count for each level of each axis."""
        counts = self.space.levels
        levels = self.given.levels(counts) if self.given else [[]] * len(counts)
        return [np.bincount(axis, minlength=q + 1)[1:] for axis, q in zip(levels, counts, strict=True)]

    @cached_property
    def _values(self) -> Floats:
        """The coordinates that the new runs share out on each axis."""
        new = self.n - self.annealer.given
        return np.array([(balancing_levels(taken, new) + 0.5) / len(taken) for taken in self._taken])

    def _random(self) -> Floats:
        return self.annealer.shuffled(self._values)

    def _descend(self, layout: Layout) -> None:
        self.annealer.anneal(layout.axes, np.zeros(2 * self.space.dimension))

    def _anneal(self, limit: int) -> None:
        annealer, dimension = self.annealer, self.space.dimension
        while (visits := min(annealer.visits_until(limit), 3 * self.n**2 * dimension)) >= 2 * dimension:
            annealer.cool(self.run.pool.best.axes, visits, _HEATS)

    def _walk(self, limit: int) -> None:
        Walks(Tabu(self.annealer, self._taken), self._random).explore(limit)


def balancing_levels(taken: Ints, count: int) -> Ints:
    """Return `count` levels, from 0, that fill up the emptiest ones. Where they tie, spread them out.

    >>> balancing_levels(np.array([3, 0, 1, 0]), 4).tolist()
    [1, 1, 3, 3]
    """
    totals = taken.copy()
    while count:
        (emptiest,) = np.nonzero(totals == totals.min())
        chosen = min(count, len(emptiest))
        totals[emptiest[(2 * np.arange(chosen) + 1) * len(emptiest) // (2 * chosen)]] += 1
        count -= chosen
    return np.repeat(np.arange(len(taken)), totals - taken)
