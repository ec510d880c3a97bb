"""The search in any space, at its first path."""

from torusqmc.heuristics.driver import find_set
from torusqmc.heuristics.run import Progress
from torusqmc.heuristics.table import GENERAL, LINE
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness

__all__ = ["search_design"]


def search_design(
    n: int, space: Space, *, seed: int = 0, effort: float = 1.0, progress: Progress | None = None
) -> Witness:
    """Return what `find_set` finds, but by the general recipe in the plane too."""
    return find_set(n, space, seed=seed, effort=effort, progress=progress, heuristics=(LINE, GENERAL))
