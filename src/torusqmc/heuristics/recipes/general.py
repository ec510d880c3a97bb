"""The recipe for any periodic space: lattices, a tournament of walkers, and hops."""

from collections.abc import Iterator
from functools import partial
from itertools import repeat
from typing import NamedTuple

from torusqmc.heuristics.arrays import Ints
from torusqmc.heuristics.finish import Finalist, Finalists
from torusqmc.heuristics.lattices.tiled import LatticeSearch
from torusqmc.heuristics.moves.orbit_kicks import kicked
from torusqmc.heuristics.polish.landscape import Design, Landscape, evaluation_work
from torusqmc.heuristics.polish.landscape_rounding import finalists_of
from torusqmc.heuristics.polish.polisher import Polisher
from torusqmc.heuristics.random_numbers import EXPONENTIAL
from torusqmc.heuristics.recipes.base import Recipe
from torusqmc.heuristics.run import Run, Stage
from torusqmc.heuristics.stages.hops import hop
from torusqmc.heuristics.stages.tournament import Tournament
from torusqmc.heuristics.starts.symmetries import Start
from torusqmc.model.space import Space


class _Shares(NamedTuple):
    """What each stage may take of the work that is left. The hops get the rest."""

    lattices: float
    resized: float
    tournament: float


_SMALL, _LARGE = _Shares(0.1, 0.15, 0.8), _Shares(0.2, 0.5, 0.9)
_SMALL_SIZE = 64
# Only lattices are searched with less work than these two, or if rounding would hide the other sets' order.
_LEAST_WORK, _LEAST_EVALUATIONS = 2 * 10**6, 150
_CLEAR_OF_NOISE = 10**4
_HOPPING_HEAT = 0.05  # in units of one orbit's share of the excess


class GeneralRecipe(Recipe):
    def __init__(self, n: int, space: Space, run: Run) -> None:
        super().__init__(n, space, run)
        self._lattices = LatticeSearch(n, space, run, run.budget)
        self._tournament: Tournament | None = None

    @staticmethod
    def unit_budget(n: int, space: Space) -> int:
        """It falls steeply for tiny sets, and grows past N = 256 and past d = 8."""
        up_to_256 = min(22 * 10**8, 200_000 * max(16, n * space.dimension) ** 2)
        return (up_to_256 + 22 * 10**6 * max(0, n - 256)) * max(8, space.dimension) // 8

    def stages(self) -> Iterator[Stage]:
        n, space, run = self.n, self.space, self.run
        if n > 2 and run.budget > _LEAST_WORK + _LEAST_EVALUATIONS * evaluation_work(n, space.dimension):
            shares = _SMALL if n <= _SMALL_SIZE else _LARGE
            yield Stage("lattices", self._lattices.improve, run.after(shares.lattices))
            lattice = self._lattices.best()
            polisher = Polisher(Landscape(n, space, run), lattice.numerators() / n)
            if polisher.excess > _CLEAR_OF_NOISE * polisher.landscape.noise:
                self._tournament = Tournament(polisher, lattice)
                yield from self._past_lattices(self._tournament, shares)
                return
        yield Stage("lattices alone", self._lattices.improve, run.budget)

    def finalists(self) -> Finalists:
        if self._tournament is None:
            lattice = self._lattices.best()
            return Finalists(Finalist(0, lattice.witness, lattice.exact_square))
        polisher, lattice = self._tournament.polisher, self._tournament.lattice
        baseline = Finalist(polisher.baseline.energy, lattice.witness, lattice.exact_square)
        return finalists_of(self.run.pool.best, polisher.landscape, baseline)

    def _past_lattices(self, tournament: Tournament, shares: _Shares) -> Iterator[Stage]:
        run, hop_from = self.run, partial(_hop_from, tournament.polisher)
        yield Stage("resized lattices", tournament.enter_resized_lattices, run.after(shares.resized))
        yield Stage("a tournament", tournament.play, run.after(shares.tournament))
        winner = tournament.winner()
        yield Stage("symmetric hops", partial(hop_from, winner.best, winner.start.images), run.after(0.4))
        best = run.pool.best
        yield Stage("hops", partial(hop_from, best, Start.without_symmetry(best.points).images), run.budget)


def _hop_from(polisher: Polisher, start: Design, images: Ints, limit: int) -> None:
    run = polisher.run
    heat = _HOPPING_HEAT * polisher.excess * len(images) / polisher.landscape.n / 256

    def kick(design: Design) -> Design:
        return polisher.polished(kicked(design.points, images, run))

    hop(run, start, repeat(kick), lambda: heat * EXPONENTIAL[run.below(len(EXPONENTIAL))], limit)
