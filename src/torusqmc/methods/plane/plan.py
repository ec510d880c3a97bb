"""The plan of a search in the plane: its threshold (Lemma 11), its screen (Lemma 8) and its shards."""

from functools import partial
from pathlib import Path

from gmpy2 import mpq

from torusqmc.floors.floor import Floor
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.methods.plane.threshold import incumbent_threshold, screen_weight
from torusqmc.methods.shared.budget import Resources
from torusqmc.methods.walk.plan import divided, seconds_a_node, walk_rules
from torusqmc.methods.walk.rules import Rules, Screen
from torusqmc.model.grid import grid_energy
from torusqmc.stored.incumbent import Incumbent
from torusqmc.stored.plan import Plan

_EXHAUSTIVE_SECONDS_A_NODE = 5e-6  # the exact arithmetic of one γ, spread over the nodes


def pruned_plan(inputs: Inputs, shards: int, budget: Resources) -> Plan:
    """Plan to keep every class that can beat the incumbent at some γ up to the case's."""
    n, reach = inputs.case.n, mpq(inputs.case.space.gamma)
    floor = Floor.read(inputs.one(File.FLOOR), n).claim
    incumbent = Incumbent.read(inputs.one(File.INCUMBENT), n)
    level = grid_energy(incumbent.best_grid)  # no optimum exceeds it, at any γ
    weight = screen_weight(floor, level)
    plan = Plan(
        n,
        method="pruned",
        reach=reach,
        floor=inputs.reference(File.FLOOR),
        threshold=incumbent_threshold(floor, incumbent.witness, level, reach),
        screen_level=level if weight > 0 else None,
        screen_weight=weight if weight > 0 else None,
    )
    return divided(plan, partial(plan_rules, inputs.results), seconds_a_node(n), shards, budget)


def exhaustive_plan(inputs: Inputs, shards: int, budget: Resources) -> Plan:
    """Plan to keep every class."""
    plan = Plan(inputs.case.n, method="exhaustive")
    return divided(plan, partial(plan_rules, inputs.results), _EXHAUSTIVE_SECONDS_A_NODE, shards, budget)


def plan_rules(results: Path, plan: Plan) -> Rules:
    """Return the rules that a plan states."""
    screen = None if plan.screen_weight is None else Screen(plan.screen_level, plan.screen_weight)
    return walk_rules(results, plan, screen)
