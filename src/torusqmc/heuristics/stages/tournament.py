"""A tournament of walkers: many are tried briefly, and ever fewer for longer."""

from math import inf, isqrt

from torusqmc.heuristics.lattices.tiled import TiledLattice
from torusqmc.heuristics.moves.walker import Walker
from torusqmc.heuristics.polish.landscape import Design
from torusqmc.heuristics.polish.polisher import Polisher
from torusqmc.heuristics.starts.hypercubes import lattice_start, symmetric_start
from torusqmc.heuristics.starts.resized import resized_lattices
from torusqmc.heuristics.starts.symmetries import Start

_ROUNDS = 4
_FREEZING = (0.07, 0.02)  # the shares of uphill moves that pass, from the start of a cooling to its end
_HEALING = (0.02, 0.002)  # too cool to melt a lattice
_STRETCH_SWEEPS = 12  # between two polishes
_TRIAL_SWEEPS = 60  # of a new walker, and more at a high effort
_MOST_ENTRIES = 2**24  # in the groups of all walkers, which then take some 300 MB
_REPEATS = 4  # a walker that meets its best set this often has no more to find


class Tournament:
    """Its walkers start from `lattice`, from resized lattices, and from symmetric Latin hypercubes."""

    def __init__(self, polisher: Polisher, lattice: TiledLattice) -> None:
        self.polisher, self.lattice = polisher, lattice
        self._landscape, self._run = polisher.landscape, polisher.run
        self._resized: list[Design] = []
        self._walkers: list[Walker] = []

    def enter_resized_lattices(self, limit: int) -> None:
        self._resized = resized_lattices(self._landscape, self.lattice, limit)

    def play(self, limit: int) -> None:
        run = self._run
        walkers = self._walkers = self._first_round((limit - run.spent) // _ROUNDS)
        for left in range(_ROUNDS - 1, 0, -1):
            count = round(len(walkers) ** (left / _ROUNDS))
            end = run.spent + (limit - run.spent) // left
            active = self._distinct([walker for walker in walkers if walker.repeats < _REPEATS])[:count]
            for place, walker in enumerate(active):
                if run.spent < end:
                    self._visit(walker, (end - run.spent) // (len(active) - place))

    def winner(self) -> Walker:
        """Return the best walker, and free the memory of the others."""
        self._walkers = [min(self._walkers, key=lambda walker: walker.best.energy)]
        return self._walkers[0]

    def _first_round(self, work: int) -> list[Walker]:
        walkers: list[Walker] = []
        end, tried, entries = self._run.spent + work, 0, 0
        while self._run.spent < end or not walkers:
            if not (walker := self._new_walker(tried)):
                continue
            trial = _TRIAL_SWEEPS * walker.sweep_work
            self._visit(walker, min(work // 16, max(trial, isqrt(work * trial) // 16)))
            walkers.append(walker)
            tried, entries = tried + 1, entries + walker.start.images.size
            if entries > _MOST_ENTRIES:
                walkers = self._distinct(walkers)[: len(walkers) // 2]
                entries = sum(walker.start.images.size for walker in walkers)
        return walkers

    def _new_walker(self, place: int) -> Walker | None:
        landscape = self._landscape
        if place % 4 == 0 and place // 4 < len(self._resized):
            resized = self._resized[place // 4]
            walker = Walker(landscape, Start.without_symmetry(resized.points), _HEALING)
            walker.best = self.polisher.polished_if_promising(resized)
            return walker
        if place % 16 == 1:
            return Walker(landscape, lattice_start(self.lattice, self._run), _FREEZING)
        start = symmetric_start(landscape.n, landscape.space, self._run)
        return Walker(landscape, start, _FREEZING) if start else None

    def _visit(self, walker: Walker, work: int) -> None:
        """Cool a walker once, in stretches, and polish the lowest set of each."""
        polisher, run, begin, earlier = self.polisher, self._run, self._run.spent, inf
        while True:
            stretch = min(max(_STRETCH_SWEEPS * walker.sweep_work, 3 * polisher.usual_work), work) + 1
            done = (run.spent - begin) / (work + 1)
            lowest = walker.annealed(stretch, done, min(1.0, done + stretch / (work + 1)))
            found = polisher.polished_if_promising(lowest)
            if found.energy < walker.best.energy - polisher.tolerance:
                walker.best, walker.repeats = found, 0
            elif found.energy < walker.best.energy + polisher.tolerance < earlier:
                walker.repeats += 1
            earlier = found.energy
            if run.spent + stretch // 2 >= begin + work or walker.repeats >= _REPEATS:
                return

    def _distinct(self, walkers: list[Walker]) -> list[Walker]:
        """Sort walkers by energy, and keep one of those that have met the same set."""
        kept: list[Walker] = []
        for walker in sorted(walkers, key=lambda walker: walker.best.energy):
            if not kept or walker.best.energy > kept[-1].best.energy + self.polisher.tolerance:
                kept.append(walker)
        return kept
