"""Search and screen one shard of the plane (Lemmas 6 to 8)."""

from collections.abc import Callable
from pathlib import Path

from torusqmc.methods.plane.plan import plan_rules
from torusqmc.methods.walk.enumerate import enumerate_classes
from torusqmc.stored.plan import Plan
from torusqmc.stored.shards import Shard


def shard(plan: Plan, results: Path, index: int, progress: Callable[[int], None] | None = None) -> Shard:
    """Walk below the prefixes of one shard."""
    return enumerate_classes(plan_rules(results, plan), plan.shards[index], progress)
