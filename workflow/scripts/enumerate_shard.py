"""Search one shard."""

from torusqmc.job import run
from torusqmc.steps.enumerate import enumerate_shard

run(enumerate_shard)
