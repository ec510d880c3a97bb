"""Check one certificate."""

from torusqmc.job import run
from torusqmc.steps.verify import verify

run(verify)
