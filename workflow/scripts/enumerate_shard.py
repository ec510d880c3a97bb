"""Search one shard."""

from torusqmc.pipeline.job import run
from torusqmc.steps.enumerate import enumerate_shard

run(enumerate_shard)
