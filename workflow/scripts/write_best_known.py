"""Write a best-known set."""

from torusqmc.pipeline.job import run
from torusqmc.steps.best_known import write_best_known

run(write_best_known)
