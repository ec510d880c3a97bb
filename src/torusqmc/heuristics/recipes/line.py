"""The recipe for one dimension, where equal spacing is best."""

from collections.abc import Iterator

from torusqmc.heuristics.finish import Finalist, Finalists
from torusqmc.heuristics.recipes.base import Recipe
from torusqmc.heuristics.run import Stage
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness


class LineRecipe(Recipe):
    @staticmethod
    def unit_budget(n: int, space: Space) -> int:
        return 0

    def stages(self) -> Iterator[Stage]:
        return iter(())

    def finalists(self) -> Finalists:
        return Finalists(Finalist.only(Witness((), self.n, tuple(range(self.n)))))
