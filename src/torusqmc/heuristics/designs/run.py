"""What the stages of one search share: its random numbers and its count of work."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from torusqmc.cells.minimize import Floats
from torusqmc.heuristics.chance import INCREMENT, MULTIPLIER, Ints, draw, seeded

Option = TypeVar("Option")

_REPORT_EVERY = 10**8


class Run:
    """A seeded generator, and work in units of about a nanosecond."""

    def __init__(self, seed: int, budget: int, progress: Callable[[float], None] | None = None) -> None:
        self.random, self.budget, self.spent = seeded(seed), budget, 0
        self._progress, self._reported = progress, 0

    def spend(self, work: float) -> None:
        self.spent += int(work)
        if self._progress and self.spent >= self._reported + _REPORT_EVERY:
            self._reported = self.spent
            self._progress(min(0.99, self.spent / max(1, self.budget)))

    def after(self, share: float) -> int:
        """Return the count at which a share of the remaining work is spent."""
        return self.spent + int(share * max(0, self.budget - self.spent))

    def below(self, bound: int) -> int:
        """Draw from 0 … bound−1, as the kernels do."""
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
        return draw(int(np.prod(shape)), self.random).reshape(shape) / 2**30
