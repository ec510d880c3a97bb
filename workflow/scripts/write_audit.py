"""Write the audit of the paper."""

from torusqmc.paper.audit import write_audit
from torusqmc.pipeline.job import run

run(write_audit)
