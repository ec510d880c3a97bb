"""Write the audit of the paper."""

from torusqmc.job import run
from torusqmc.paper.audit import write_audit

run(write_audit)
