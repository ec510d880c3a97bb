"""Name any file behind a table that is no longer the one that the checker passed."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.pipeline.job import results_of, run
from torusqmc.stored.seal import check_seal


def recheck(tables: list[Path], output: Path) -> None:
    for table in tables:
        check_seal(results_of(table), table)
    write_text(output, "")


if __name__ == "__main__":
    run(recheck)
