"""Minimise in one shard of the shortlist's cells."""

from torusqmc.pipeline.job import run
from torusqmc.steps.witnesses import minimize_shard

run(minimize_shard)
