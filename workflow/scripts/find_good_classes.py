"""Run the heuristic for a best-known size."""

from torusqmc.pipeline.job import run
from torusqmc.steps.anneal import find_good_classes

run(find_good_classes)
