"""List the intervals of γ that the checker passed, with neighbours of the same class joined."""

from pathlib import Path

from torusqmc import checker
from torusqmc.files import write_text
from torusqmc.pipeline.job import run
from torusqmc.stored.interval_table import intervals_csv
from torusqmc.stored.intervals import read_verified_intervals
from torusqmc.stored.receipts import checking


def interval_table(certificates: list[Path], verdicts: list[Path], output: Path) -> None:
    verified = [
        interval
        for certificate, verdict in zip(certificates, verdicts, strict=True)
        for interval in read_verified_intervals(certificate, verdict)
    ]
    table = intervals_csv(verified)
    with checking():
        checker.check_interval_table(table, verified)
    write_text(output, table)


if __name__ == "__main__":
    run(interval_table)
