"""Say what changes with smoothness in the plane, and find a γ at which each Fibonacci lattice is beaten."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.pipeline.job import results_of, run
from torusqmc.report.figures import save_figure
from torusqmc.report.smoothness import beaten_lattices, beaten_table, changes, changes_table
from torusqmc.report.smoothness_figure import smoothness_figure
from torusqmc.stored.seal import check_seal
from torusqmc.stored.summary import read_results
from torusqmc.tables import csv_text


def smoothness(summary: Path, table: Path, beaten: Path, figure: Path) -> None:
    check_seal(results_of(summary), summary)
    rows = changes(read_results(summary))
    rivals = beaten_lattices(rows)
    write_text(table, csv_text(changes_table(rows)))
    write_text(beaten, csv_text(beaten_table(rivals)))
    save_figure(smoothness_figure(rows, rivals), figure.with_suffix(""))


if __name__ == "__main__":
    run(smoothness)
