"""The `replay` check: a shard lists exactly what a second walk through its prefixes finds.

Importing walk.py and leaves.py loads Numba and compiles them. So only a replay that runs imports them,
and only that of a wide screen imports descent.py.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from .files import File, pin
from .plan import Plan, WideScreen, read_plan
from .refusal import Refusal, checking, need
from .report import Progress
from .rules import Rules, rules_of
from .shapes import spell
from .shard import open_shard


def load_replay() -> None:
    """Import and compile the replay now, so that processes that are forked later need not."""
    from . import leaves, walk  # noqa: F401


def replay_shard(root: Path, plan: Path, shard: Path) -> str:
    """Run `replay` on one shard file, and return the SHA-256 of the bytes that were replayed.

    Their header names the digest of the plan that was parsed, which names its floor's. The checks `floor`
    and `cover` are left to `check_certificate`. Raises Refusal.
    """
    with checking("replay", shard):
        parsed = read_plan(root, pin(plan))
        file = pin(shard)
        check_replay(parsed, rules_of(parsed), file, index=None)
        return file.sha256


def keeper_of(plan: Plan) -> Callable[[np.ndarray], np.ndarray]:
    """Return the function from some leaves to the rows that a shard must hold for them (Lemmas 8 and 14)."""
    from .leaves import kept_classes, leaf_test_of, least_members

    if plan.pruning is not None and isinstance(plan.pruning.screen, WideScreen):
        from .descent import descent_of, passing_leaves

        descent = descent_of(plan.pruning.screen, plan.n)
        return lambda leaves: least_members(passing_leaves(leaves, descent))
    leaf_test = leaf_test_of(plan)
    return lambda leaves: kept_classes(leaves, leaf_test)


def check_replay(plan: Plan, rules: Rules, file: File, index: int | None) -> None:
    """`replay` (Lemmas 6 to 8 and 14): the shard has the nodes it claims, and lists the kept classes."""
    from .walk import walk_below

    with checking("replay", file.path):
        shard = open_shard(file, plan, index)
        # As strings of N bytes, permutations keep their order and can be searched for in bulk.
        as_string = np.dtype(f"S{plan.n}")
        listed = np.fromiter(map(bytes, shard.classes), as_string)
        met = np.zeros(len(listed), np.bool_)

        kept_classes = keeper_of(plan)
        nodes = 0
        progress = Progress(f"replaying {file.path.name} of N = {plan.n}, nodes", shard.nodes)
        for stretch in walk_below(plan.shards[shard.index], rules):
            nodes += stretch.nodes
            progress.add(stretch.nodes)
            need(nodes <= shard.nodes, f"the shard has more nodes than the {shard.nodes} it claims")
            if len(stretch.leaves) == 0:
                continue
            kept = kept_classes(stretch.leaves)
            found = kept.view(as_string).ravel()
            first = listed.searchsorted(found, "left")
            past = listed.searchsorted(found, "right")
            missing = kept[first == past]
            if len(missing) > 0:
                raise Refusal("replay", f"the class ({spell(missing[0].tolist())}) is missing")
            met[first] = True
        need(nodes == shard.nodes, f"the shard has {nodes} nodes, not {shard.nodes}")
        need(met.all(), "the shard lists a class that the walk does not keep")
