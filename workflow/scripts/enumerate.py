"""Search and screen one shard of a plan."""

from pathlib import Path

from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs, Part
from torusqmc.methods.shared.budget import Resources, check_budget
from torusqmc.pipeline.job import Progress, run
from torusqmc.stored.plan import Plan
from torusqmc.stored.shards import Shard


def enumerate(inputs: Inputs, part: Part, index: int, budget: list[float], output: Path) -> None:
    plan = Plan.read(inputs.one(File.PLAN))
    check_budget(plan, Resources(*budget))  # it may have been lowered since the plan was made
    found: Shard = part(plan, inputs.results, index, Progress(plan.estimated_shard_nodes[index], "nodes"))
    found.write(output, plan.n, inputs.one(File.PLAN), index)
    print(f"{found.nodes:,} nodes, {found.leaves:,} leaves, {len(found.classes):,} classes")


if __name__ == "__main__":
    run(enumerate)
