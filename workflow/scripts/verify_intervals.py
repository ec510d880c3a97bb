"""Have the checker verify one interval certificate, but for the shards that it has replayed already."""

from pathlib import Path

from torusqmc import checker
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.pipeline.job import run
from torusqmc.stored.receipts import checking, replayed_shards, write_interval_verdict


def verify_intervals(inputs: Inputs, output: Path) -> None:
    replayed = replayed_shards(inputs.all(File.REPLAY))
    with checking():
        verdict = checker.check_intervals(inputs.one(File.INTERVALS), replayed=replayed)
    write_interval_verdict(output, verdict)
    print(verdict.theorem)


if __name__ == "__main__":
    run(verify_intervals)
