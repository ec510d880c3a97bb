"""The classes that a search keeps: in a file for each shard, and merged in the shortlist."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from torusqmc.errors import TorusError
from torusqmc.files import (
    Reference,
    digest,
    fields_of,
    follow,
    read_header,
    read_rows,
    reference,
    write_table,
)
from torusqmc.stored.fields import Evidence, dimension_key
from torusqmc.stored.plan import Plan

_OPEN_AT_ONCE = 128  # well under the usual limit on open files


class Shard(NamedTuple):
    """The least members of the classes kept, a byte a rank and in increasing order, and the work done."""

    classes: list[bytes]
    nodes: int
    leaves: int

    def write(self, path: Path, n: int, plan: Path, index: int) -> None:
        header = {"n": n, "plan": digest(plan), "index": index, "nodes": self.nodes}
        write_table(path, "shard", header, map(list, self.classes))


def merged_classes(plan: Path, shards: list[Path]) -> Iterator[list[int]]:
    """Yield each class once, in order. A shard that is missing, truncated or of another plan is an error."""
    stated, plan_digest = Plan.read(plan), digest(plan)
    if len(shards) != len(stated.shards):
        raise TorusError(f"{plan} has {len(stated.shards)} shards, but {len(shards)} were given")
    streams = [
        map(bytes, read_rows(shard, "shard", n=stated.n, plan=plan_digest, index=index))
        for index, shard in enumerate(shards)
    ]
    merged = heapq.merge(*streams[:_OPEN_AT_ONCE], *(list(stream) for stream in streams[_OPEN_AT_ONCE:]))
    for ranks, _ in groupby(merged):
        yield list(ranks)


@dataclass(frozen=True)
class Shortlist:
    """The header of a shortlist. Its classes can be too many to hold, so they stay in the file."""

    path: Path
    n: int
    dimension: int
    plan: Reference
    shards: list[Reference]

    @staticmethod
    def merge(path: Path, results: Path, plan: Path, shards: list[Path]) -> int:
        """Write the shortlist of a finished search, and return the number of its classes."""
        stated = Plan.read(plan)
        header = {
            "n": stated.n,
            **dimension_key(stated.dimension),
            "plan": reference(results, plan),
            "shards": [reference(results, shard) for shard in shards],
        }
        return write_table(path, "shortlist", header, merged_classes(plan, shards))

    @classmethod
    def read(cls, path: Path) -> "Shortlist":
        header = read_header(path, "shortlist")
        with fields_of(path):
            return cls(path, header["n"], header.get("dimension", 2), header["plan"], header["shards"])

    def classes(self) -> Iterator[list[int]]:
        return read_rows(self.path, "shortlist")

    def search(self, results: Path) -> tuple[Plan, Evidence]:
        """Return the plan and the files behind the shortlist, unless the plan or a shard has changed."""
        plan = Plan.read(follow(results, self.plan))
        for shard in self.shards:
            follow(results, shard)
        return plan, Evidence(plan.floor, self.plan, self.shards)
