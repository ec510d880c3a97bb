"""Draw N·wce against log N for the optima that ship, with the floor under them."""

from pathlib import Path

from torusqmc.pipeline.job import run
from torusqmc.report.figures import save_figure
from torusqmc.report.growth import floor_errors, growth_figure, proved_errors


def growth(figure: Path) -> None:
    save_figure(growth_figure(proved_errors(), floor_errors()), figure.with_suffix(""))


if __name__ == "__main__":
    run(growth)
