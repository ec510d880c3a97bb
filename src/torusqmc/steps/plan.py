"""The plan: the threshold, the rules, the estimated cost and each shard's prefixes."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.exact.floor import Floor
from torusqmc.exact.grid import grid_energy
from torusqmc.exact.threshold import screen_weight
from torusqmc.files import Document, follow, reference, write_document
from torusqmc.search.rules import Rules, Screen, build_rules
from torusqmc.search.split import estimate_tree, split_tree
from torusqmc.steps.incumbent import Incumbent

# Search and replay together, as measured in docs/performance.md. Only the budget reads them.
_SECONDS_A_NODE = 10e-9
_SECONDS_A_NODE_AND_BLOCK = 25e-9  # a node tests its children in blocks of 32
_PAIR_RULE_SLOWDOWN = 5
_EXHAUSTIVE_SECONDS_A_NODE = 5e-6  # the exact arithmetic of one γ, spread over the nodes


def write_plan(
    n: int,
    shards: int,
    budget: float,
    results: Path,
    output: Path,
    floor: Path | None = None,
    incumbent: Path | None = None,
) -> None:
    """Write the plan of N. Without a floor and an incumbent it is the exhaustive one."""
    plan: Document = {"n": n, "method": "exhaustive", "floor": None, "threshold": None, "screen": None}
    if floor and incumbent:
        proved, known = Floor.read(floor, n), Incumbent.read(incumbent, n)
        plan |= {"method": "pruned", "floor": reference(results, floor)}
        plan["threshold"] = str(known.threshold(proved))
        level = grid_energy(known.best_grid)
        if (weight := screen_weight(proved, level)) > 0:
            plan["screen"] = {"level": str(level), "weight": weight}

    options = []
    for pair_rule in (False, True) if floor else (False,):
        rules = plan_rules(results, plan | {"pair_rule": pair_rule})
        nodes = estimate_tree(rules)
        options.append((nodes * (_PAIR_RULE_SLOWDOWN if pair_rule else 1), pair_rule, nodes, rules))
    work, plan["pair_rule"], nodes, rules = min(options, key=lambda option: option[:2])
    pruned_node = _SECONDS_A_NODE + _SECONDS_A_NODE_AND_BLOCK * -(-n // 32)
    seconds = work * (pruned_node if floor else _EXHAUSTIVE_SECONDS_A_NODE)
    plan |= {"estimated_nodes": round(nodes), "estimated_core_hours": seconds / 3600}
    check_budget(plan, budget)

    plan["shards"], loads = split_tree(rules, shards, nodes)
    plan["estimated_shard_nodes"] = [round(load) for load in loads]
    write_document(output, "plan", plan)
    print(f"N = {n}: about {nodes:.2g} nodes and {seconds:.2g} core-seconds, in {shards} shard(s)")


def check_budget(plan: Document, budget: float) -> None:
    """Stop before a search that is estimated to take more than `budget` core-hours."""
    if plan["estimated_core_hours"] > budget:
        hours = float(f"{plan['estimated_core_hours']:.2g}")  # an estimate has two digits at best
        raise TorusError(
            f"N = {plan['n']} would take about {hours:,g} core-hours "
            f"({plan['estimated_nodes']:.1e} nodes), and the budget is {budget:g}: raise `budget`, "
            f"or move {plan['n']} from `sizes` to `best_known_sizes`"
        )


def plan_rules(results: Path, plan: Document) -> Rules:
    """Return the rules that a plan states."""
    n, screen = plan["n"], plan["screen"]
    return build_rules(
        n,
        None if plan["threshold"] is None else mpq(plan["threshold"]),
        pair_floor=Floor.read(follow(results, plan["floor"]), n) if plan["pair_rule"] else None,
        screen=screen and Screen(mpq(screen["level"]), screen["weight"]),
    )
