"""The part of a proof that does not depend on γ: a floor, a plan and its shards.

Certificates and catalogue entries name it alike, and check it with these functions.
"""

import heapq
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from pathlib import Path

from .cover import check_cover
from .cube_plan import CubePlan
from .files import REFERENCE, File, Reference, follow
from .floor import Floor, SpaceFloor, check_floor, read_floor
from .limits import MAX_TABLES
from .plan import Plan, read_plan
from .refusal import need
from .replay import check_replay
from .rules import rules_of
from .shapes import EMPTY_LIST, NULL, Fields, ListOf, NullOr, Permutation
from .shard import open_shard

TABLES = ListOf(REFERENCE, max_length=MAX_TABLES)


@dataclass(frozen=True)
class Evidence:
    """The references under the keys `floor`, `plan` and `shards`."""

    floor: Reference | None
    plan: Reference | None
    shards: tuple[Reference, ...]


@dataclass(frozen=True)
class Search:
    """A plan, and the files that claim to be its shards."""

    plan: Plan
    shards: tuple[File, ...]


@dataclass(frozen=True)
class CubeSearch:
    """A plan in three dimensions, and the files that claim to be its shards."""

    plan: CubePlan
    shards: tuple[File, ...]


@dataclass(frozen=True)
class Memo:
    """The SHA-256s of the bytes that have passed a slow check in this run, so that several γ share the work.

    A digest fixes all that its check reads: a shard names its plan's digest, and a plan its floor's.
    """

    floors: set[str] = field(default_factory=set)
    covers: set[str] = field(default_factory=set)
    replays: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Trust:
    """What a verdict takes on trust in place of a replay."""

    replay_skipped: bool = False
    receipts: int = 0  # the number of shards that were not replayed because the caller vouched for them


def read_evidence(fields: Fields, method: str) -> Evidence:
    """`format`: read the references that a method needs, and refuse those that it has no use for."""
    if method == "heuristic":
        fields.get("shards", EMPTY_LIST)
        return Evidence(
            floor=fields.get("floor", NullOr(REFERENCE)), plan=fields.get("plan", NULL), shards=()
        )
    return Evidence(
        floor=fields.get("floor", NULL) if method == "exhaustive" else fields.get("floor", REFERENCE),
        plan=fields.get("plan", REFERENCE),
        shards=fields.get("shards", TABLES),
    )


def proved_floor(root: Path, evidence: Evidence, n: int, memo: Memo) -> Floor | None:
    """`floor` (Lemma 4): return the floor, if there is one, once it has passed."""
    if evidence.floor is None:
        return None
    floor = read_floor(follow(root, evidence.floor), n)
    check_floor_once(floor, memo)
    return floor


def check_floor_once(floor: SpaceFloor, memo: Memo) -> None:
    """`floor` (Lemmas 4 and 19.1), unless the same bytes have passed in this run."""
    if floor.file.sha256 not in memo.floors:
        check_floor(floor)
        memo.floors.add(floor.file.sha256)


def read_search(root: Path, evidence: Evidence, n: int, method: str, floor: Floor | None) -> Search | None:
    """`format`: return the search, if there is one. Its plan must be of this N, method and floor."""
    if evidence.plan is None:
        return None
    plan = read_plan(root, follow(root, evidence.plan))
    need(plan.n == n and plan.method == method, "the plan has another N or method", "format")
    if plan.pruning is not None:
        same_floor = floor is not None and plan.pruning.floor.file == floor.file
        need(same_floor, "the plan has another floor", "format")
    return Search(plan=plan, shards=tuple(follow(root, shard) for shard in evidence.shards))


def check_search_is_covered(search: Search, memo: Memo) -> None:
    """`cover` (Lemmas 6 and 7): the plan covers the tree, and each of its shards has a file."""
    plan = search.plan
    if plan.file.sha256 not in memo.covers:
        check_cover(plan)
        memo.covers.add(plan.file.sha256)
    need(len(search.shards) == len(plan.shards), "there is not one file for each shard of the plan", "cover")


def shortlist(search: Search | CubeSearch) -> Iterator[Permutation]:
    """Yield the classes of all shards in order, each once. Each shard must name its plan and its index."""
    shards = [open_shard(file, search.plan, index) for index, file in enumerate(search.shards)]
    for sigma, _ in groupby(heapq.merge(*(shard.classes for shard in shards))):
        yield sigma


def replay_search(search: Search, memo: Memo, replayed: Collection[str]) -> Trust:
    """`replay` in the plane. The rules are worked out only if some shard needs them."""
    rules = cache(lambda: rules_of(search.plan))

    def replay(file: File, index: int) -> None:
        check_replay(search.plan, rules(), file, index)

    return replay_each(search.shards, replay, memo, replayed)


def replay_each(
    shards: Sequence[File], replay: Callable[[File, int], None], memo: Memo, replayed: Collection[str]
) -> Trust:
    """`replay` on every shard but those whose SHA-256 is in `replayed`. Return how many those were."""
    vouched_for = frozenset(replayed)
    receipts = 0
    for index, file in enumerate(shards):
        if file.sha256 in memo.replays:
            continue
        if file.sha256 in vouched_for:
            receipts += 1
            continue
        replay(file, index)
        memo.replays.add(file.sha256)
    return Trust(receipts=receipts)
