"""Shard files: the classes that each part of a search keeps."""

import heapq
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import digest, read_document, read_rows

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
