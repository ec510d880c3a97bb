"""Bound one shard of cells exactly."""

from torusqmc.pipeline.job import run
from torusqmc.steps.certify import exclude_shard

run(exclude_shard)
