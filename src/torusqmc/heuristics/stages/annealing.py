"""The stages that anneal permutations by their grid sum, with swaps of points a few ranks apart."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from itertools import cycle, islice
from typing import Generic, Protocol, TypeVar

from torusqmc.heuristics.arrays import Ranks
from torusqmc.heuristics.moves.rank_swaps import Heat, cheapest_swaps, sweep_work
from torusqmc.heuristics.run import NO_LIMIT, Run
from torusqmc.heuristics.starts.symmetric_ranks import involutions, symmetric_ranks

FREEZE: Heat = (1.8, 0.9)
REHEAT: Heat = (1.5, 0.4)
SETTLE: Heat = (0.8, 0.1)
HEALING_SWEEPS = 30


class _HasRanks(Protocol):
    def ranks(self) -> Ranks: ...


Judged = TypeVar("Judged", bound=_HasRanks)


def freezing_sweeps(n: int) -> int:
    """Return the sweeps that a random start needs to freeze well."""
    return 50 + n**3 // 32


class Annealer(ABC, Generic[Judged]):
    """The four stages. A recipe sizes them, and says how a permutation is cooled and judged."""

    judges_symmetric_sets = False

    def __init__(self, n: int, run: Run) -> None:
        self.n, self.run = n, run

    @abstractmethod
    def cool(self, ranks: Ranks, heat: Heat, sweeps: int, twin: Ranks | None = None) -> Ranks:
        """Anneal a permutation in place, count the work, and return the permutation."""

    @abstractmethod
    def judge(self, ranks: Ranks) -> Judged:
        """Give a permutation its value, and add it to the pool."""

    def heal(self, starts: Iterable[Ranks], limit: int) -> None:
        """Anneal cut lattices briefly, which heals their seams."""
        for ranks in starts:
            self.judge(self.cool(ranks, SETTLE, HEALING_SWEEPS))
            if self.run.spent >= limit:
                return

    def freeze_random_starts(self, limit: int, count: int = NO_LIMIT) -> None:
        """Anneal random permutations, in turn freely and under each symmetry, and let them settle freely.

        A start is taken only if it is paid for in full, so this stage drops out near N = 128 at effort 1.
        """
        run, sweeps = self.run, freezing_sweeps(self.n)
        for symmetry in islice(cycle(involutions(self.n)), count):
            if run.spent + sweeps * sweep_work(self.n) > limit:
                return
            ranks = symmetric_ranks(symmetry, run.random)
            run.spend(50_000)
            self.cool(ranks, FREEZE, sweeps * 9 // 10, symmetry.in_x)
            if self.judges_symmetric_sets:
                self.judge(ranks)
            self.judge(self.cool(ranks, SETTLE, sweeps // 10))

    def reheat_leaders(self, rounds: Iterable[tuple[int, int]]) -> None:
        """Reheat the leaders to just under melting. A round is a count of sets, and the sweeps they share."""
        pool = self.run.pool
        latest = pool.leaders(NO_LIMIT)
        for count, sweeps in rounds:
            starts = pool.ranking.leaders(pool.ranking.distinct(latest), count)
            ends = [self.judge(self.cool(start.ranks(), REHEAT, sweeps // len(starts))) for start in starts]
            latest = ends or latest  # a result replaces its start, or one family would fill the next round

    def try_cheapest_swaps(self, limit: int, among: int = NO_LIMIT, visits: int = NO_LIMIT) -> None:
        """Judge the neighbours of the first `among` leaders, since those are seldom the end of a cooling."""
        run, name = self.run, self.run.pool.ranking.name
        visited: set[Hashable] = set()
        while run.spent < limit and len(visited) < visits:
            leader = next((found for found in run.pool.leaders(among) if name(found) not in visited), None)
            if leader is None:
                return
            visited.add(name(leader))
            run.spend(4 * self.n * (self.n + 1000))
            for ranks in cheapest_swaps(leader.ranks()):
                if run.spent < limit:
                    self.judge(ranks)
