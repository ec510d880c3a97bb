"""Check one certificate."""

from torusqmc.pipeline.job import run
from torusqmc.steps.verify import verify

run(verify)
