"""Merge the shards into the shortlist, which has each class once."""

from pathlib import Path

from torusqmc.files import read_document, reference, write_table
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.stored.shards import dimension_key, merged_classes


def merge(plan: Path, shards: list[Path], output: Path) -> None:
    stated = read_document(plan, "plan")
    n = stated["n"]
    header = {
        "n": n,
        **dimension_key(stated),
        "plan": reference(RESULTS, plan),
        "shards": [reference(RESULTS, shard) for shard in shards],
    }
    count = write_table(output, "shortlist", header, merged_classes(plan, shards))
    print(f"N = {n}: {count:,} classes on the shortlist")


if __name__ == "__main__":
    run(merge)
