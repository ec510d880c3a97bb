"""The state of one search, and the loop over its stages."""

import logging
import sys
from collections.abc import Callable, Iterable, Sequence
from math import prod
from typing import NamedTuple, TypeVar

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.pool import Pool, Ranking
from torusqmc.heuristics.random_numbers import INCREMENT, MULTIPLIER, draw, seeded

_log = logging.getLogger(__name__)

Option = TypeVar("Option")
Progress = Callable[[float], None]

NO_LIMIT = sys.maxsize
_REPORT_EVERY = 10**8
_ONLY_THE_BEST = Ranking()


class Stage(NamedTuple):
    """`explore(limit)` works until the run has spent `limit`, or until it has nothing left to try."""

    name: str
    explore: Callable[[int], None]
    limit: int = NO_LIMIT


class Run:
    """A seeded generator, a count of work, and the pool of the best sets.

    Work is counted and never timed, in units of about a nanosecond, so a result depends on no clock.
    """

    def __init__(
        self, seed: int, budget: int, ranking: Ranking = _ONLY_THE_BEST, progress: Progress | None = None
    ) -> None:
        self.random, self.budget, self.spent, self.pool = seeded(seed), budget, 0, Pool(ranking)
        self._progress, self._reported = progress, 0
        self._outer: Run | None = None

    def nested(self, budget: int) -> "Run":
        """Return a run for a smaller search within this one, which lends it the generator and pays for it."""
        inner = Run(0, budget, self.pool.ranking)
        inner.random, inner._outer = self.random, self
        return inner

    def perform(self, stages: Iterable[Stage]) -> None:
        """Run the stages. Each is asked for when the last has ended, so it can take what that one left."""
        for name, explore, limit in stages:
            if self._outer is None:
                _log.info("trying %s", name)
            explore(limit)

    def spend(self, work: float) -> None:
        self.spent += int(work)
        if self._outer:
            self._outer.spend(work)
        if self._progress and self.spent >= self._reported + _REPORT_EVERY:
            self._reported = self.spent
            self._progress(min(0.99, self.spent / max(1, self.budget)))

    def after(self, share: float) -> int:
        """Return the count at which a share of the remaining work is spent."""
        return self.spent + int(share * max(0, self.budget - self.spent))

    def below(self, bound: int) -> int:
        """Draw from 0 … bound−1, as compiled moves do."""
        state = (int(self.random[0]) * MULTIPLIER + INCREMENT) % 2**64
        self.random[0] = state - (state >> 63 << 64)
        return (state >> 32) * bound >> 32

    def choice(self, options: Sequence[Option]) -> Option:
        return options[self.below(len(options))]

    def order(self, count: int) -> Ints:
        """Return 0 … count−1 in a random order."""
        return draw(count, self.random).argsort(kind="stable")

    def uniform(self, *shape: int) -> Floats:
        """Return an array of numbers in [0, 1)."""
        return draw(prod(shape), self.random).reshape(shape) / 2**30
