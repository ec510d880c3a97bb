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
    extends: bool = False  # whether it can keep runs that were made already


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


@cache
def _levels() -> type[Recipe]:
    from torusqmc.heuristics.recipes.levels import LevelsRecipe

    return LevelsRecipe


@cache
def _free() -> type[Recipe]:
    from torusqmc.heuristics.recipes.free import FreeRecipe

    return FreeRecipe


LINE = Heuristic(lambda space: space.is_torus and space.dimension == 1, _line)
PLANE = Heuristic(lambda space: space.is_plane, _plane)
GENERAL = Heuristic(lambda space: space.is_torus, _general)
LEVELS = Heuristic(lambda space: bool(space.levels), _levels, extends=True)
FREE = Heuristic(lambda space: space.smoothness == 1, _free, extends=True)

HEURISTICS = (LINE, PLANE, GENERAL, LEVELS, FREE)


def recipe_for(
    space: Space, heuristics: Sequence[Heuristic] = HEURISTICS, *, extending: bool = False
) -> type[Recipe]:
    """Return the recipe of the first heuristic that serves the space, and can extend a design if asked."""
    for heuristic in heuristics:
        if heuristic.serves(space) and (heuristic.extends or not extending):
            return heuristic.load()
    raise TorusError(f"no heuristic serves gamma = {space.gamma_text}{space.setting}")
