"""The search for good classes of the plane: the stages of its recipe, with no polish and so for no one γ.

The best cell at γ = 6 need not have the lowest grid sum. So the leading classes are taken in turn by
grid sum and by an estimate of the cell's minimum.
"""

from collections.abc import Iterator
from functools import partial
from operator import attrgetter

import numpy as np

from torusqmc.heuristics.arrays import Ranks
from torusqmc.heuristics.moves.rank_swaps import Heat, anneal, sweep_work
from torusqmc.heuristics.polish.grid_classes import GridClass, class_of
from torusqmc.heuristics.pool import Ranking
from torusqmc.heuristics.run import Run, Stage
from torusqmc.heuristics.stages.annealing import HEALING_SWEEPS, Annealer, freezing_sweeps
from torusqmc.heuristics.starts.cut_lattices import cut_lattices
from torusqmc.model.grid import best_lattice
from torusqmc.model.symmetry import Permutation

_REHEATED_BY_ROUND = (96, 32, 10)


def class_budget(n: int, effort: float) -> int:
    """Return the work, in whole sweeps. It falls steeply below N = 20, and doubles by 1024."""
    at_unit_effort = 7 * 10**9 * min(n, 20) ** 6 // 20**6 * (1024 + n) // 1024
    return int(effort * (at_unit_effort // sweep_work(n))) * sweep_work(n)


def class_ranking(keep: int) -> Ranking:
    orders = attrgetter("grid_sum", "estimate", "name"), attrgetter("estimate", "grid_sum", "name")
    return Ranking(max(keep, *_REHEATED_BY_ROUND), attrgetter("name"), orders)


class ClassAnnealer(Annealer[GridClass]):
    """Judging a class costs next to nothing, so the stages are sized in advance and need no limit."""

    def __init__(self, n: int, run: Run, keep: int) -> None:
        super().__init__(n, run)
        self._keep = keep
        self._lattice = self.judge(np.array(best_lattice(n), dtype=np.int32))

    def cool(self, ranks: Ranks, heat: Heat, sweeps: int, twin: Ranks | None = None) -> Ranks:
        anneal(ranks, heat, sweeps * self.n, self.run.random, twin)
        self.run.spend(sweeps * sweep_work(self.n))
        return ranks

    def judge(self, ranks: Ranks) -> GridClass:
        found = class_of(ranks)
        self.run.pool.add(found)
        return found

    def stages(self) -> Iterator[Stage]:
        n, keep = self.n, self._keep
        if n < 4:  # there is one class
            return
        sweeps = self.run.budget // sweep_work(n)
        healed, frozen = min(4 * n, sweeps // (4 * HEALING_SWEEPS)), sweeps // (3 * freezing_sweeps(n))
        left = sweeps - healed * HEALING_SWEEPS - frozen * freezing_sweeps(n)
        rounds = [(count, left // len(_REHEATED_BY_ROUND)) for count in _REHEATED_BY_ROUND]
        visits = min(2 * keep, 4 + sweeps // 300)
        yield Stage("cut lattices", partial(self.heal, cut_lattices(n, min(n - 1, healed), healed)))
        yield Stage("random starts", partial(self.freeze_random_starts, count=frozen))
        yield Stage("reheating", lambda _: self.reheat_leaders(rounds))
        yield Stage("cheapest swaps", partial(self.try_cheapest_swaps, among=keep, visits=visits))

    def classes(self) -> list[Permutation]:
        """Return the lattice and the other leaders, by rising grid sum."""
        others = [found for found in self.run.pool.leaders(self._keep) if found != self._lattice]
        return [found.permutation() for found in sorted([self._lattice, *others[: self._keep - 1]])]
