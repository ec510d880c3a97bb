"""Count one size's permutations and classes, and check its lattices."""

from torusqmc.paper.facts import write_facts
from torusqmc.pipeline.job import run

run(write_facts)
