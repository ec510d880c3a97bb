"""The γ and the energies that a finished search of the plane serves."""

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from torusqmc.model.grid import grid_energy
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.stored.plan import Plan


def served_range(plan: Plan) -> tuple[mpq, mpq]:
    """Return the least and the largest γ that a search serves. The least is left out if it is 0."""
    convex = mpq(MAX_CONVEX_GAMMA)
    reach = plan.reach or convex
    return mpq(0) if reach <= convex else convex, reach


def shortlist_level(plan: Plan, classes: Iterable[Sequence[int]]) -> mpq:
    """Return an energy that no optimum exceeds in that range, and up to which the screen kept every class."""
    on_grid = min(map(grid_energy, classes))
    return on_grid if plan.screen_level is None else min(on_grid, plan.screen_level)
