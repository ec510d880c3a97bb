"""Gather the files that a certificate, an entry or an interval certificate names, and check the floor."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from ..formats.certificate import Evidence
from ..formats.files import File, follow
from ..formats.floor import Floor
from ..formats.keys import Family
from ..formats.plan import Plan, read_plan
from ..formats.shapes import Permutation
from ..formats.shard import open_shard
from ..formats.space import Space
from ..refusal import need
from .floor import check_floor


@dataclass(frozen=True)
class Memo:
    """The SHA-256s of the bytes that have passed a slow check in this run, so that several γ share the work.

    A digest fixes all that its check reads: a shard names its plan's digest, and a plan its floor's.
    """

    floors: set[str] = field(default_factory=set)
    covers: set[str] = field(default_factory=set)
    replays: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Search:
    """A plan, and the files that claim to be its shards."""

    plan: Plan
    shards: tuple[File, ...]


@dataclass(frozen=True)
class Exhibits:
    """The files that a method is given. Only the floor has passed its check."""

    floor: Floor | None
    search: Search | None
    witnesses: tuple[File, ...]
    memo: Memo


def proved_floor(
    root: Path, evidence: Evidence, family: Family, n: int, space: Space, memo: Memo
) -> Floor | None:
    """`floor` (Lemmas 4 and 19.1): return the floor, if there is one, once it has passed."""
    if evidence.floor is None:
        return None
    floor = family.read_floor(follow(root, evidence.floor), n, space)
    if floor.file.sha256 not in memo.floors:
        check_floor(floor)
        memo.floors.add(floor.file.sha256)
    return floor


def read_search(
    root: Path, evidence: Evidence, method: str, n: int, space: Space, floor: Floor | None
) -> Search | None:
    """`format`: return the search, if there is one. Its plan is of this method, N, dimension and floor."""
    if evidence.plan is None:
        return None
    plan = read_plan(root, follow(root, evidence.plan))
    need(plan.n == n and plan.method == method, "the plan has another N or method", "format")
    need(plan.dimension == space.dimension, "the plan has another dimension", "format")
    its_floor = None if plan.pruning is None else plan.pruning.floor
    need(its_floor == (None if floor is None else floor.file), "the plan has another floor", "format")
    shards = tuple(follow(root, shard) for shard in evidence.shards)
    need(len(shards) == plan.shard_count, "there is not one file for each shard of the plan", "cover")
    return Search(plan=plan, shards=shards)


def shortlist(search: Search) -> Iterator[Permutation]:
    """Yield the classes of all shards in order, each once. Each shard must name its plan and its index."""
    shards = [open_shard(file, search.plan, index) for index, file in enumerate(search.shards)]
    for sigma, _ in groupby(heapq.merge(*(shard.classes for shard in shards))):
        yield sigma
