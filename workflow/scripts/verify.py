"""Have the checker verify one certificate, but for the shards that it has replayed already."""

from pathlib import Path

from torusqmc import checker
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.pipeline.job import run
from torusqmc.stored.receipts import checking, replayed_shards, write_verdict


def verify(inputs: Inputs, output: Path) -> None:
    replayed = replayed_shards(inputs.all(File.REPLAY))
    with checking():
        verdict = checker.check_certificate(inputs.one(File.CERTIFICATE), replayed=replayed)
    write_verdict(output, verdict)
    print(verdict.theorem)


if __name__ == "__main__":
    run(verify)
