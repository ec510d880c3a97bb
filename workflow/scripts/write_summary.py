"""Write the summary table."""

from torusqmc.job import run
from torusqmc.steps.summary import write_summary

run(write_summary)
