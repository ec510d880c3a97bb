"""The method past γ = 6, as a value."""

from dataclasses import replace
from fractions import Fraction
from math import inf

from torusqmc.methods.chain import THROUGH_CELLS, in_methods, stages
from torusqmc.methods.method import Cost, Method, shards_by_size
from torusqmc.methods.plane.limits import ONE_FLOOR_REACH, has_one_floor
from torusqmc.methods.plane.method import EXPORT_CLASSES
from torusqmc.methods.walk.cost import pruned_cost
from torusqmc.model.case import Case
from torusqmc.model.limits import MAX_CONVEX_GAMMA, MAX_PROVED_SIZE

_OWN_FLOOR_REACH = 24
_SHARDS = {16: 1, 17: 4, 19: 8, 31: 32, MAX_PROVED_SIZE: 128}


def _takes(case: Case) -> bool:
    """A proof needs a γ below the floor's 1/ν, and often well below."""
    limit = ONE_FLOOR_REACH if has_one_floor(case.n) else _OWN_FLOOR_REACH
    return case.space.is_plane and MAX_CONVEX_GAMMA < case.space.gamma < limit and case.n <= MAX_PROVED_SIZE


def _cost(case: Case) -> Cost:
    """From γ = 18 on, Lemma 12 bounds not even the best set's cell at any size tried but the smallest."""
    cost = pruned_cost(case.n, shards_by_size(case.n, _SHARDS), largest_quick=16)
    return replace(cost, least_core_hours=inf) if case.n > 5 and case.space.gamma >= 18 else cost


# Each γ has a search of its own, which also serves the smaller γ above 6. They all share a floor.
WIDE = Method(
    label="wide",
    mode="pruned",
    scope=f"sizes up to {MAX_PROVED_SIZE} in the plane at a gamma above 6 and under 18, or for most sizes 24",
    takes=_takes,
    reach=Fraction(12),
    stages=EXPORT_CLASSES
    | stages(
        *THROUGH_CELLS,
        "intervals",
        "verify_intervals",
        incumbent="wide.incumbent:incumbent",
        floor="plane.floor:floor_of_least_nu",
        plan="wide.plan:plan",
        enumerate="wide.enumerate:shard",
        certify="wide.certify:certify",
    ),
    cost=_cost,
    checks=("wide", "intervals"),
    search_folder=lambda case: f"to{case.space.weights_label}/",
    floor_folder=lambda case: "" if has_one_floor(case.n) else "wide/",
    serves=lambda entry, space: space.is_plane and MAX_CONVEX_GAMMA < space.gamma <= entry.gamma,
    answer=in_methods("wide.serve:answer"),
)
