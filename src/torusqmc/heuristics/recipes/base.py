"""What the driver asks of a recipe."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from torusqmc.heuristics.finish import Finalists
from torusqmc.heuristics.pool import Ranking
from torusqmc.heuristics.run import Run, Stage
from torusqmc.model.design import Design
from torusqmc.model.space import Space


class Recipe(ABC):
    """One search for N points. The energy, its symmetries, the baseline and the rounding are all its own."""

    ranking = Ranking()
    given: Design | None = None  # runs to keep, if its line in the table says that it can

    def __init__(self, n: int, space: Space, run: Run) -> None:
        self.n, self.space, self.run = n, space, run

    @staticmethod
    @abstractmethod
    def unit_budget(n: int, space: Space) -> int:
        """Return the work at effort 1."""

    @abstractmethod
    def stages(self) -> Iterator[Stage]:
        """Yield the stages. Each is performed before the next is asked for."""

    @abstractmethod
    def finalists(self) -> Finalists:
        """Return what the finish chooses from, once the stages have ended."""
