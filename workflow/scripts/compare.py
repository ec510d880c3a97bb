"""Set the error of each result beside the floor, the best lattice and SciPy's samplers."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.report import comparison
from torusqmc.stored.summary import read_plane_results
from torusqmc.tables import csv_text


def compare(summary: Path, output: Path) -> None:
    results = read_plane_results(summary)
    floors = comparison.read_floors(RESULTS, results)
    write_text(output, csv_text(comparison.compare(results, floors)))


if __name__ == "__main__":
    run(compare)
