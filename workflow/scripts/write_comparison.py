"""Compare our sets with other constructions."""

from torusqmc.pipeline.job import run
from torusqmc.report.comparison import write_comparison

run(write_comparison)
