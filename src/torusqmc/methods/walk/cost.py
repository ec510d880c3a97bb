"""What the stages around a walk cost."""

from torusqmc.methods.method import MARGIN, SHORT_JOB, Cost
from torusqmc.model.symmetry import is_fibonacci

LONG_JOB = 120


def pruned_cost(n: int, shards: int, largest_quick: int) -> Cost:
    """At a Fibonacci size the floor meets the lattice, and leaves next to nothing to search."""
    return Cost(
        shards=1 if is_fibonacci(n) else shards,
        is_quick=n <= largest_quick or is_fibonacci(n),
        cell_minutes=SHORT_JOB if n <= 16 else 10 if n <= 34 else LONG_JOB,
        floor_minutes=SHORT_JOB + int(MARGIN * 15 * (n / 144) ** 5),  # 15 minutes at N = 144
        floor_megabytes=500 + 3 * (n + 1) ** 4 // 10**6,  # the normal matrix has (N²/2)² doubles
    )
