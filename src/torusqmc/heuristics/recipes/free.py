"""The recipe for free points that cannot be shifted: tempering over orders, anneals with hops, and a descent.

Tempering does most in few dimensions. In many, a point has to change several coordinates at once.
"""

from collections.abc import Iterator
from functools import partial
from itertools import repeat
from math import sqrt

import numpy as np

from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.columns.annealer import Layout
from torusqmc.heuristics.random_numbers import EXPONENTIAL
from torusqmc.heuristics.recipes.designs import DesignRecipe
from torusqmc.heuristics.run import Stage
from torusqmc.heuristics.stages.hops import hop
from torusqmc.heuristics.stages.tempering import Ladder

_HEATS: tuple[float, ...] = 0.22, 0.09, 0.035, 0.004
_HOT_HEATS = 0.5, 0.16, 0.06, 0.004
_HOP_HEATS = 0.1, 0.08, 0.06, 0.04, 0.03, 0, 0, 0, 0, 0  # a sweep at each, after a kick
_GROWTH = 1.15  # of a round's length, so that a higher effort has both more rounds and longer ones
_SETTLING_SWEEPS = 10


class FreeRecipe(DesignRecipe):
    def stages(self) -> Iterator[Stage]:
        annealer, run = self.annealer, self.run
        annealer.calibrate(self._random, sweeps=3)
        dimension = self.space.dimension
        coldest = (0.5 if dimension <= 2 else 0.7) * self._warmth / sqrt(self.n)
        ladder = Ladder(annealer, coldest, 3.5 * coldest)
        if is_small := ladder.pays_until(limit := run.after(0.7 if dimension <= 4 else 0.4)):
            yield Stage(
                "tempering", partial(ladder.temper, self._random, partial(self._settle, limit=limit)), limit
            )
        yield Stage("anneals and hops", self._rounds, run.after(0.7 if is_small else 0.95))
        if is_small:
            yield Stage("hops from the best", self._hop_from_best, run.after(0.95))
        yield Stage("a descent", lambda limit: self._settle(run.pool.best, limit), run.budget)

    @property
    def _warmth(self) -> float:
        """Past six dimensions a design freezes at a higher heat."""
        return 1.5 if self.space.dimension > 6 else 1.0

    def _random(self) -> Floats:
        new = self.n - self.annealer.given
        return self.annealer.shuffled(np.tile((np.arange(new) + 0.5) / new, (self.space.dimension, 1)))

    def _rounds(self, limit: int) -> None:
        annealer, run, dimension = self.annealer, self.run, self.space.dimension
        new, length, heats, slowness = self.n - annealer.given, 1.0, _HEATS, 1
        hop_work = len(_HOP_HEATS) * dimension * annealer.visit_work
        while (visits := annealer.visits_until(limit)) >= 2 * dimension:
            visits = min(visits, int(slowness * length * 2 * new**2 * dimension) + 50)
            found = annealer.cool(self._random(), visits, heats)
            hops = length * new * dimension * max(1, 4 * (dimension - 3)) / sqrt(slowness)
            found = self._hop(found, min(limit, run.spent + int(hops * hop_work)))
            self._settle(found, limit)
            length *= _GROWTH
            if dimension > 2:  # only a small design gets more rounds, and it freezes at a higher heat
                heats, slowness = tuple(self._warmth * heat for heat in _HOT_HEATS), max(1, dimension - 3)

    def _hop_from_best(self, limit: int) -> None:
        run, share = self.run, (limit - self.run.spent) // 8 + 1
        while run.spent < limit:
            self._settle(self._hop(run.pool.best, min(limit, run.spent + share)), limit)

    def _hop(self, start: Layout, limit: int) -> Layout:
        annealer, run, best = self.annealer, self.run, [start]
        heats, heat = (
            np.repeat(_HOP_HEATS, self.space.dimension),
            annealer.unit * run.choice((0.15, 0.3)) / 256,
        )

        def kick(layout: Layout) -> Layout:
            found = annealer.anneal(self._kicked(layout.axes), heats)
            best[0] = min(best[0], found, key=lambda each: each.energy)
            return found

        hop(run, start, repeat(kick), lambda: heat * EXPONENTIAL[run.below(len(EXPONENTIAL))], limit)
        return best[0]

    def _kicked(self, axes: Floats) -> Floats:
        """Move one coordinate anywhere, or exchange two: of one point, of one axis, or of both twice."""
        run, given, axes = self.run, self.annealer.given, axes.copy()
        i, j = (given + run.below(self.n - given) for _ in range(2))
        axis = run.below(len(axes))
        other, kind = (axis + 1 + run.below(max(1, len(axes) - 1))) % len(axes), run.below(6)
        if kind < 2:
            axes[axis, i] = run.below(2**30) / 2**30 - 0.5
        elif kind == 2:
            axes[axis, i], axes[axis, j] = axes[axis, j], axes[axis, i]
        else:
            for point in {i, j} if kind == 3 else {i}:
                axes[axis, point], axes[other, point] = axes[other, point], axes[axis, point]
        return axes

    def _settle(self, layout: Layout, limit: int) -> None:
        """Descend until the energy stands still, or falls too slowly to catch up with the best."""
        annealer = self.annealer
        while visits := min(annealer.visits_until(limit), _SETTLING_SWEEPS * self.space.dimension):
            last, layout = layout, annealer.anneal(layout.axes, np.zeros(visits))
            if (fall := last.energy - layout.energy) <= 0 or layout.energy - fall > self.run.pool.best.energy:
                break
