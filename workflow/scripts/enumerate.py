"""Search and screen one shard of a plan (Lemmas 6 to 8, or 22 and 23)."""

from pathlib import Path

from torusqmc.files import digest, read_document, write_table
from torusqmc.methods.plane.plan import check_budget, plan_rules
from torusqmc.methods.walk.enumerate import enumerate_classes
from torusqmc.pipeline.job import RESULTS, Progress, run


def enumerate(plan: Path, index: int, budget: float, output: Path) -> None:
    stated = read_document(plan, "plan")
    check_budget(stated, budget)  # it may have been lowered since the plan was made
    progress = Progress(stated["estimated_shard_nodes"][index], "nodes")
    if "dimension" in stated:
        from torusqmc.methods.cube.enumerate import (
            enumerate_cube,  # only three dimensions pay for compiling it
        )

        found = enumerate_cube(stated, index, progress)
    else:
        found = enumerate_classes(plan_rules(RESULTS, stated), stated["shards"][index], progress)
    header = {"n": stated["n"], "plan": digest(plan), "index": index, "nodes": found.nodes}
    write_table(output, "shard", header, map(list, found.classes))
    print(f"{found.nodes:,} nodes, {found.leaves:,} leaves, {len(found.classes):,} classes")


if __name__ == "__main__":
    run(enumerate)
