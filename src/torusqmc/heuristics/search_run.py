"""The state of one search: the work done, the generator, and the best sets met."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from torusqmc.heuristics.anneal import sweep_cost
from torusqmc.heuristics.anneal_moves import Ranks, anneal
from torusqmc.heuristics.chance import Ints
from torusqmc.heuristics.polish import Placed, Polished, polish

_POOL = 128
_SAME = 1e-8  # sets whose energies round to the same multiple of this count as one
_PIECE = 2 * 10**8  # the most work between two reports
_CALL = 15_000  # the work of the Python around a kernel


@dataclass
class Run:
    """Work is counted, never timed, in units of about a nanosecond."""

    n: int
    mu: float
    random: Ints
    report: Callable[[int], None]  # is told of each piece of work
    spent: int = 0
    pool: dict[int, Polished] = field(default_factory=dict)

    def spend(self, work: int) -> None:
        self.spent += work
        self.report(work)

    def leaders(self, count: int) -> list[Polished]:
        """Return the best sets met, by rising energy."""
        return [self.pool[level] for level in sorted(self.pool)[:count]]

    def polish(self, start: Placed) -> Polished:
        """Polish a set, and keep it if it is among the best."""
        found = polish(start, self.mu)
        self.spend(found.steps * (_CALL + 3 * self.n * self.n // 2) + 2 * _CALL)
        level = level_of(found)
        if level not in self.pool or found.energy < self.pool[level].energy:
            self.pool[level] = found
        if len(self.pool) > 2 * _POOL:
            self.pool = {level: self.pool[level] for level in sorted(self.pool)[:_POOL]}
        return found

    def cool(
        self, ranks: Ranks, heat: tuple[float, float], sweeps: int, twin: Ranks | None = None
    ) -> Polished:
        """Anneal a permutation in place by its grid sum, and polish the result."""
        n, work = self.n, sweeps * sweep_cost(self.n) * 5 // 4
        twin = np.arange(n, dtype=np.int32) if twin is None else twin
        pieces = 1 + work // _PIECE
        for piece in range(pieces):
            hot, cold = (
                int((heat[0] + (heat[1] - heat[0]) * end / pieces) * n**3) for end in (piece, piece + 1)
            )
            anneal(ranks, twin, hot, cold, sweeps * n // pieces, self.random)
            self.spend(work // pieces + _CALL)
        return self.polish(Placed.on_grid(ranks))


def level_of(found: Polished) -> int:
    """Return the name under which the pool holds a set."""
    return round(found.energy / _SAME)
