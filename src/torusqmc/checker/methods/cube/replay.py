"""What the `replay` check goes through in three dimensions, and what it keeps. Importing this compiles it."""

from collections.abc import Iterator
from functools import partial
from itertools import permutations

import numpy as np

from ...checks.replay import Keeper, ShardReplay, Stretch, check_shard
from .images import has_lower_image, least_members
from .nodes import pruned_stretches
from .plan import CubePlan
from .screen import cube_screen_of, passing_leaves


def cube_replay(cube: CubePlan) -> ShardReplay:
    """Return the replay of a plan's shards (Lemmas 22 and 23)."""
    return partial(check_shard, cube.plan, partial(walk_shard, cube), keeper_of(cube))


def walk_shard(cube: CubePlan, index: int) -> Iterator[Stretch]:
    """`replay` (Lemma 22): go through the nodes of one shard."""
    plan = cube.plan
    if plan.pruning is None:
        return exhaustive_stretches(plan.n, index, plan.shard_count)
    return pruned_stretches(plan.n, cube.gamma, plan.pruning.threshold, index, plan.shard_count)


def exhaustive_stretches(n: int, index: int, shards: int) -> Iterator[Stretch]:
    """`replay`: go through the cells whose σ has a position that is `index` mod `shards`. Each is a leaf."""
    every = np.array([(0, *rest) for rest in permutations(range(1, n))], np.uint8)
    cells = np.hstack([every, every])
    for sigma in every[index::shards]:
        cells[:, :n] = sigma
        yield Stretch(len(cells), cells)


def keeper_of(cube: CubePlan) -> Keeper:
    """Return the function from some leaves to the rows that a shard must hold for them (Lemma 23)."""
    plan = cube.plan
    if plan.pruning is None:
        return lambda leaves: leaves[~has_lower_image(leaves)]
    if plan.pruning.level is None:
        return least_members
    screen = cube_screen_of(plan.n, cube.gamma, plan.pruning.level)
    return lambda leaves: least_members(passing_leaves(leaves, screen))
