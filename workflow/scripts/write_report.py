"""Write the HTML report."""

from torusqmc.pipeline.job import run
from torusqmc.report.html import write_report

run(write_report)
