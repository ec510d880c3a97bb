"""Have the checker verify one certificate, but for the shards that it has replayed already."""

from pathlib import Path

from torusqmc import checker
from torusqmc.pipeline.job import run
from torusqmc.stored.receipts import checking, replayed_shards, write_verdict


def verify(certificate: Path, replays: list[Path], output: Path) -> None:
    with checking():
        verdict = checker.check_certificate(certificate, replayed=replayed_shards(replays))
    write_verdict(output, verdict)
    print(verdict.theorem)


if __name__ == "__main__":
    run(verify)
