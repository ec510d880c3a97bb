"""Merge the shards into the shortlist."""

from torusqmc.pipeline.job import run
from torusqmc.steps.merge import merge_shards

run(merge_shards)
