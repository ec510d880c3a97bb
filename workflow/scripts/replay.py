"""Replay one shard with the checker's own search, and leave a receipt."""

from pathlib import Path

from torusqmc import checker
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.methods.table import method_for
from torusqmc.model.case import Case
from torusqmc.pipeline.job import run
from torusqmc.stored.receipts import checking, write_replay


def replay(inputs: Inputs, output: Path) -> None:
    with checking():
        replayed = checker.replay_shard(inputs.results, inputs.one(File.PLAN), inputs.one(File.SHARD))
    write_replay(output, replayed)
    print(f"replayed {inputs.one(File.SHARD)}")


def warm_up(case: Case) -> None:
    if method := method_for(case, "pruned"):  # the exhaustive method replays with the same kernels
        checker.load_replay(case.space.dimension, method=method.label)


if __name__ == "__main__":
    run(replay)
