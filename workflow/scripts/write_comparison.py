"""Compare our sets with other constructions."""

from torusqmc.job import run
from torusqmc.report.comparison import write_comparison

run(write_comparison)
