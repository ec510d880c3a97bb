"""Replay one shard with the checker."""

from pathlib import Path

from torusqmc import checker
from torusqmc.jit import kernel_cache
from torusqmc.pipeline.job import run
from torusqmc.steps.verify import replay

# The checker shares no code with us, so its kernels get their safe cache from outside.
with kernel_cache(Path(checker.__file__).with_name("replay.py")):
    import torusqmc.checker.replay  # noqa: F401

run(replay)
