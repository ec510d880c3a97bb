"""Search one shard of a wide search, and screen its leaves by descent (Lemmas 6, 7 and 14)."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from gmpy2 import mpq

from torusqmc.methods.walk.enumerate import enumerate_classes
from torusqmc.methods.walk.plan import walk_rules
from torusqmc.methods.walk.rules import LeafScreen
from torusqmc.methods.wide.descent import screen_leaves
from torusqmc.methods.wide.screen import Descent
from torusqmc.model.grid import grid_kernel
from torusqmc.stored.plan import Plan
from torusqmc.stored.shards import Shard


def shard(plan: Plan, results: Path, index: int, progress: Callable[[int], None] | None = None) -> Shard:
    """Walk below the prefixes of one shard."""
    screen = None if plan.screen_level is None else descent_screen(plan.n, plan.reach, plan.screen_level)
    return enumerate_classes(walk_rules(results, plan, screen), plan.shards[index], progress)


def descent_screen(n: int, reach: mpq, level: mpq) -> LeafScreen:
    """Return the screen that drops the classes that stay above `level` at every γ up to `reach`."""
    descent, q = Descent.of(n, reach, level), np.tile(grid_kernel(n), 2)
    return lambda leaves: leaves[: screen_leaves(leaves, q, descent.weight, descent.level)]
