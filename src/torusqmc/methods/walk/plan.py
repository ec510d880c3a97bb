"""From what a search must keep to its plan, and from a plan to the rules of its walk."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from torusqmc.files import follow
from torusqmc.floors.floor import Floor
from torusqmc.methods.shared.budget import Resources, check_budget
from torusqmc.methods.walk.rules import LeafScreen, Rules, Screen, build_rules
from torusqmc.methods.walk.split import estimate_tree, split_tree
from torusqmc.stored.plan import Plan

# Search and replay together, as measured in docs/reference/performance.md. Only the budget reads them.
_SECONDS_A_NODE = 30e-9  # up to N = 52, and then again for each further block of as many children
_BLOCK = 52
_PAIR_RULE_SLOWDOWN = 5


def seconds_a_node(n: int) -> float:
    """Return what a node of a pruned walk costs."""
    return _SECONDS_A_NODE * -(-n // _BLOCK)


def divided(
    plan: Plan, rules_of: Callable[[Plan], Rules], node_seconds: float, shards: int, budget: Resources
) -> Plan:
    """Choose the rules, estimate the cost, and deal the tree out to shards if the budget allows it."""
    options = []
    for pair_rule in (False, True) if plan.floor else (False,):
        rules = rules_of(replace(plan, pair_rule=pair_rule))
        nodes = estimate_tree(rules)
        options.append((nodes * (_PAIR_RULE_SLOWDOWN if pair_rule else 1), pair_rule, nodes, rules))
    work, pair_rule, nodes, rules = min(options, key=lambda option: option[:2])
    estimated = replace(
        plan,
        pair_rule=pair_rule,
        estimated_nodes=round(nodes),
        estimated_core_hours=work * node_seconds / 3600,
    )
    check_budget(estimated, budget)
    prefixes, loads = split_tree(rules, shards, nodes)
    return replace(estimated, shards=prefixes, estimated_shard_nodes=[round(load) for load in loads])


def walk_rules(results: Path, plan: Plan, screen: Screen | LeafScreen | None) -> Rules:
    """Return the rules that a plan states, with its method's screen."""
    floor = Floor.read(follow(results, plan.floor), plan.n) if plan.floor and plan.pair_rule else None
    return build_rules(plan.n, plan.threshold, pair_floor=floor, screen=screen)
