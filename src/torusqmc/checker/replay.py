"""The `replay` check: a shard lists exactly what a second walk through its prefixes finds.

Importing walk.py and leaves.py loads Numba and compiles them. So only a replay that runs imports them,
only that of a wide screen imports descent.py, and only one in three dimensions imports cube_walk.py.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import numpy as np

from .cube_plan import CubePlan, is_cube_plan, read_cube_plan
from .files import File, pin
from .plan import Plan, WideScreen, read_plan
from .refusal import NoCompiler, Refusal, checking, need
from .report import Progress
from .rules import Rules, Stretch, rules_of
from .shapes import spell
from .shard import Shard, open_shard


def load_replay(dimension: int = 2) -> None:
    """Import and compile the replay now, so that processes that are forked later need not."""
    with suppress(NoCompiler):  # the first replay says so
        from . import leaves, walk  # noqa: F401

        if dimension == 3:
            from . import cube_walk  # noqa: F401


def replay_shard(root: Path, plan: Path, shard: Path) -> str:
    """Run `replay` on one shard file, and return the SHA-256 of the bytes that were replayed.

    Their header names the digest of the plan that was parsed, which names its floor's. The checks `floor`
    and `cover` are left to `check_certificate`. Raises Refusal.
    """
    with checking("replay", shard):
        plan_file = pin(plan)
        file = pin(shard)
        if is_cube_plan(plan_file):
            check_cube_replay(read_cube_plan(root, plan_file), file, index=None)
        else:
            parsed = read_plan(root, plan_file)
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
        check_shard(plan, shard, file, walk_below(plan.shards[shard.index], rules), keeper_of(plan))


def check_cube_replay(plan: CubePlan, file: File, index: int | None) -> None:
    """`replay` in three dimensions (Lemmas 22 and 23)."""
    from .cube_walk import cube_keeper_of, walk_shard

    with checking("replay", file.path):
        shard = open_shard(file, plan, index)
        check_shard(plan, shard, file, walk_shard(plan, shard.index), cube_keeper_of(plan))


def check_shard(
    plan: Plan | CubePlan,
    shard: Shard,
    file: File,
    stretches: Iterable[Stretch],
    kept_classes: Callable[[np.ndarray], np.ndarray],
) -> None:
    """`replay`: the shard counts the nodes of a walk, and lists exactly the classes kept of its leaves."""
    # As strings of bytes, permutations keep their order and can be searched for in bulk.
    as_string = np.dtype(f"S{(plan.dimension - 1) * plan.n}")
    listed = np.fromiter(map(bytes, shard.classes), as_string)
    met = np.zeros(len(listed), np.bool_)

    nodes = 0
    progress = Progress(f"replaying {file.path.name} of N = {plan.n}, nodes", shard.nodes)
    for stretch in stretches:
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
