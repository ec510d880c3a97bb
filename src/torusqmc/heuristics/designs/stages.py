"""The stages past the lattices: tournaments of walkers, and hops between local minima."""

from math import isqrt

import numpy as np

from torusqmc.cells.minimize import Floats
from torusqmc.heuristics.chance import EXPONENTIAL, Ints
from torusqmc.heuristics.designs.landscape import Design, Landscape
from torusqmc.heuristics.designs.lattices import Tiling
from torusqmc.heuristics.designs.starts import lattice_start, symmetric_start
from torusqmc.heuristics.designs.symmetries import Start
from torusqmc.heuristics.designs.walker import Walker
from torusqmc.model.space import Space

_ROUNDS = 4
_FREEZING = (0.07, 0.02)  # the shares of uphill moves that pass, from the start of a cooling to its end
_HEALING = (0.02, 0.002)  # too cool to melt a lattice
_HOPELESS = 1.1  # times the best excess
_STRETCH_SWEEPS = 12  # between two polishes
_TRIAL_SWEEPS = 60  # of a new walker, and more at a high effort
_HOP_HEAT = 0.05  # in units of one orbit's share of the excess
_MOST_ENTRIES = 2**24  # in the groups of all walkers, which then take some 300 MB
_REPEATS = 4  # a walker that meets its best set this often has no more to find


class Explorer:
    """The search among all sets. `best` starts as the lattice."""

    def __init__(self, landscape: Landscape, space: Space, lattice: Tiling) -> None:
        self.landscape, self.space, self.lattice, self.run = landscape, space, lattice, landscape.run
        self.at_lattice = self.best = landscape.evaluated(lattice.numerators() / lattice.n)
        self._large_gain = self.excess
        self._most_steps = 25 * space.smoothness**2
        self._polish_work = 8 * landscape.evaluation_work

    @property
    def excess(self) -> float:
        """The part of the best energy that equal spacing does not explain, which sets every scale."""
        return self.best.energy - self.landscape.floor

    def tournament(self, resized: list[Design], limit: int) -> Walker:
        """Try many walkers briefly and ever fewer for longer, and return the best."""
        run = self.run
        walkers = self._first_round(resized, (limit - run.spent) // _ROUNDS)
        for left in range(_ROUNDS - 1, 0, -1):
            count = round(len(walkers) ** (left / _ROUNDS))
            end = run.spent + (limit - run.spent) // left
            active = self._distinct([walker for walker in walkers if walker.repeats < _REPEATS])[:count]
            for place, walker in enumerate(active):
                if run.spent < end:
                    self._visit(walker, (end - run.spent) // (len(active) - place))
        return min(walkers, key=lambda walker: walker.best.energy)

    def hop(self, design: Design, images: Ints, limit: int) -> None:
        """Walk from one local minimum to another: kick, polish, and accept by Metropolis's rule."""
        run = self.run
        heat = _HOP_HEAT * self.excess * len(images) / self.landscape.n / 256
        while run.spent < limit:
            found = self._polished(self._kicked(design.points, images))
            if found.energy < design.energy + heat * EXPONENTIAL[run.below(len(EXPONENTIAL))]:
                design = found

    def _first_round(self, resized: list[Design], work: int) -> list[Walker]:
        walkers: list[Walker] = []
        end, tried, entries = self.run.spent + work, 0, 0
        while self.run.spent < end or not walkers:
            if not (walker := self._new_walker(tried, resized)):
                continue
            trial = _TRIAL_SWEEPS * walker.sweep_work
            self._visit(walker, min(work // 16, max(trial, isqrt(work * trial) // 16)))
            walkers.append(walker)
            tried, entries = tried + 1, entries + walker.start.images.size
            if entries > _MOST_ENTRIES:
                walkers = self._distinct(walkers)[: len(walkers) // 2]
                entries = sum(walker.start.images.size for walker in walkers)
        return walkers

    def _new_walker(self, place: int, resized: list[Design]) -> Walker | None:
        landscape = self.landscape
        if place % 4 == 0 and place // 4 < len(resized):
            walker = Walker(landscape, Start.without_symmetry(resized[place // 4].points), _HEALING)
            walker.best = self._relaxed(resized[place // 4])
            return walker
        if place % 16 == 1:
            return Walker(landscape, lattice_start(self.lattice, self.run), _FREEZING)
        start = symmetric_start(landscape.n, self.space, self.run)
        return Walker(landscape, start, _FREEZING) if start else None

    def _visit(self, walker: Walker, work: int) -> None:
        """Cool a walker once, in stretches, and polish the lowest set of each."""
        run, begin, earlier = self.run, self.run.spent, np.inf
        while True:
            stretch = min(max(_STRETCH_SWEEPS * walker.sweep_work, 3 * self._polish_work), work) + 1
            done = (run.spent - begin) / (work + 1)
            found = self._relaxed(walker.annealed(stretch, done, min(1.0, done + stretch / (work + 1))))
            if found.energy < walker.best.energy - self._tolerance:
                walker.best, walker.repeats = found, 0
            elif found.energy < walker.best.energy + self._tolerance < earlier:
                walker.repeats += 1
            earlier = found.energy
            if run.spent + stretch // 2 >= begin + work or walker.repeats >= _REPEATS:
                return

    def _relaxed(self, design: Design) -> Design:
        """Polish a set, unless even a large gain would leave it far behind."""
        if design.energy - self._large_gain > self.landscape.floor + _HOPELESS * self.excess:
            return design
        found = self._polished(design.points)
        gain = design.energy - found.energy
        self._large_gain = max(gain, (7 * self._large_gain + gain) / 8)
        return found

    @property
    def _tolerance(self) -> float:
        return max(self.landscape.noise, 2e-4 * self.excess / self.landscape.n)

    def _polished(self, points: Floats) -> Design:
        """Polish roughly, and go on if the set may be the best so far."""
        landscape, begin = self.landscape, self.run.spent
        found = landscape.polished(points, self._most_steps, 5 * self._tolerance)
        self._polish_work += (self.run.spent - begin - self._polish_work) // 4
        if found.energy < self.best.energy + 20 * self._tolerance:
            found = landscape.refined(
                found, 2 * self._most_steps, max(landscape.noise, self._tolerance / 100)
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
            other = (rank + 1 + run.below(1 + run.below(4))) % n
            left, right = images[:, order[rank]], images[:, order[other]]
            slots[right], slots[left] = slots[left], slots[right]
        return kicked
