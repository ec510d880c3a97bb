"""Lemmas 25.2 and 27: a lattice is the only optimum, for all weights up to its reach."""

from dataclasses import replace
from fractions import Fraction

from ...checks.enclosure import Finding, finding_of_optimum
from ...checks.energy import exact_wce2
from ...checks.evidence import Exhibits
from ...checks.floor import gap_of
from ...checks.spline import gap_on_the_grid
from ...checks.theorem import AT_THIS_GAMMA, IN_THIS_SPACE
from ...formats.answer import Answer
from ...formats.certificate import Claim
from ...formats.files import REFERENCE
from ...formats.intervals import Interval
from ...formats.keys import PLANE, SPACES, Keys
from ...formats.limits import MAX_N
from ...formats.shapes import BOOLEAN, NULL, RATIONAL, Between, Exactly, Fields
from ...formats.space import Space
from ...refusal import given, need
from ..method import Method, is_the_minimiser
from .curvature import check_plane_curvature, check_smooth_curvature
from .lattice import check_reach, lattice_of, plane_budget, smooth_budget
from .pairs import check_pairs, gap_near_the_grid

MIN_LATTICE_N = 5
MAX_SMOOTH_N = 144
# What `every_gamma` speaks of.
EVERY_PLANE_GAMMA = 12
EVERY_SMOOTH_GAMMA = 100

PLACE = "It is the lattice (i/{n}, {generator}i/{n})."
OTHER_WEIGHTS = (
    "It is the only optimum, in the same sense, for {} in (0, {}]. Nothing is proved for greater weights."
)


def check_smooth_space(space: Space) -> None:
    """`format`: Lemmas 24 and 25 hold in this space."""
    need(
        space.dimension == 2 and space.smoothness == 2,
        "`lattice` needs the plane, or dimension 2 and smoothness 2",
    )


def read_reach(fields: Fields) -> Fraction:
    """`format`: read Γ."""
    return fields.get("reach", RATIONAL)


def read_reach_and_radius(fields: Fields) -> tuple[Fraction, Fraction]:
    """`format`: read Γ and ρ."""
    return read_reach(fields), fields.get("radius", RATIONAL)


def prove_in_the_plane(claim: Claim, exhibits: Exhibits) -> Finding:
    """Lemma 27: run `lattice`, `threshold`, `pairs` and `curvature`, and this method's `enclosure`."""
    reach = read_reach(claim.fields)
    lattice = lattice_of(claim.answer, given(exhibits.floor, "a floor"), reach)
    budget = plane_budget(lattice, claim.answer)
    check_pairs(lattice, *gap_on_the_grid(gap_of(lattice.floor)), budget)
    check_plane_curvature(lattice)
    check_every_gamma(claim.answer, reach, EVERY_PLANE_GAMMA)
    return replace(
        finding_of_lattice(claim.answer),
        other_weights=OTHER_WEIGHTS.format("every γ", reach),
        intervals=(Interval(low=Fraction(0), high=reach, classes=(min(lattice.images),)),),
    )


def prove_smooth(claim: Claim, exhibits: Exhibits) -> Finding:
    """Lemma 25.2: run `lattice`, `pairs` and `curvature`, and this method's `enclosure`."""
    reach, radius = read_reach_and_radius(claim.fields)
    lattice = lattice_of(claim.answer, given(exhibits.floor, "a floor"), reach)
    budget = smooth_budget(lattice, radius)
    check_pairs(lattice, *gap_near_the_grid(gap_of(lattice.floor), radius), budget)
    check_smooth_curvature(lattice, radius)
    check_every_gamma(claim.answer, reach, EVERY_SMOOTH_GAMMA)
    other_weights = OTHER_WEIGHTS.format("all weights γ₁, γ₂", reach)
    return replace(finding_of_lattice(claim.answer), other_weights=other_weights)


def check_every_gamma(answer: Answer, reach: Fraction, end: int) -> None:
    """`enclosure`, part 5: `every_gamma` speaks of the weights up to `end`."""
    need(reach >= end or not answer.every_gamma, "every_gamma is not proved", "enclosure")


def serve(answer: Answer, entry: Claim) -> Finding:
    """Check the library's answer at any weights within the entry's reach."""
    check_reach(answer.space, read_reach(entry.fields))
    return finding_of_lattice(answer)


def serve_the_plane(answer: Answer, entry: Claim) -> Finding:
    """Check the library's answer at any one weight within the entry's reach."""
    need(answer.space.has_one_weight, "the entry is for one weight", "format")
    return serve(answer, entry)


def finding_of_lattice(answer: Answer) -> Finding:
    """`enclosure`: both ends are the lattice's wce²."""
    return finding_of_optimum(answer, exact_wce2(answer.candidate, answer.space))


IN_THE_PLANE = Method(
    keys=Keys(
        family=PLANE,
        method="lattice",
        n=Between(MIN_LATTICE_N, MAX_N),
        status=Exactly("proved"),
        coordinate_error=RATIONAL,
        floor=REFERENCE,
        kappa=RATIONAL,
        every_gamma=BOOLEAN,
        check_own_keys=read_reach,
    ),
    wording=replace(AT_THIS_GAMMA, place=PLACE),
    prove=prove_in_the_plane,
    check_coordinates=is_the_minimiser,
    serve=serve_the_plane,
    in_coq=True,
)
SMOOTH = Method(
    keys=replace(
        IN_THE_PLANE.keys,
        family=SPACES,
        n=Between(MIN_LATTICE_N, MAX_SMOOTH_N),
        kappa=NULL,
        check_space=check_smooth_space,
        check_own_keys=read_reach_and_radius,
    ),
    wording=replace(IN_THIS_SPACE, place=PLACE),
    prove=prove_smooth,
    check_coordinates=is_the_minimiser,
    serve=serve,
)
