"""Draw the figures."""

from torusqmc.pipeline.job import run
from torusqmc.report.figures import draw_figures

run(draw_figures)
