"""Draw every figure of the plane, as PDF and PNG, in the place of those of an earlier one."""

from pathlib import Path

from torusqmc.pipeline.job import RESULTS, run
from torusqmc.report.figures import figures as draw_figures
from torusqmc.report.figures import save_figure
from torusqmc.report.names import SMOOTHNESS_FIGURE, remove_figures
from torusqmc.report.results import in_plane, read_points, read_records, read_results


def figures(summary: Path, comparison: Path, intervals: Path) -> None:
    points = read_points(RESULTS, in_plane(read_results(summary)))
    remove_figures(RESULTS / "figures", but=SMOOTHNESS_FIGURE)
    for name, figure in draw_figures(points, read_records(comparison), read_records(intervals)):
        save_figure(figure, RESULTS / "figures" / name)
        print(f"drew {name}")


if __name__ == "__main__":
    run(figures)
