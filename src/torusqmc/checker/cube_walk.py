"""What the `replay` check goes through in three dimensions, and what it keeps. Importing this compiles it."""

from collections.abc import Callable, Iterator
from itertools import permutations

import numpy as np

from .cube_images import has_lower_image, least_members
from .cube_nodes import pruned_stretches
from .cube_plan import CubePlan
from .cube_screen import cube_screen_of, passing_leaves
from .rules import Stretch


def walk_shard(plan: CubePlan, index: int) -> Iterator[Stretch]:
    """`replay` (Lemma 22): go through the nodes of one shard."""
    if plan.pruning is None:
        return exhaustive_stretches(plan.n, index, len(plan.shards))
    return pruned_stretches(plan.n, plan.gamma, plan.pruning.threshold, index, len(plan.shards))


def exhaustive_stretches(n: int, index: int, shards: int) -> Iterator[Stretch]:
    """`replay`: go through the cells whose σ has a position that is `index` mod `shards`. Each is a leaf."""
    every = np.array([(0, *rest) for rest in permutations(range(1, n))], np.uint8)
    cells = np.hstack([every, every])
    for sigma in every[index::shards]:
        cells[:, :n] = sigma
        yield Stretch(len(cells), cells)


def cube_keeper_of(plan: CubePlan) -> Callable[[np.ndarray], np.ndarray]:
    """Return the function from some leaves to the rows that a shard must hold for them (Lemma 23)."""
    if plan.pruning is None:
        return lambda leaves: leaves[~has_lower_image(leaves)]
    if plan.pruning.level is None:
        return least_members
    screen = cube_screen_of(plan.n, plan.gamma, plan.pruning.level)
    return lambda leaves: least_members(passing_leaves(leaves, screen))
