"""The plan: the threshold, the rules, the estimated cost and each shard's prefixes."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.files import Document, follow
from torusqmc.floors.floor import Floor
from torusqmc.methods.plane.incumbent import Incumbent
from torusqmc.methods.plane.threshold import screen_weight
from torusqmc.methods.walk.rules import Descent, Rules, Screen, build_rules
from torusqmc.methods.walk.split import estimate_tree, split_tree
from torusqmc.model.limits import MAX_CONVEX_GAMMA, MAX_DESCENT_SIZE

# Search and replay together, as measured in docs/performance.md. Only the budget reads them.
_SECONDS_A_NODE = 10e-9
_SECONDS_A_NODE_AND_BLOCK = 25e-9  # a node tests its children in blocks of 32
_SECONDS_A_WIDE_NODE = 250e-9  # more of its nodes are leaves, and their screen costs more
_PAIR_RULE_SLOWDOWN = 5
_EXHAUSTIVE_SECONDS_A_NODE = 5e-6  # the exact arithmetic of one γ, spread over the nodes


def exhaustive_tree(n: int) -> Document:
    """Return the part of a plan that says what is searched: here everything."""
    return {"n": n, "method": "exhaustive", "floor": None, "threshold": None, "screen": None}


def pruned_tree(floor: Floor, floor_reference: Document, incumbent: Incumbent) -> Document:
    """Return that part for the threshold of Lemma 11, and the screen of Lemma 8 or of Lemma 14."""
    tree = {"n": floor.n, "floor": floor_reference, "threshold": str(incumbent.threshold(floor))}
    level = incumbent.level()
    if incumbent.reach > MAX_CONVEX_GAMMA:
        screened = floor.n <= MAX_DESCENT_SIZE and 1536 / incumbent.reach >= 65
        screen = {"level": str(level)} if screened else None
        return tree | {"method": "wide", "reach": str(incumbent.reach), "screen": screen}
    weight = screen_weight(floor, level)
    return tree | {
        "method": "pruned",
        "screen": {"level": str(level), "weight": weight} if weight > 0 else None,
    }


def plan_search(tree: Document, shards: int, budget: float, results: Path) -> Document:
    """Choose the rules, estimate the cost, and deal the tree out to shards if the budget allows it."""
    pruned = tree["method"] != "exhaustive"
    options = []
    for pair_rule in (False, True) if pruned else (False,):
        rules = plan_rules(results, tree | {"pair_rule": pair_rule})
        nodes = estimate_tree(rules)
        options.append((nodes * (_PAIR_RULE_SLOWDOWN if pair_rule else 1), pair_rule, nodes, rules))
    work, pair_rule, nodes, rules = min(options, key=lambda option: option[:2])
    pruned_node = _SECONDS_A_NODE + _SECONDS_A_NODE_AND_BLOCK * -(-tree["n"] // 32)
    if tree["method"] == "wide":
        pruned_node += _SECONDS_A_WIDE_NODE
    seconds = work * (pruned_node if pruned else _EXHAUSTIVE_SECONDS_A_NODE)
    plan = tree | {
        "pair_rule": pair_rule,
        "estimated_nodes": round(nodes),
        "estimated_core_hours": seconds / 3600,
    }
    check_budget(plan, budget)

    plan["shards"], loads = split_tree(rules, shards, nodes)
    plan["estimated_shard_nodes"] = [round(load) for load in loads]
    return plan


def plan_in_words(plan: Document) -> str:
    """Say what a plan is estimated to cost."""
    nodes, seconds = plan["estimated_nodes"], 3600 * plan["estimated_core_hours"]
    cost = f"about {nodes:.2g} nodes and {seconds:.2g} core-seconds"
    return f"N = {plan['n']}: {cost}, in {len(plan['shards'])} shard(s)"


def check_budget(plan: Document, budget: float) -> None:
    """Stop before a search that is estimated to take more than `budget` core-hours."""
    if plan["estimated_core_hours"] > budget:
        hours = float(f"{plan['estimated_core_hours']:.2g}")  # an estimate has two digits at best
        weight = f" at gamma = {plan['reach']}" if "reach" in plan else ""
        if "dimension" in plan:
            weight = f" at gamma = {plan['gamma']} in dimension {plan['dimension']}"
        raise TorusError(
            f"N = {plan['n']}{weight} would take about {hours:,g} core-hours "
            f"({plan['estimated_nodes']:.1e} nodes), and the budget is {budget:g}: raise `budget`, "
            f"or move {plan['n']} from `sizes` to `best_known_sizes`"
        )


def plan_rules(results: Path, plan: Document) -> Rules:
    """Return the rules that a plan states."""
    n = plan["n"]
    return build_rules(
        n,
        None if plan["threshold"] is None else mpq(plan["threshold"]),
        pair_floor=Floor.read(follow(results, plan["floor"]), n) if plan["pair_rule"] else None,
        screen=_screen(plan),
    )


def _screen(plan: Document) -> Screen | Descent | None:
    if plan["screen"] is None:
        return None
    if plan["method"] == "wide":
        return Descent.of(plan["n"], mpq(plan["reach"]), mpq(plan["screen"]["level"]))
    return Screen(mpq(plan["screen"]["level"]), plan["screen"]["weight"])
