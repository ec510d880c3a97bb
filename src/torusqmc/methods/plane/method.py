"""The plane's two methods, as values."""

from dataclasses import replace
from fractions import Fraction

from torusqmc.methods.chain import EVIDENCE, THROUGH_CELLS, File, in_methods, reading, stages
from torusqmc.methods.method import SHORT_JOB, Cost, Method, shards_by_size
from torusqmc.methods.plane.limits import pays_for_its_range
from torusqmc.methods.walk.cost import LONG_JOB, pruned_cost
from torusqmc.model.case import Case
from torusqmc.model.limits import LARGEST_WITH_FULL_RANGE, LEAST_REACH, MAX_CONVEX_GAMMA, MAX_PROVED_SIZE
from torusqmc.model.space import Space

_MAX_EXHAUSTIVE_SIZE = 13  # 4.6 million classes; N = 14 has 56 million
_SHARDS = {22: 1, 26: 4, 32: 16, MAX_PROVED_SIZE: 128}
_EXHAUSTIVE_SHARDS = {9: 1, 10: 2, 11: 4, 12: 32, _MAX_EXHAUSTIVE_SIZE: 256}

EXPORT_CLASSES = reading("export", "plane.serve:export_classes", File.SHORTLIST, *EVIDENCE, File.REPLAY)
_BOTH = EXPORT_CLASSES | stages(
    *THROUGH_CELLS, enumerate="plane.enumerate:shard", certify="plane.certify:certify"
)


def _is_convex(space: Space) -> bool:
    return space.is_plane and space.gamma <= MAX_CONVEX_GAMMA


def _searched_to(case: Case) -> Case:
    return Case(case.n, Space.of(max(case.space.gamma, LEAST_REACH)))


def _ranged_cost(case: Case) -> Cost:
    return pruned_cost(case.n, 32 if case.space.gamma <= LEAST_REACH else 128, largest_quick=0)


def _exhaustive_cost(case: Case) -> Cost:
    return Cost(
        shards=shards_by_size(case.n, _EXHAUSTIVE_SHARDS),
        is_quick=case.n <= 10,
        cell_minutes=SHORT_JOB if case.n <= 10 else LONG_JOB,
        divides_cells=True,
    )


# One search serves every γ ≤ 6.
PLANE = Method(
    label="pruned",
    mode="pruned",
    scope=f"sizes up to {MAX_PROVED_SIZE} in the plane at gamma ≤ {MAX_CONVEX_GAMMA}",
    takes=lambda case: _is_convex(case.space) and case.n <= MAX_PROVED_SIZE,
    reach=Fraction(MAX_CONVEX_GAMMA),
    stages=_BOTH
    | stages(
        "intervals",
        "verify_intervals",
        "verify_in_coq",
        incumbent="plane.incumbent:incumbent",
        plan="plane.plan:pruned_plan",
    )
    | reading("floor", "plane.floor:floor", File.INCUMBENT),
    cost=lambda case: pruned_cost(case.n, shards_by_size(case.n, _SHARDS), largest_quick=26),
    checks=("plane", "intervals"),
    searched_as=lambda case: Case(case.n, Space.of(MAX_CONVEX_GAMMA)),
    serves=lambda entry, space: _is_convex(space),
    answer=in_methods("plane.serve:answer"),
)

# A larger search serves only the γ up to the largest that is asked for. All of one size share a floor.
RANGED_PLANE = replace(
    PLANE,
    scope=f"sizes past {LARGEST_WITH_FULL_RANGE} there, for as far as gamma is asked",
    takes=lambda case: PLANE.takes(case) and pays_for_its_range(case.n),
    stages={**PLANE.stages} | stages(floor="plane.floor:floor_of_least_nu"),
    cost=_ranged_cost,
    search_folder=lambda case: "" if case.space.gamma == PLANE.reach else f"to{case.space.weights_label}/",
    joins_searches=True,
    searched_as=_searched_to,
    serves=lambda entry, space: space.is_plane and space.gamma <= entry.gamma,
)

# The paper's own method: no floor, and no pruning.
EXHAUSTIVE_PLANE = replace(
    PLANE,
    label="exhaustive",
    mode="exhaustive",
    scope=f"sizes up to {_MAX_EXHAUSTIVE_SIZE} in the plane with convex cells (smoothness 1, gamma ≤ 6)",
    takes=lambda case: _is_convex(case.space) and case.n <= _MAX_EXHAUSTIVE_SIZE,
    stages=_BOTH | stages(plan="plane.plan:exhaustive_plan"),
    cost=_exhaustive_cost,
)
