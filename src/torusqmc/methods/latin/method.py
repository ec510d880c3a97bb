"""The methods for Latin designs of two factors, as values."""

from dataclasses import replace
from fractions import Fraction

from torusqmc.methods.chain import in_methods, stages
from torusqmc.methods.latin.limits import MAX_SIZE, megabytes_for, usual_cuts
from torusqmc.methods.method import SHORT_JOB, Cost, Method
from torusqmc.methods.plane.method import PLANE, RANGED_PLANE
from torusqmc.model.case import Case
from torusqmc.model.limits import LEAST_REACH
from torusqmc.model.space import Space

_KERNELS = "centered", "star"  # one search serves both, and is filed under the first
_LARGEST_QUICK = 40
_SEARCH_OF_THE_PLANE = "incumbent", "floor", "plan", "enumerate", "merge", "replay"


def _is_latin(case: Case) -> bool:
    return case.is_latin and case.space.dimension == 2


def _has_strips(case: Case) -> bool:
    return _is_latin(case) and case.space.kernel in _KERNELS and case.n <= MAX_SIZE


def _is_periodic(case: Case) -> bool:
    return _is_latin(case) and case.space.is_periodic and case.space.has_one_weight


def _centered(case: Case) -> Case:
    return replace(case, space=replace(case.space, kernel=_KERNELS[0]))


def _in_the_plane(case: Case) -> Case:
    return Case(case.n, Space.of(LEAST_REACH))


def _cost(case: Case) -> Cost:
    is_quick = case.n <= _LARGEST_QUICK
    return Cost(
        is_divisible=False,
        is_quick=is_quick,
        cell_minutes=SHORT_JOB if is_quick else 10,
        plan_megabytes=megabytes_for(usual_cuts(case.n)),
    )


LATIN = Method(
    label="latin",
    mode="pruned",
    scope=f"Latin designs of two factors up to N = {MAX_SIZE} for CD and L2-star",
    takes=_has_strips,
    reach=Fraction(1),
    stages=stages(
        "merge",
        "replay",
        "verify",
        plan="latin.plan:plan",
        enumerate="latin.plan:shard",
        certify="latin.certify:from_strips",
        export="shared.serve:export_certificate",
    ),
    cost=_cost,
    checks=("latin",),
    searched_as=_centered,
    rests_on=lambda case: _centered(case).space if _has_strips(case) else None,
    answer=in_methods("latin.serve:from_strips"),
)


def _on_the_grid(plane: Method, scope: str) -> Method:
    """Return the method that shares the search of one of the plane's, and only picks from its shortlist."""
    return Method(
        label="grid",
        mode="pruned",
        scope=scope,
        takes=lambda case: _is_periodic(case) and plane.takes(_in_the_plane(case)),
        reach=plane.reach,
        stages={rule: plane.stages[rule] for rule in _SEARCH_OF_THE_PLANE}
        | stages("verify", certify="latin.certify:from_the_plane"),
        cost=lambda case: plane.cost(plane.searched_as(_in_the_plane(case))),
        checks=("latin",),
        searched_as=lambda case: plane.searched_as(_in_the_plane(case)),
        search_folder=plane.search_folder,
        rests_on=lambda case: _in_the_plane(case).space if _is_periodic(case) else None,
        answer=in_methods("latin.serve:from_the_plane"),
    )


GRID = (
    _on_the_grid(RANGED_PLANE, "those for WD where the plane's search is made for a range of gamma"),
    _on_the_grid(PLANE, "those for WD at the plane's other sizes"),
)
