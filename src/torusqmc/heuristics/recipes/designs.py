"""What the recipes for designs share. Both can keep runs that were made already."""

from functools import cached_property

from torusqmc.heuristics.columns.annealer import Annealer
from torusqmc.heuristics.finish import Finalist, Finalists
from torusqmc.heuristics.recipes.base import Recipe
from torusqmc.model.space import Space


class DesignRecipe(Recipe):
    @cached_property
    def annealer(self) -> Annealer:
        return Annealer(self.n, self.space, self.run, self.given)

    @staticmethod
    def unit_budget(n: int, space: Space) -> int:
        """It falls steeply for tiny designs, and grows past N = 256 and past d = 8."""
        up_to_256 = min(45 * 10**8, 400_000 * max(16, n * space.dimension) ** 2)
        return (up_to_256 + 15 * 10**6 * max(0, n - 256)) * max(8, space.dimension) // 8

    def finalists(self) -> Finalists:
        best = self.run.pool.best
        return Finalists(Finalist.only(self.annealer.design(best.axes)))
