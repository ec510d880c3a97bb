"""The plan of a wide search: its threshold (Lemma 11), its screen's level and its shards."""

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.floors.floor import Floor
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.methods.plane.threshold import incumbent_threshold
from torusqmc.methods.shared.budget import Resources
from torusqmc.methods.walk.plan import divided, seconds_a_node, walk_rules
from torusqmc.methods.wide.screen import has_screen
from torusqmc.model.decimals import round_up
from torusqmc.model.grid import grid_energy
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.stored.incumbent import Incumbent
from torusqmc.stored.plan import Plan

_MORE_SECONDS_A_NODE = 250e-9  # more of its nodes are leaves, and their screen costs more
_SPARE = mpq(1, 2**24)  # so that a witness found near γ = 6 stays under the level too


def plan(inputs: Inputs, shards: int, budget: Resources) -> Plan:
    """Plan to keep every class that can beat the incumbent at some γ from 6 to the case's."""
    n, reach = inputs.case.n, mpq(inputs.case.space.gamma)
    floor = Floor.read(inputs.one(File.FLOOR), n).claim
    incumbent = Incumbent.read(inputs.one(File.INCUMBENT), n)
    at_six = evaluate(incumbent.witness, mpq(MAX_CONVEX_GAMMA)).energy
    level = min(grid_energy(incumbent.best_grid), round_up(at_six + _SPARE))
    undivided = Plan(
        n,
        method="wide",
        reach=reach,
        floor=inputs.reference(File.FLOOR),
        threshold=incumbent_threshold(floor, incumbent.at_reach or incumbent.witness, level, reach),
        screen_level=level if has_screen(n, reach) else None,
    )
    seconds = seconds_a_node(n) + _MORE_SECONDS_A_NODE
    # The screen acts on leaves only, so the tree is the same without it.
    return divided(undivided, lambda each: walk_rules(inputs.results, each, None), seconds, shards, budget)
