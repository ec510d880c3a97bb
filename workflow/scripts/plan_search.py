"""Fix the threshold and deal the search out to shards."""

from torusqmc.pipeline.job import run
from torusqmc.steps.plan import write_plan

run(write_plan)
