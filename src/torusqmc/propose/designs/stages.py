"""The stages past the lattices: tournaments of walkers, and hops between local minima."""

from math import isqrt

import numpy as np

from torusqmc.propose.anneal_moves import EXPONENTIAL, Ints
from torusqmc.propose.designs.landscape import Design, Landscape
from torusqmc.propose.designs.lattices import Tiling
from torusqmc.propose.designs.starts import lattice_start, resized_start, symmetric_start
from torusqmc.propose.designs.symmetries import Start
from torusqmc.propose.designs.walker import Walker
from torusqmc.propose.minimize import Floats
from torusqmc.space import Space

ROUNDS = 4
_RATES = (0.08, 0.015)
_STRETCH_SWEEPS = 12
_TRIAL_SWEEPS = 60
_HOP_HEAT = 0.05
_REPEATS = 4  # a walker that meets its best set this often has no more to find


class Explorer:
    """The search among all sets. `best` starts as the lattice."""

    def __init__(self, landscape: Landscape, space: Space, lattice: Tiling) -> None:
        self.landscape, self.space, self.lattice, self.run = landscape, space, lattice, landscape.run
        self.at_lattice = self.best = landscape.evaluated(lattice.numerators() / lattice.n)
        self._most = 25 * space.smoothness**2
        self._polish_work = 8 * landscape.evaluation_work

    @property
    def excess(self) -> float:
        """The part of the best energy that equal spacing does not explain, which sets every scale."""
        return self.best.energy - self.landscape.floor

    def tournament(self, limit: int) -> list[Walker]:
        """Try many walkers briefly and ever fewer for longer, and return the finalists, the best first."""
        run, landscape = self.run, self.landscape
        share = (limit - run.spent) // ROUNDS
        trial = min(_TRIAL_SWEEPS * landscape.evaluation_work * 2, share // 16)
        trial = max(trial, isqrt(share * trial) // 16)
        walkers, first_round = [], run.spent + share
        while run.spent < first_round or not walkers:
            if start := self._start(len(walkers), trial):
                walkers.append(Walker(landscape, start))
                self._visit(walkers[-1], trial)
        for left in range(ROUNDS - 1, 0, -1):
            count = max(1, round(len(walkers) ** (left / (left + 1)) / 1.5))
            active = self._distinct([walker for walker in walkers if walker.repeats < _REPEATS])[:count]
            end = run.spent + (limit - run.spent) // left
            for place, walker in enumerate(active):
                if run.spent < end:
                    self._visit(walker, (end - run.spent) // (len(active) - place))
        return self._distinct(walkers)

    def hop(self, design: Design, images: Ints, limit: int) -> None:
        """Walk from one local minimum to another: kick, polish, and accept by Metropolis's rule."""
        run = self.run
        heat = _HOP_HEAT * self.excess * len(images) / self.landscape.n / 256
        while run.spent < limit:
            found = self._polished(self._kicked(design.points, images))
            if found.energy < design.energy + heat * EXPONENTIAL[run.below(len(EXPONENTIAL))]:
                design = found

    def _start(self, place: int, trial: int) -> Start | None:
        n = self.landscape.n
        if place % 8 == 0:
            return lattice_start(self.lattice, self.run)
        if place % 8 in (2, 5):
            return resized_start(n, self.space, self.run, trial // 4)
        return symmetric_start(n, self.space, self.run)

    def _visit(self, walker: Walker, work: int) -> None:
        """Cool a walker once, in stretches, and polish the lowest set of each."""
        run, (hot, cold) = self.run, _RATES
        begin, sweep = run.spent, walker.orbit_count * self.landscape.dimension * walker.move_work
        while True:
            stretch = min(max(_STRETCH_SWEEPS * sweep, 3 * self._polish_work), max(work, self._polish_work))
            done = (run.spent - begin) / max(1, work)
            first, last = (
                hot + (cold - hot) * min(1.0, part) for part in (done, done + stretch / max(1, work))
            )
            found = self._polished(walker.annealed(8 + stretch // walker.move_work, (first, last)))
            if found.energy < walker.best.energy - self._tolerance:
                walker.best, walker.repeats = found, 0
            elif found.energy < walker.best.energy + self._tolerance:
                walker.repeats += 1
            if run.spent + stretch // 2 > begin + work or walker.repeats >= 4 * _REPEATS:
                return

    @property
    def _tolerance(self) -> float:
        return max(self.landscape.noise, 2e-4 * self.excess / self.landscape.n)

    def _polished(self, points: Floats) -> Design:
        """Polish roughly, and go on if the set may be the best so far."""
        landscape, begin = self.landscape, self.run.spent
        found = landscape.polished(points, self._most, 5 * self._tolerance)
        self._polish_work += (self.run.spent - begin - self._polish_work) // 4
        if found.energy < self.best.energy + 20 * self._tolerance:
            found = landscape.polished(
                found.points, 2 * self._most, max(landscape.noise, self._tolerance / 100)
            )
            if found.energy < self.best.energy - landscape.noise:
                self.best = found
        return found

    def _distinct(self, walkers: list[Walker]) -> list[Walker]:
        """Sort walkers by energy, and keep one of those that have met the same set."""
        kept: list[Walker] = []
        for walker in sorted(walkers, key=lambda walker: walker.best.energy):
            if not kept or walker.best.energy > kept[-1].best.energy + self._tolerance:
                kept.append(walker)
        return kept

    def _kicked(self, points: Floats, images: Ints) -> Floats:
        """Swap near coordinates under the symmetries, or else move one point or shake all."""
        run, (dimension, n), kicked = self.run, points.shape, points.copy()
        kind = run.below(8)
        run.spend(15_000)
        if kind == 0:
            return kicked + (run.uniform(dimension, n) - 0.5) * (1 + run.below(3)) / n
        if kind == 1 and len(images) == 1:
            kicked[:, run.below(n)] = [row[run.below(n)] + run.below(2) / (2 * n) for row in points]
            return kicked
        slots = kicked.reshape(-1)
        for _ in range(1 + run.below(2)):
            axis, rank = run.below(dimension), run.below(n)
            order = axis * n + np.argsort(kicked[axis], kind="stable")
            left, right = (
                images[:, order[rank]],
                images[:, order[(rank + 1 + run.below(1 + run.below(4))) % n]],
            )
            slots[right], slots[left] = slots[left], slots[right]
        return kicked
