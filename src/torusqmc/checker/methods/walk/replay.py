"""The `replay` check in the plane (Lemmas 6 to 8 and 14).

Importing nodes.py, leaves.py or descent.py loads Numba and compiles them. So only a replay that runs imports
them, and only that of a wide screen imports the last.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ...checks.replay import Keeper, Replayer, ShardReplay, check_shard
from ...formats.plan import Plan
from .rules import rules_of
from .tree import Tree, read_exhaustive_tree, read_pruned_tree, read_wide_tree


def tree_replay(tree: Tree) -> ShardReplay:
    """Return the replay of a tree's shards."""
    from .nodes import walk_below

    rules = rules_of(tree)
    return partial(
        check_shard, tree.plan, lambda index: walk_below(tree.shards[index], rules), keeper_of(tree)
    )


def keeper_of(tree: Tree) -> Keeper:
    """Return the function from some leaves to the rows that a shard must hold for them."""
    from .leaves import has_lower_image, least_members

    if tree.pruning is None:
        return lambda leaves: leaves[~has_lower_image(leaves)]
    if tree.pruning.screen is None:
        return least_members
    passing_leaves = tree.pruning.screen.sieve()
    return lambda leaves: least_members(passing_leaves(leaves))


def load_walk() -> None:
    """Compile what every replay in the plane needs."""
    from . import leaves, nodes  # noqa: F401


def load_descent() -> None:
    """Compile what the replay of a wide screen needs."""
    from . import descent, leaves, nodes  # noqa: F401


@dataclass(frozen=True)
class Walk:
    """A kind of search in the plane."""

    read_tree: Callable[[Plan], Tree]
    load: Callable[[], None]

    @property
    def replayer(self) -> Replayer:
        """Its replay."""
        return Replayer(dimension=2, replay_of=lambda plan: tree_replay(self.read_tree(plan)), load=self.load)


EXHAUSTIVE_WALK = Walk(read_tree=read_exhaustive_tree, load=load_walk)
PRUNED_WALK = Walk(read_tree=read_pruned_tree, load=load_walk)
WIDE_WALK = Walk(read_tree=read_wide_tree, load=load_descent)
