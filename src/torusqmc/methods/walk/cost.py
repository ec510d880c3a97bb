"""What the stages around a walk cost."""

from dataclasses import replace

from torusqmc.floors.cross import cross_width
from torusqmc.methods.method import SHORT_JOB, Cost, tight_floor_cost
from torusqmc.model.symmetry import is_fibonacci

LONG_JOB = 120


def pruned_cost(n: int, shards: int, largest_quick: int) -> Cost:
    """At a Fibonacci size the floor meets the lattice, and leaves next to nothing to search."""
    return replace(
        tight_floor_cost(n, cross_width(n)),
        shards=1 if is_fibonacci(n) else shards,
        is_quick=n <= largest_quick or is_fibonacci(n),
        cell_minutes=SHORT_JOB if n <= 16 else 10 if n <= 34 else LONG_JOB,
    )
