"""Write the summary table."""

from torusqmc.pipeline.job import run
from torusqmc.steps.summary import write_summary

run(write_summary)
