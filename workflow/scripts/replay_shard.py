"""Replay one shard with the checker."""

from torusqmc.job import run
from torusqmc.steps.verify import replay

run(replay)
