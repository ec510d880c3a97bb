"""The plan of a search in three dimensions: its threshold, its screen and its estimated cost."""

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.files import Document
from torusqmc.floors.space_floor import SpaceFloor
from torusqmc.methods.cube.bounds import LEAST_SCREENED_GAMMA, LEAST_SCREENED_SIZE, cube_threshold
from torusqmc.methods.cube.enumerate import estimate_cube
from torusqmc.methods.plane.plan import check_budget
from torusqmc.methods.plane.threshold import round_up
from torusqmc.model.witness import Witness

# Search and replay together, as measured in docs/cube.md. Only the budget reads them.
_SECONDS_A_NODE = 25e-9
_SECONDS_A_LEAF = 4e-6
_EXHAUSTIVE_SECONDS_A_NODE = 5e-6
_SPARE = mpq(1, 2**44)  # room for the rounding of the candidate


def exhaustive_cube(n: int, gamma: mpq) -> Document:
    """Return the part of a plan that says what is searched: here everything."""
    unpruned = dict.fromkeys(["floor", "threshold", "screen"])
    return {"n": n, "dimension": 3, "gamma": str(gamma), "method": "exhaustive", **unpruned}


def pruned_cube(floor: SpaceFloor, floor_reference: Document, incumbent: Witness, gamma: mpq) -> Document:
    """Return that part for the threshold of Lemma 21 and the screen of Lemma 23."""
    level = round_up(evaluate(incumbent, gamma).energy + _SPARE)
    screened = floor.n >= LEAST_SCREENED_SIZE and gamma >= LEAST_SCREENED_GAMMA
    return exhaustive_cube(floor.n, gamma) | {
        "method": "pruned",
        "floor": floor_reference,
        "threshold": str(round_up(cube_threshold(floor, gamma, level))),
        "screen": {"level": str(level)} if screened else None,
    }


def divide_cube(tree: Document, shards: int, budget: float) -> Document:
    """Estimate the cost, and divide the search if the budget allows it."""
    nodes, leaves = estimate_cube(tree)
    a_node = _SECONDS_A_NODE if tree["method"] == "pruned" else _EXHAUSTIVE_SECONDS_A_NODE
    plan = tree | {
        "shards": list(range(shards)),
        "estimated_nodes": round(nodes),
        "estimated_core_hours": (nodes * a_node + leaves * _SECONDS_A_LEAF) / 3600,
        "estimated_shard_nodes": [round(nodes / shards)] * shards,
    }
    check_budget(plan, budget)
    return plan
