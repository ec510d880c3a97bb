"""Count one size's permutations and classes, and check its lattices."""

from torusqmc.job import run
from torusqmc.paper.facts import write_facts

run(write_facts)
