"""List the intervals of γ that the checker passed, with neighbours of the same class joined."""

from pathlib import Path

from torusqmc import checker
from torusqmc.pipeline.job import results_of, run
from torusqmc.stored.interval_table import intervals_csv
from torusqmc.stored.receipts import checking, read_verified_intervals, read_verified_range
from torusqmc.stored.seal import check_unchanged, write_sealed


def interval_table(
    certificates: list[Path],
    verdicts: list[Path],
    lattices: list[Path],
    lattice_verdicts: list[Path],
    output: Path,
) -> None:
    results, verified, checked = results_of(output), [], []
    read = [
        *(read_verified_intervals(results, *pair) for pair in zip(certificates, verdicts, strict=True)),
        *(read_verified_range(results, *pair) for pair in zip(lattices, lattice_verdicts, strict=True)),
    ]
    for intervals, files in read:
        verified += intervals
        checked += files
    check_unchanged(results, checked)
    table = intervals_csv(verified)
    with checking():
        checker.check_interval_table(table, verified)
    write_sealed(results, {output: table}, checked)


if __name__ == "__main__":
    run(interval_table)
