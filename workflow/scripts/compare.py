"""Set the error of each result beside the floor, the best lattice and SciPy's samplers."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.report import comparison
from torusqmc.report.results import in_plane, read_results


def compare(summary: Path, output: Path) -> None:
    results = in_plane(read_results(summary))
    floors = comparison.read_floors(RESULTS, results)
    write_text(output, comparison.compare(results, floors).csv())


if __name__ == "__main__":
    run(compare)
