"""Which sizes a method can prove in which space, and what to tell a user who asks for another."""

from torusqmc.errors import TorusError
from torusqmc.model.limits import (
    MAX_CONVEX_GAMMA,
    MAX_CUBE_SIZE,
    MAX_EXHAUSTIVE_CUBE_SIZE,
    MAX_EXHAUSTIVE_SIZE,
    SMOOTH_REACH,
    SMOOTH_SIZES,
    out_of_reach,
    wide_gamma_limit,
)
from torusqmc.model.space import Space


def check_provable(n: int, space: Space, method: str) -> None:
    """Refuse a case of `sizes` that no method proves."""
    if not _is_in_reach(n, space):
        raise TorusError(out_of_reach(n, space.gamma_text, space.dimension, space.smoothness))
    if method != "exhaustive":
        return
    if space.smoothness != 1:
        raise TorusError(f"method exhaustive needs convex cells, so smoothness 1, not {space.smoothness}")
    if space.gamma > MAX_CONVEX_GAMMA:
        raise TorusError(f"method exhaustive needs convex cells, so gamma ≤ 6, not {space.gamma}")
    if n > (largest := MAX_EXHAUSTIVE_SIZE if space.is_plane else MAX_EXHAUSTIVE_CUBE_SIZE):
        raise TorusError(f"method exhaustive takes sizes up to {largest}{space.setting}, not {n}")


def _is_in_reach(n: int, space: Space) -> bool:
    if space.is_plane:
        return space.gamma < wide_gamma_limit(n)
    if (space.dimension, space.smoothness) == (2, 2):
        return n in SMOOTH_SIZES and max(space.weights) <= SMOOTH_REACH
    is_cube = (space.dimension, space.smoothness) == (3, 1) and space.has_one_weight
    return is_cube and n <= MAX_CUBE_SIZE and space.gamma <= MAX_CONVEX_GAMMA
