"""Shard files: the classes that each part of a search keeps, and what the whole search serves."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.files import Document, digest, read_document, read_rows
from torusqmc.model.grid import grid_energy
from torusqmc.model.limits import MAX_CONVEX_GAMMA

_OPEN_AT_ONCE = 128  # well under the usual limit on open files


def merged_classes(plan: Path, shards: list[Path]) -> Iterator[list[int]]:
    """Yield each class once, in order. A shard that is missing, truncated or of another plan is an error."""
    stated, plan_digest = read_document(plan, "plan"), digest(plan)
    if len(shards) != len(stated["shards"]):
        raise TorusError(f"{plan} has {len(stated['shards'])} shards, but {len(shards)} were given")
    streams = [
        map(bytes, read_rows(shard, "shard", n=stated["n"], plan=plan_digest, index=index))
        for index, shard in enumerate(shards)
    ]
    merged = heapq.merge(*streams[:_OPEN_AT_ONCE], *(list(stream) for stream in streams[_OPEN_AT_ONCE:]))
    for ranks, _ in groupby(merged):
        yield list(ranks)


def served_range(plan: Document) -> tuple[mpq, mpq]:
    """Return the least and the largest γ that a search serves. The least is left out if it is 0."""
    return (mpq(MAX_CONVEX_GAMMA), mpq(plan["reach"])) if "reach" in plan else (mpq(0), mpq(MAX_CONVEX_GAMMA))


def shortlist_level(plan: Document, classes: Iterable[Sequence[int]]) -> mpq:
    """Return an energy that no optimum exceeds in that range, and up to which the screen kept every class."""
    on_grid = min(map(grid_energy, classes))
    return min(on_grid, mpq(plan["screen"]["level"])) if plan["screen"] else on_grid


def dimension_key(stored: Document) -> Document:
    """Return the key that the files of a search pass on. Those of the plane have none."""
    return {"dimension": stored["dimension"]} if "dimension" in stored else {}
