"""Set the error of each result beside the floor, the best lattice and SciPy's samplers."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.pipeline.job import results_of, run
from torusqmc.report import comparison
from torusqmc.stored.seal import check_seal
from torusqmc.stored.summary import read_plane_results
from torusqmc.tables import csv_text, read_csv


def compare(summary: Path, rivals: Path, output: Path) -> None:
    check_seal(results_of(summary), summary)
    results = read_plane_results(summary)
    floors = comparison.read_floors(results_of(summary), results)
    write_text(output, csv_text(comparison.compare(results, floors, read_csv(rivals))))


if __name__ == "__main__":
    run(compare)
