"""The heuristic as values of the table: one for each kind of floor that gives its sets a gap."""

from dataclasses import replace
from fractions import Fraction

from torusqmc.methods.chain import File, in_methods, reading, stages
from torusqmc.methods.method import HEURISTIC, MARGIN, SHORT_JOB, Cost, Method
from torusqmc.model.case import Case
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE, MAX_CONVEX_GAMMA, MAX_SMOOTH_FLOOR
from torusqmc.model.space import Space

_MAX_SHIPPED_FLOOR = 64  # a larger set of the plane takes its gap from the floors that serve every size
_MAX_CUBE_FLOOR = 32


def _cost(case: Case) -> Cost:
    """A search takes from 10 s to a minute, and past 8 dimensions longer. A floor's time grows like N²."""
    floor_minutes = 4 * (case.n / 1024) ** 2
    return Cost(
        heuristic_minutes=MARGIN * max(case.n, 170) / 1024 * max(1, case.space.dimension / 8),
        floor_core_hours=floor_minutes / 60,
        cell_minutes=SHORT_JOB + int(MARGIN * floor_minutes),  # the checker goes through the floor
        floor_megabytes=500 + 3 * case.n**2 // 2000,
    )


def _is_convex(space: Space) -> bool:
    return space.is_plane and space.gamma <= MAX_CONVEX_GAMMA


def _has_split_floor(case: Case) -> bool:
    in_plane = case.space.is_like() and case.n <= MAX_SMOOTH_FLOOR
    return in_plane or (case.space.is_like(dimension=3) and case.n <= _MAX_CUBE_FLOOR)


_OWN_SEARCH = stages("verify", best_known="best_known.certify:searched")
_EXPORT = stages(export="shared.serve:export_certificate")

_NO_FLOOR = Method(
    label=HEURISTIC,
    mode=HEURISTIC,
    scope=f"sizes up to {MAX_BEST_KNOWN_SIZE} in any space, with no bound",
    takes=lambda case: case.n <= MAX_BEST_KNOWN_SIZE,
    reach=Fraction(MAX_CONVEX_GAMMA),
    stages=_OWN_SEARCH | _EXPORT,
    cost=_cost,
    checks=("best_known",),
    floor_folder=lambda case: f"gamma{case.space.weights_label}/",
    answer=in_methods("shared.serve:stated_answer"),
    found=in_methods("best_known.serve:without_floor"),
)
_SPLIT_FLOOR = replace(
    _NO_FLOOR,
    scope=f"sizes up to {_MAX_CUBE_FLOOR} in dimension 3, or {MAX_SMOOTH_FLOOR} with two weights",
    takes=_has_split_floor,
    stages=_OWN_SEARCH | _EXPORT | stages(floor="best_known.floor:rough_floor"),
    found=in_methods("best_known.serve:with_rough_floor"),
)
_SMOOTH_FLOOR = replace(
    _NO_FLOOR,
    scope=f"sizes up to {MAX_SMOOTH_FLOOR} at smoothness 2, with a gap",
    takes=lambda case: case.space.is_like(smoothness=2) and case.n <= MAX_SMOOTH_FLOOR,
    stages=_OWN_SEARCH | stages(floor="best_known.floor:smooth_floor"),
    found=in_methods("best_known.serve:with_smooth_floor"),
)
_PLANE = replace(
    _NO_FLOOR,
    scope=f"sizes up to {MAX_BEST_KNOWN_SIZE} in the plane, with a gap",
    takes=lambda case: case.space.is_plane and case.n <= MAX_BEST_KNOWN_SIZE,
    stages=stages("verify", floor="best_known.floor:plane_floor", best_known="best_known.certify:in_plane"),
    found=in_methods("best_known.serve:with_shipped_floors"),
    has_shipped_floors=True,
)
# One run of the heuristic, one floor and one entry serve every γ ≤ 6.
_CONVEX_PLANE = replace(
    _PLANE,
    scope=f"sizes up to {MAX_BEST_KNOWN_SIZE} in the plane at gamma ≤ {MAX_CONVEX_GAMMA}, with a gap",
    takes=lambda case: _is_convex(case.space) and case.n <= MAX_BEST_KNOWN_SIZE,
    stages={**_PLANE.stages, **stages("anneal")}
    | reading("export", "best_known.serve:export_classes", File.GOOD_CLASSES),
    floor_folder=lambda case: "",
    searched_as=lambda case: Case(case.n, Space.of(MAX_CONVEX_GAMMA)),
    serves=lambda entry, space: _is_convex(space),
    answer=in_methods("best_known.serve:best_of_classes"),
)
_SMALL_CONVEX_PLANE = replace(
    _CONVEX_PLANE,
    scope=f"sizes up to {_MAX_SHIPPED_FLOOR} there, whose floor ships with them",
    takes=lambda case: _is_convex(case.space) and case.n <= _MAX_SHIPPED_FLOOR,
    stages={**_CONVEX_PLANE.stages}
    | reading("export", "best_known.serve:export_classes", File.GOOD_CLASSES, File.FLOOR),
)

# The first that takes a case answers it.
BEST_KNOWN = (_SMALL_CONVEX_PLANE, _CONVEX_PLANE, _PLANE, _SMOOTH_FLOOR, _SPLIT_FLOOR, _NO_FLOOR)
