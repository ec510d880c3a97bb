"""Draw every figure of the plane, as PDF and PNG, in the place of those of an earlier one."""

from pathlib import Path

from torusqmc.pipeline.job import results_of, run
from torusqmc.report.figures import figures as draw_figures
from torusqmc.report.figures import save_figure
from torusqmc.report.names import SMOOTHNESS_FIGURE, remove_figures
from torusqmc.stored.interval_table import read_intervals
from torusqmc.stored.seal import check_seal
from torusqmc.stored.summary import read_results
from torusqmc.tables import read_csv


def figures(summary: Path, comparison: Path, intervals: Path) -> None:
    results = results_of(summary)
    for table in (summary, intervals):
        check_seal(results, table)
    drawn = draw_figures(results, read_results(summary), read_csv(comparison), read_intervals(intervals))
    remove_figures(results / "figures", but=SMOOTHNESS_FIGURE)
    for name, figure in drawn:
        save_figure(figure, results / "figures" / name)
        print(f"drew {name}")


if __name__ == "__main__":
    run(figures)
