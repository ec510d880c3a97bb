"""Find the good set whose energy sets the threshold."""

from torusqmc.pipeline.job import run
from torusqmc.steps.anneal import find_incumbent

run(find_incumbent)
