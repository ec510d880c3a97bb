"""The recipe for the plane at any γ, whose moves and polish are tuned to it (docs/theory/best-known.md).

Its witness lies in the least cell of its class, and is no worse than the best of all rank-1 lattices.
"""

from collections.abc import Iterator
from itertools import pairwise

from gmpy2 import mpq

from torusqmc.heuristics.arrays import Ranks
from torusqmc.heuristics.finish import Finalists
from torusqmc.heuristics.moves.rank_kicks import kicked
from torusqmc.heuristics.moves.rank_swaps import Heat, anneal, sweep_work
from torusqmc.heuristics.polish.projected import Placed, Polished, float_mu, polish
from torusqmc.heuristics.polish.projected_rounding import finalists_of
from torusqmc.heuristics.pool import Ranking
from torusqmc.heuristics.random_numbers import EXPONENTIAL, draw
from torusqmc.heuristics.recipes.base import Recipe
from torusqmc.heuristics.run import Run, Stage
from torusqmc.heuristics.stages.annealing import HEALING_SWEEPS, Annealer
from torusqmc.heuristics.stages.hops import hop
from torusqmc.heuristics.starts.cut_lattices import cut_lattices
from torusqmc.heuristics.starts.tilings import good_tilings
from torusqmc.model.grid import best_lattice
from torusqmc.model.space import Space

HEALING_SHARE = 0.4
_SAME = 1e-8  # sets whose energies round to the same multiple of this count as one
_PIECE = 2 * 10**8  # the most work between two reports of progress
_CALL = 15_000  # the work of the Python around a compiled function
_TILINGS = 6
_LAYINGS = 4  # of one tiling, each with another tile or other defects
_REHEATED_BY_ROUND = (48, 16, 6)
_HOPPING_SIZE = 128  # past this, hops of N² a step are too few to get far
_HOPS = 200  # in one walk
_HOPPING_HEAT = 1 / 144  # over N, in energy; that is N³ of grid sum


class PlaneRecipe(Recipe):
    ranking = Ranking(128, lambda found: round(found.energy / _SAME))

    @staticmethod
    def unit_budget(n: int, space: Space) -> int:
        return _unit_budget(n)

    def stages(self) -> Iterator[Stage]:
        gamma = mpq(self.space.gamma)
        return SetAnnealer(self.n, self.run, float_mu(gamma)).stages(with_tilings=gamma > 12)

    def finalists(self) -> Finalists:
        return finalists_of(self.run.pool.best.placed, mpq(self.space.gamma))


def _unit_budget(n: int) -> int:
    """It falls steeply below N = 48, and grows past N = 256."""
    return 24 * 10**8 * min(n, 48) ** 3 // 48**3 + 25 * 10**6 * max(0, n - 256)


class SetAnnealer(Annealer[Polished]):
    """It judges a set by its energy at μ = 1/γ, after a polish."""

    judges_symmetric_sets = True

    def __init__(self, n: int, run: Run, mu: float) -> None:
        super().__init__(n, run)
        self._mu = mu

    def cool(self, ranks: Ranks, heat: Heat, sweeps: int, twin: Ranks | None = None) -> Ranks:
        (hot, cold), work = heat, sweeps * sweep_work(self.n) * 5 // 4
        pieces = 1 + work // _PIECE
        for piece in pairwise(hot + (cold - hot) * end / pieces for end in range(pieces + 1)):
            anneal(ranks, piece, sweeps * self.n // pieces, self.run.random, twin)
            self.run.spend(work // pieces + _CALL)
        return ranks

    def judge(self, ranks: Ranks) -> Polished:
        return self._polished(Placed.on_grid(ranks))

    def stages(self, with_tilings: bool) -> Iterator[Stage]:
        n, run = self.n, self.run
        self._polished(Placed.on_grid(best_lattice(n)))
        run.spend(n * (3000 + 10 * n))
        if n == 1:
            return
        if with_tilings:
            yield Stage("tilings", self._lay_tilings, run.budget // 2)
        is_convex = self._mu >= 1 / 6
        hopping = 0 if is_convex else 0.4 if n <= _HOPPING_SIZE else 0.1
        start, annealing = run.spent, (1 - hopping) * max(0, run.budget - run.spent)
        yield Stage("cut lattices", self.heal_cut_lattices, start + int(HEALING_SHARE * annealing))
        yield Stage("random starts", self.freeze_random_starts, start + int(0.6 * annealing))
        yield Stage("reheating", self._reheat, start + int(0.92 * annealing))
        yield Stage("cheapest swaps", self.try_cheapest_swaps, start + int(annealing))
        if not is_convex:
            yield Stage("hops", self._hop_from_leaders, run.budget)

    def heal_cut_lattices(self, limit: int) -> None:
        n, run = self.n, self.run
        sizes = min(n - 1, 1 + (limit - run.spent) // (3000 * n))
        starts = cut_lattices(n, sizes, count=min(4 * n, 1 + limit // (HEALING_SWEEPS * sweep_work(n))))
        run.spend(n * sizes * 400 + min(n * sizes // 6, 8192) * 10_000)
        self.heal(starts, limit)

    def _lay_tilings(self, limit: int) -> None:
        """Search for the tile of each promising tiling, and polish the tiled sets."""
        n, run = self.n, self.run
        for place, tiling in enumerate(good_tilings(n, self._mu, _TILINGS)):
            tiles = run.nested((limit >> (place + 1)) * _unit_budget(tiling.size) // _unit_budget(n))
            tiles.perform(
                SetAnnealer(tiling.size, tiles, tiling.tile_mu(self._mu)).stages(with_tilings=False)
            )
            for tile in (tiles.pool.leaders(2) * _LAYINGS)[:_LAYINGS]:
                self._polished(Placed.at(tiling.laid(tile.placed.coordinates(), n, run)))
                if run.spent >= limit:
                    return

    def _reheat(self, limit: int) -> None:
        def rounds() -> Iterator[tuple[int, int]]:
            for done, most in enumerate(_REHEATED_BY_ROUND):
                left = len(_REHEATED_BY_ROUND) - done
                sweeps = (limit - self.run.spent) // (left * sweep_work(self.n) * 5 // 4)
                yield max(0, min(most, sweeps // (4 * HEALING_SWEEPS))), sweeps

        self.reheat_leaders(rounds())

    def _hop_from_leaders(self, limit: int) -> None:
        run = self.run

        def shake(found: Polished) -> Polished:
            """A set with a symmetry may be a saddle, which a slight shake shows."""
            run.spend(40_000)
            return self._polished(found.placed.shaken(0.2, run.random))

        def kick(found: Polished) -> Polished:
            run.spend(40_000)
            return self._polished(kicked(found.placed, run.random))

        def allowed_rise() -> float:
            return EXPONENTIAL[draw(1, run.random)[0] % len(EXPONENTIAL)] / 256 * _HOPPING_HEAT / self.n

        while run.spent < limit:
            for leader in run.pool.leaders(8):
                hop(run, leader, [shake] + [kick] * (_HOPS - 1), allowed_rise, limit)

    def _polished(self, start: Placed) -> Polished:
        found = polish(start, self._mu)
        self.run.spend(found.steps * (_CALL + 3 * self.n * self.n // 2) + 2 * _CALL)
        self.run.pool.add(found)
        return found
