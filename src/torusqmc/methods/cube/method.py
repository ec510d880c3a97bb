"""The two methods in three dimensions, as values."""

from dataclasses import replace
from fractions import Fraction

from torusqmc.methods.chain import THROUGH_CELLS, in_methods, stages
from torusqmc.methods.cube.limits import MAX_EXHAUSTIVE_SIZE, MAX_SIZE
from torusqmc.methods.method import Cost, Method
from torusqmc.model.case import Case
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.model.space import Space

_BOTH = stages(*THROUGH_CELLS, certify="cube.certify:certify", export="shared.serve:export_certificate")
# By N and γ: the core-hours that plans estimated, rounded down. Such a plan itself takes minutes.
_CORE_HOURS = {11: {6: 0.7}, 12: {6: 2.6}, 13: {3: 3.3}}


def _is_convex(space: Space) -> bool:
    return space.is_like(dimension=3) and space.has_one_weight and space.gamma <= MAX_CONVEX_GAMMA


def _pruned_cost(case: Case) -> Cost:
    known = [hours for gamma, hours in _CORE_HOURS.get(case.n, {}).items() if gamma <= case.space.gamma]
    return Cost(
        shards=1 if case.n <= 9 else 2,  # each shard lists the classes of the plane again
        is_quick=case.n <= 9,
        cell_minutes=10,
        least_core_hours=max(known, default=0),
    )


# Each γ has a floor and a search of its own.
CUBE = Method(
    label="pruned",
    mode="pruned",
    scope=f"sizes up to {MAX_SIZE} in dimension 3 at gamma ≤ {MAX_CONVEX_GAMMA}",
    takes=lambda case: _is_convex(case.space) and case.n <= MAX_SIZE,
    reach=Fraction(MAX_CONVEX_GAMMA),
    stages=_BOTH
    | stages(
        incumbent="cube.incumbent:incumbent",
        floor="cube.floor:floor",
        plan="cube.plan:pruned_plan",
        enumerate="cube.enumerate:pruned_shard",
    ),
    cost=_pruned_cost,
    checks=("cube",),
    search_folder=lambda case: f"at{case.space.weights_label}/",
    floor_folder=lambda case: f"at{case.space.weights_label}/",
    answer=in_methods("shared.serve:stated_answer"),
)

EXHAUSTIVE_CUBE = replace(
    CUBE,
    label="exhaustive",
    mode="exhaustive",
    scope=f"sizes up to {MAX_EXHAUSTIVE_SIZE} in dimension 3 at gamma ≤ {MAX_CONVEX_GAMMA}",
    takes=lambda case: _is_convex(case.space) and case.n <= MAX_EXHAUSTIVE_SIZE,
    stages=_BOTH | stages(plan="cube.plan:exhaustive_plan", enumerate="cube.enumerate:exhaustive_shard"),
    cost=lambda case: Cost(
        shards=1 if case.n <= 7 else 4, is_quick=case.n <= 7, cell_minutes=10, divides_cells=True
    ),
)
