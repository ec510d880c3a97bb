"""The `replay` check: a shard lists exactly what a second walk through its part of the search finds."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..formats.files import File
from ..formats.plan import Plan
from ..formats.shapes import spell
from ..formats.shard import open_shard
from ..refusal import Refusal, checking, need
from ..report import Progress
from .evidence import Memo, Search

# Refuses a file unless it is the plan's shard of that index, or any of its shards if the index is None.
ShardReplay = Callable[[File, int | None], None]
# Takes some leaves to the rows that a shard must hold for them.
Keeper = Callable[[np.ndarray], np.ndarray]


class Stretch(NamedTuple):
    """What a part of a walk found. The next part may overwrite the leaves."""

    nodes: int
    leaves: np.ndarray


@dataclass(frozen=True)
class Trust:
    """What a verdict takes on trust in place of a replay."""

    replay_skipped: bool = False
    receipts: int = 0  # the number of shards that were not replayed because the caller vouched for them


@dataclass(frozen=True)
class Replayer:
    """A method's own search. Only these two functions may import Numba."""

    dimension: int  # of its plans
    replay_of: Callable[[Plan], ShardReplay]
    load: Callable[[], None]  # compiles what the replay needs


def replay_search(
    search: Search, replayer: Replayer, memo: Memo, *, replay: bool, replayed: Collection[str]
) -> Trust:
    """`replay` on every shard but those whose SHA-256 is in `replayed`. Return what is taken on trust."""
    if not replay:
        return Trust(replay_skipped=True)
    vouched_for = frozenset(replayed)
    receipts = 0
    replay_one = None  # worked out only if some shard needs it
    for index, file in enumerate(search.shards):
        if file.sha256 in memo.replays:
            continue
        if file.sha256 in vouched_for:
            receipts += 1
            continue
        with checking("replay", file.path):
            if replay_one is None:
                replay_one = replayer.replay_of(search.plan)
            replay_one(file, index)
        memo.replays.add(file.sha256)
    return Trust(receipts=receipts)


def check_shard(
    plan: Plan,
    walk_shard: Callable[[int], Iterable[Stretch]],
    kept_classes: Keeper,
    file: File,
    index: int | None,
) -> None:
    """`replay`: the shard counts the nodes of a walk, and lists exactly the classes kept of its leaves."""
    shard = open_shard(file, plan, index)
    # As strings of bytes, permutations keep their order and can be searched for in bulk.
    as_string = np.dtype(f"S{(plan.dimension - 1) * plan.n}")
    listed = np.fromiter(map(bytes, shard.classes), as_string)
    met = np.zeros(len(listed), np.bool_)

    nodes = 0
    progress = Progress(f"replaying {file.path.name} of N = {plan.n}, nodes", shard.nodes)
    for stretch in walk_shard(shard.index):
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
