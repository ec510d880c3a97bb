"""Fix the threshold, estimate the search, and deal it out to shards."""

from pathlib import Path

from torusqmc.methods.parts import Inputs, Part
from torusqmc.methods.shared.budget import Resources, plan_in_words
from torusqmc.pipeline.job import run
from torusqmc.stored.plan import Plan


def plan(inputs: Inputs, part: Part, shards: int, budget: list[float], output: Path) -> None:
    planned: Plan = part(inputs, shards, Resources(*budget))
    planned.write(output)
    print(plan_in_words(planned))


if __name__ == "__main__":
    run(plan)
