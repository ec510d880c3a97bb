"""Merge the shards into the shortlist, which has each class once."""

import heapq
from itertools import groupby
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import digest, read_document, read_rows, reference, write_table

_OPEN_AT_ONCE = 128  # well under the usual limit on open files


def merge_shards(plan: Path, shards: list[Path], results: Path, output: Path) -> None:
    """Write the shortlist. A shard that is missing, truncated or of another plan is an error."""
    stated, plan_digest = read_document(plan, "plan"), digest(plan)
    if len(shards) != len(stated["shards"]):
        raise TorusError(f"{plan} has {len(stated['shards'])} shards, but {len(shards)} were given")
    streams = [
        map(bytes, read_rows(shard, "shard", n=stated["n"], plan=plan_digest, index=index))
        for index, shard in enumerate(shards)
    ]
    merged = heapq.merge(*streams[:_OPEN_AT_ONCE], *(list(stream) for stream in streams[_OPEN_AT_ONCE:]))
    header = {
        "n": stated["n"],
        "plan": reference(results, plan),
        "shards": [reference(results, shard) for shard in shards],
    }
    count = write_table(output, "shortlist", header, (list(ranks) for ranks, _ in groupby(merged)))
    print(f"N = {stated['n']}: {count:,} classes on the shortlist")
