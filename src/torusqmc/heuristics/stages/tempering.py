"""Parallel tempering: a design at each heat of a ladder, and exchanges between neighbours.

The heat at which a design freezes varies fivefold between sizes, and a ladder need not know it.
"""

from collections.abc import Callable
from math import sqrt

import numpy as np

from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.columns.annealer import Annealer, Layout
from torusqmc.heuristics.random_numbers import EXPONENTIAL

_BLOCK_WORK, _LEAST_SWEEPS = 400_000, 5  # between two exchanges, so that the calls cost little
_MOST_POINTS = 32  # from N = 44 on, one slow anneal was better by up to 0.7%


class Ladder:
    """A larger design needs its heats closer together, or no exchange is accepted."""

    def __init__(self, annealer: Annealer, coldest: float, hottest: float) -> None:
        self.annealer, dimension = annealer, annealer.space.dimension
        self._coordinates = (annealer.n - annealer.given) * dimension
        self.heats = [coldest]
        while self.heats[-1] < hottest:
            self.heats.append(self.heats[-1] * (1 + 2.5 / sqrt(self._coordinates)))
        self._visits = dimension * max(_LEAST_SWEEPS, _BLOCK_WORK // (dimension * annealer.visit_work))

    def pays_until(self, limit: int) -> bool:
        """Tell whether each design would have the time to climb up and down the ladder."""
        return self.annealer.n <= _MOST_POINTS and self._rounds_until(limit) >= max(20, self._coordinates)

    def temper(
        self, random_design: Callable[[], Floats], polish: Callable[[Layout], object], limit: int
    ) -> None:
        """Work until `limit`, and polish the best design of each block."""
        annealer, heats, run = self.annealer, self.heats, self.annealer.run
        designs = [Layout(0, random_design()) for _ in heats]
        while self._rounds_until(limit) > 1:  # the last would leave nothing for its polish
            for rung, heat in enumerate(heats):
                best, designs[rung] = annealer.wander(designs[rung].axes, np.full(self._visits, heat))
                polish(best)
            for rung in reversed(range(len(heats) - 1)):
                cold, hot = designs[rung : rung + 2]
                rise = (hot.energy - cold.energy) * (1 / heats[rung] - 1 / heats[rung + 1])
                if rise < annealer.unit * EXPONENTIAL[run.below(len(EXPONENTIAL))] / 256:
                    designs[rung : rung + 2] = hot, cold

    def _rounds_until(self, limit: int) -> int:
        return self.annealer.visits_until(limit) // (self._visits * len(self.heats))
