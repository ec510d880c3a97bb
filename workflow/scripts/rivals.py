"""Measure the best lattice and SciPy's samplers in each case of the plane. That needs no proof."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.model.case import Case
from torusqmc.pipeline.job import run
from torusqmc.report.rivals import rival_errors
from torusqmc.tables import csv_text


def rivals(cases: list[str], output: Path) -> None:
    write_text(output, csv_text(rival_errors(map(Case.from_name, cases))))


if __name__ == "__main__":
    run(rivals)
