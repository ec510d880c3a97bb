"""Rounds of tabu walks on levels: from symmetric designs, from a random one, and from the best so far."""

from collections.abc import Callable

from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.columns.annealer import Layout
from torusqmc.heuristics.columns.symmetric import Symmetry, symmetric_design
from torusqmc.heuristics.columns.tabu import Gait, Tabu

_FIRST_STEPS, _GROWTH = 10, 1.4  # of a round, for each coordinate
_LONGEST_WALK = 3 * 10**8  # so that progress shows
_DRAW_WORK = 40_000  # for each axis
_RELEASE_STEPS = 150


class Walks:
    """No gait suits all sizes, so each walk draws its own."""

    def __init__(self, tabu: Tabu, random_design: Callable[[], Floats]) -> None:
        self.tabu, self._random_design = tabu, random_design
        annealer = tabu.annealer
        self.run, self.space, self.n = annealer.run, annealer.space, annealer.n
        self._coordinates = (self.n - annealer.given) * self.space.dimension
        is_alike = self.space.has_one_weight and len(set(self.space.levels)) == 1
        self._is_regular = is_alike and not annealer.given and self.n % self.space.levels[0] == 0
        self._best_symmetric: dict[int, tuple[Layout, Symmetry]] = {}  # by the symmetry's order

    def explore(self, limit: int) -> None:
        run, steps = self.run, float(_FIRST_STEPS * self._coordinates)
        while run.spent < limit:
            before = run.spent
            self._walk(run.pool.best.axes, steps / 2, limit)
            self._walk(self._random_design(), steps, limit)
            if self._is_regular:
                self._try_symmetries(min(limit, run.spent + (run.spent - before) * 2 // 3))
            for best, symmetry in sorted(self._best_symmetric.values(), key=lambda each: each[0].energy)[:3]:
                if run.spent < limit:
                    self._walk_with(symmetry, best.axes, steps / 2 / symmetry.order, limit)
            steps *= _GROWTH

    def _try_symmetries(self, limit: int) -> None:
        dimension, q = self.space.dimension, self.space.levels[0]
        while self.run.spent < limit:
            self.run.spend(_DRAW_WORK * dimension)
            if drawn := symmetric_design(self.n, dimension, q, self.space.can_mirror, self.run):
                symmetry, levels = drawn
                steps = 12 * self._coordinates / symmetry.order**2 + 100
                self._walk_with(symmetry, self.tabu.placed(levels), steps, limit)

    def _walk_with(self, symmetry: Symmetry, axes: Floats, steps: float, limit: int) -> None:
        """Walk under a symmetry, and then, if no design of that order was better, a little without it."""
        found = self._walk(axes, steps, limit, symmetry)
        best, _ = self._best_symmetric.setdefault(symmetry.order, (found, symmetry))
        if found.energy <= best.energy:
            self._best_symmetric[symmetry.order] = found, symmetry
            self._walk(found.axes, _RELEASE_STEPS, limit)

    def _walk(self, axes: Floats, steps: float, limit: int, symmetry: Symmetry | None = None) -> Layout:
        run, order = self.run, symmetry.order if symmetry else 1
        gait = Gait(
            reach=run.choice((2, 3, 6)),
            tenure=2 + int(run.choice((0.3, 0.4, 0.5)) * (self._coordinates / order) ** 0.5),
            period=run.choice((20, 100, 400)),
            heat=run.choice((0.5, 1.0, 3.0)),
        )
        step_work = self.tabu.step_work(gait, order)
        while True:
            taken = int(max(0, min(steps, min(limit - run.spent, _LONGEST_WALK) / step_work)))
            found = self.tabu.walk(axes, taken, gait, symmetry)
            axes, steps = found.axes, steps - taken
            if steps < 1 or taken == 0:
                return found
