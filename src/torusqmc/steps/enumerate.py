"""Search one shard of a plan."""

from pathlib import Path

from torusqmc.files import digest, read_document, write_table
from torusqmc.pipeline.job import Progress
from torusqmc.search.enumerate import enumerate_classes
from torusqmc.steps.plan import check_budget, plan_rules


def enumerate_shard(plan: Path, index: int, budget: float, results: Path, output: Path) -> None:
    """Write the classes that one shard keeps."""
    stated = read_document(plan, "plan")
    check_budget(stated, budget)  # it may have been lowered since the plan was made
    progress = Progress(stated["estimated_shard_nodes"][index], "nodes")
    found = enumerate_classes(plan_rules(results, stated), stated["shards"][index], progress)
    header = {"n": stated["n"], "plan": digest(plan), "index": index, "nodes": found.nodes}
    write_table(output, "shard", header, map(list, found.classes))
    print(f"{found.nodes:,} nodes, {found.leaves:,} leaves, {len(found.classes):,} classes")
