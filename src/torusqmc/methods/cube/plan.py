"""The plan of a search in three dimensions: its threshold, its screen and its estimated cost."""

from dataclasses import replace
from math import factorial

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.floors.floor import Floor
from torusqmc.methods.chain import File
from torusqmc.methods.cube.bounds import LEAST_SCREENED_GAMMA, LEAST_SCREENED_SIZE, cube_threshold
from torusqmc.methods.cube.enumerate import estimate_search
from torusqmc.methods.parts import Inputs
from torusqmc.methods.shared.bounds import SPARE
from torusqmc.methods.shared.budget import Resources, check_budget
from torusqmc.model.decimals import round_up
from torusqmc.stored.incumbent import Incumbent
from torusqmc.stored.plan import Plan

# Search and replay together, as measured in docs/reference/performance.md. Only the budget reads them.
_SECONDS_A_NODE = 25e-9
_SECONDS_A_LEAF = 4e-6
_EXHAUSTIVE_SECONDS_A_NODE = 5e-6


def pruned_plan(inputs: Inputs, shards: int, budget: Resources) -> Plan:
    """Plan for the threshold of Lemma 21 and the screen of Lemma 23."""
    n, gamma = inputs.case.n, mpq(inputs.case.space.gamma)
    floor = Floor.read(inputs.one(File.FLOOR), n)
    incumbent = Incumbent.read(inputs.one(File.INCUMBENT), n)
    level = round_up(evaluate(incumbent.witness, gamma).energy + SPARE)
    plan = Plan(
        n,
        method="pruned",
        dimension=3,
        gamma=gamma,
        floor=inputs.reference(File.FLOOR),
        threshold=round_up(cube_threshold(floor, gamma, level)),
        screen_level=level if n >= LEAST_SCREENED_SIZE and gamma >= LEAST_SCREENED_GAMMA else None,
    )
    nodes, leaves = estimate_search(plan)
    return _divided(plan, nodes, nodes * _SECONDS_A_NODE + leaves * _SECONDS_A_LEAF, shards, budget)


def exhaustive_plan(inputs: Inputs, shards: int, budget: Resources) -> Plan:
    """Plan to keep every class."""
    plan = Plan(inputs.case.n, method="exhaustive", dimension=3, gamma=mpq(inputs.case.space.gamma))
    nodes = factorial(plan.n - 1) ** 2
    return _divided(plan, nodes, nodes * _EXHAUSTIVE_SECONDS_A_NODE, shards, budget)


def _divided(plan: Plan, nodes: float, seconds: float, shards: int, budget: Resources) -> Plan:
    estimated = replace(
        plan,
        shards=list(range(shards)),
        estimated_nodes=round(nodes),
        estimated_core_hours=seconds / 3600,
        estimated_shard_nodes=[round(nodes / shards)] * shards,
    )
    check_budget(estimated, budget)
    return estimated
