"""The method at smoothness 2, as a value."""

from dataclasses import replace
from fractions import Fraction

from torusqmc.methods.chain import in_methods, stages
from torusqmc.methods.fibonacci.limits import REACH, SIZES
from torusqmc.methods.method import SHORT_JOB, Cost, Method
from torusqmc.model.space import Space


def _is_in_reach(space: Space) -> bool:
    return space.is_like(smoothness=2) and max(space.weights) <= REACH


# There is no search: one floor shows the lattice optimal at every γ in reach.
FIBONACCI = Method(
    label="lattice",
    mode="pruned",
    scope=f"the Fibonacci sizes from {SIZES[0]} to {SIZES[-1]} at smoothness 2 and gamma ≤ {REACH}",
    takes=lambda case: case.n in SIZES and _is_in_reach(case.space),
    reach=Fraction(REACH),
    stages=stages(
        "verify",
        floor="fibonacci.floor:floor",
        certify="fibonacci.certify:certify",
        export="shared.serve:export_certificate",
    ),
    cost=lambda case: Cost(floor_minutes=2 * SHORT_JOB, floor_megabytes=600),
    checks=("fibonacci",),
    searched_as=lambda case: replace(case, space=case.space.with_gamma(REACH)),
    serves=lambda entry, space: _is_in_reach(space),
    answer=in_methods("fibonacci.serve:answer"),
)
