"""Which recipe serves a space. A recipe is imported when it is chosen, with its own parts and no others."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from torusqmc.errors import TorusError
from torusqmc.heuristics.recipes.base import Recipe
from torusqmc.model.space import Space


class Heuristic(NamedTuple):
    serves: Callable[[Space], bool]
    load: Callable[[], type[Recipe]]


@cache
def _line() -> type[Recipe]:
    from torusqmc.heuristics.recipes.line import LineRecipe

    return LineRecipe


@cache
def _plane() -> type[Recipe]:
    from torusqmc.heuristics.recipes.plane import PlaneRecipe

    return PlaneRecipe


@cache
def _general() -> type[Recipe]:
    from torusqmc.heuristics.recipes.general import GeneralRecipe

    return GeneralRecipe


LINE = Heuristic(lambda space: space.dimension == 1, _line)
PLANE = Heuristic(lambda space: space.is_plane, _plane)
GENERAL = Heuristic(lambda space: True, _general)

HEURISTICS = (LINE, PLANE, GENERAL)


def recipe_for(space: Space, heuristics: Sequence[Heuristic] = HEURISTICS) -> type[Recipe]:
    """Return the recipe of the first heuristic that serves the space."""
    for heuristic in heuristics:
        if heuristic.serves(space):
            return heuristic.load()
    raise TorusError(f"no heuristic serves gamma = {space.gamma_text}{space.setting}")
