"""The search's tests as integer tables (docs/theory/lemmas.md, Lemmas 6 to 8). Limits keep ties."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.floors.floor import Floor
from torusqmc.model.grid import differences, grid_kernel, on_the_grid, sum_of_energy
from torusqmc.model.limits import MAX_PROVED_SIZE

NO_LIMIT = 2**60
PAIR_SCALE = 2**40

# A method's own screen. It gets leaves as they are, and returns the least members of those that pass.
LeafScreen = Callable[[NDArray[np.uint8]], NDArray[np.uint8]]


@dataclass(frozen=True)
class Screen:
    """The level θ₀ and the weight w = 4N³m of the screen."""

    level: mpq
    weight: int


@dataclass(frozen=True)
class Rules:
    """Which prefixes are live and which leaves are kept."""

    n: int
    gram: NDArray[np.int64]  # q′(a − b)
    walk_limits: NDArray[np.int64]  # the most that W may be with j values placed
    pair_costs: NDArray[np.int64] | None
    pair_budget: int
    screen_sum: int  # the screen's level as a grid sum, rounded up
    screen_weight: int  # 0 keeps every leaf
    unpruned: bool  # every class's least member is then a leaf, so the other leaves can be passed over
    leaf_screen: LeafScreen | None = None


def constant_part(n: int) -> int:
    """Return what the grid sum exceeds 12·W by, for every permutation."""
    return 3 * n * n * (n * n - 1)


def pair_costs_of(floor: Floor) -> NDArray[np.int64]:
    """Return the floor's slack at each grid difference in units of 1/PAIR_SCALE, rounded down."""
    return on_the_grid(floor.n, lambda a, b: floor.slack((a, b)) * PAIR_SCALE // 1)


def build_rules(
    n: int,
    threshold: mpq | None,
    *,
    pair_floor: Floor | None = None,
    screen: Screen | LeafScreen | None = None,
) -> Rules:
    """Return the rules that keep every class of grid energy ≤ `threshold`, less those screened out."""
    # These ranges are what "Integer ranges" in docs/theory/lemmas.md assumes.
    if not 1 <= n <= MAX_PROVED_SIZE:
        raise TorusError(f"the search takes N from 1 to {MAX_PROVED_SIZE}, not {n}")
    if threshold is not None and not 0 <= threshold <= 1:
        raise TorusError(f"the threshold must be between 0 and 1, not {threshold}")
    leaf_screen, screen = (None, screen) if isinstance(screen, Screen) else (screen, None)
    if screen and not (0 <= screen.level <= 1 and 0 < 3 * screen.weight <= n**3):
        raise TorusError("the screen's level or weight is out of range")

    reduced = grid_kernel(n) + 3
    reduced[0] -= 3 * n
    walk_limits = np.full(n + 2, NO_LIMIT, dtype=np.int64)
    pair_costs, pair_budget = None, 0
    if threshold is not None:
        reduced_sum = int(sum_of_energy(n, threshold) // 1) - constant_part(n)
        walk_limits[:n] = [(j + 1) ** 2 * reduced_sum // (12 * n * n) for j in range(n)]
        if pair_floor is not None:
            pair_costs = pair_costs_of(pair_floor)
            pair_budget = int((threshold - pair_floor.bound) * PAIR_SCALE // 2)
    return Rules(
        n=n,
        gram=reduced[differences(range(n))],
        walk_limits=walk_limits,
        pair_costs=pair_costs,
        pair_budget=pair_budget,
        screen_sum=-int(-sum_of_energy(n, screen.level) // 1) if screen else 0,
        screen_weight=screen.weight if screen else 0,
        unpruned=threshold is None and screen is None and leaf_screen is None,
        leaf_screen=leaf_screen,
    )
