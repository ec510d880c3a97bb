"""The plan of a search for Latin designs, and its one shard: a layer needs all of the one before."""

from collections.abc import Callable
from pathlib import Path

from gmpy2 import mpq

from torusqmc.methods.latin.limits import megabytes_for, usual_cuts
from torusqmc.methods.latin.paths import Paths
from torusqmc.methods.parts import Inputs
from torusqmc.methods.shared.budget import Resources, check_bound_budget, check_budget
from torusqmc.stored.plan import Plan
from torusqmc.stored.shards import Shard

# Search and replay together, as measured in docs/reference/performance.md. Only the budget reads them.
_SECONDS_A_NODE = 1.5e-6
_HOURS_A_GIGABYTE = 0.007  # to fill in the values of the bands
_WIDEST_SHARE = 1 / 8


def plan(inputs: Inputs, shards: int, budget: Resources) -> Plan:
    """Take the cost of a beam's best design for the threshold."""
    n = inputs.case.n
    cuts = usual_cuts(n)
    for_values = megabytes_for(cuts) / 1000
    check_bound_budget(
        "the bands", inputs.case, Resources(for_values * _HOURS_A_GIGABYTE, for_values), budget
    )
    paths = Paths(cuts)
    threshold = paths.proposed_threshold(width=int(500 * 1.2 ** max(0, min(n, 52) - 30)))
    nodes = _estimated_nodes(paths, threshold)
    planned = Plan(
        n,
        method="latin",
        threshold=mpq(threshold),
        shards=[cuts],
        estimated_nodes=nodes,
        estimated_shard_nodes=[nodes],
        estimated_core_hours=nodes * _SECONDS_A_NODE / 3600,
        estimated_gigabytes=megabytes_for(cuts, nodes * _WIDEST_SHARE) / 1000,
    )
    check_budget(planned, budget)
    return planned


def shard(plan: Plan, results: Path, index: int, progress: Callable[[int], None] | None = None) -> Shard:
    """List the optimal classes."""
    classes, widths = Paths(plan.shards[index]).optima(int(mpq(plan.threshold)), progress)
    return Shard(list(map(bytes, classes)), nodes=sum(widths), leaves=len(classes))


def _estimated_nodes(paths: Paths, threshold: int) -> int:
    """The nodes grow like a power of T's excess over the bound. Two small searches tell which."""
    least = paths.least_cost
    fewer, more = (
        max(paths.n, sum(paths.optima(least + (threshold - least) * tenths // 10).widths))
        for tenths in (4, 5)
    )
    return 3 * more**4 // (2 * fewer**3)  # from N = 49 on, the power alone falls short by about a third
