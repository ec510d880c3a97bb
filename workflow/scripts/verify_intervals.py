"""Have the checker verify one interval certificate, but for the shards that it has replayed already."""

from pathlib import Path

from torusqmc import checker
from torusqmc.pipeline.job import run
from torusqmc.stored.intervals import write_interval_verdict
from torusqmc.stored.receipts import checking, replayed_shards


def verify_intervals(certificate: Path, replays: list[Path], output: Path) -> None:
    with checking():
        verdict = checker.check_intervals(certificate, replayed=replayed_shards(replays))
    write_interval_verdict(output, verdict)
    print(verdict.theorem)


if __name__ == "__main__":
    run(verify_intervals)
