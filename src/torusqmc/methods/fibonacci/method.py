"""The method for Fibonacci lattices, as a value for each space. There is no walk, and one floor for all γ."""

from dataclasses import replace
from fractions import Fraction

from torusqmc.floors.cross import LATTICE_WIDTH
from torusqmc.methods.chain import in_methods, stages
from torusqmc.methods.fibonacci.limits import PLANE_REACH, PLANE_SIZES, SMOOTH_REACH, SMOOTH_SIZES
from torusqmc.methods.method import Method, tight_floor_cost
from torusqmc.model.space import Space


def _is_in_plane(space: Space) -> bool:
    return space.is_plane and space.gamma <= PLANE_REACH


def _is_smooth(space: Space) -> bool:
    return space.is_like(smoothness=2) and max(space.weights) <= SMOOTH_REACH


_BOTH = stages("verify", export="shared.serve:export_certificate")

FIBONACCI = Method(
    label="lattice",
    mode="pruned",
    scope=f"the Fibonacci sizes up to {PLANE_SIZES[-1]} in the plane at gamma ≤ {PLANE_REACH}",
    takes=lambda case: case.n in PLANE_SIZES and _is_in_plane(case.space),
    reach=Fraction(PLANE_REACH),
    stages=_BOTH | stages("verify_in_coq", floor="fibonacci.plane:floor", certify="fibonacci.plane:certify"),
    cost=lambda case: tight_floor_cost(case.n, LATTICE_WIDTH),
    checks=("fibonacci",),
    searched_as=lambda case: replace(case, space=case.space.with_gamma(PLANE_REACH)),
    serves=lambda entry, space: _is_in_plane(space),
    certifies_its_range=True,
    answer=in_methods("fibonacci.serve:answer"),
)

SMOOTH_FIBONACCI = replace(
    FIBONACCI,
    scope=f"those from {SMOOTH_SIZES[0]} to {SMOOTH_SIZES[-1]} at smoothness 2 and gamma ≤ {SMOOTH_REACH}",
    takes=lambda case: case.n in SMOOTH_SIZES and _is_smooth(case.space),
    reach=Fraction(SMOOTH_REACH),
    stages=_BOTH | stages(floor="fibonacci.smooth:floor", certify="fibonacci.smooth:certify"),
    cost=lambda case: tight_floor_cost(case.n, LATTICE_WIDTH, slowdown=6),
    searched_as=lambda case: replace(case, space=case.space.with_gamma(SMOOTH_REACH)),
    serves=lambda entry, space: _is_smooth(space),
    certifies_its_range=False,  # the table of intervals is the plane's
)
