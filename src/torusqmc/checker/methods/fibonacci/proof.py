"""Lemma 25.2: a lattice is the only optimum, for all weights up to its reach."""

from dataclasses import replace
from fractions import Fraction

from ...checks.enclosure import Finding
from ...checks.energy import exact_wce2
from ...checks.evidence import Exhibits
from ...checks.theorem import IN_THIS_SPACE
from ...formats.answer import Answer
from ...formats.certificate import Claim
from ...formats.files import REFERENCE
from ...formats.keys import SPACES, Keys
from ...formats.shapes import BOOLEAN, RATIONAL, Between, Exactly, Fields
from ...formats.space import Space
from ...refusal import given, need
from ..method import Method
from .lattice import Neighbourhood, check_lattice, check_reach

MIN_LATTICE_N = 5
MAX_LATTICE_N = 64
EVERY_GAMMA_REACH = 100


def check_space(space: Space) -> None:
    """`format`: Lemmas 24 and 25 hold in this space."""
    need(space.dimension == 2 and space.smoothness == 2, "`lattice` needs dimension 2 and smoothness 2")


def read_neighbourhood(fields: Fields) -> Neighbourhood:
    """`format`: read Γ and ρ."""
    return Neighbourhood(reach=fields.get("reach", RATIONAL), radius=fields.get("radius", RATIONAL))


def prove(claim: Claim, exhibits: Exhibits) -> Finding:
    """Run `lattice`, `pairs` and `curvature`, and then what `enclosure` asks of this method."""
    answer = claim.answer
    neighbourhood = read_neighbourhood(claim.fields)
    check_lattice(answer, given(exhibits.floor, "a floor"), neighbourhood)
    reaches = neighbourhood.reach >= EVERY_GAMMA_REACH
    need(reaches or not answer.every_gamma, "every_gamma is not proved", "enclosure")
    return finding_within(answer, neighbourhood.reach)


def serve(answer: Answer, entry: Claim) -> Finding:
    """Check the library's answer at any weights within the entry's reach."""
    reach = read_neighbourhood(entry.fields).reach
    check_reach(answer.space, reach)
    return finding_within(answer, reach)


def finding_within(answer: Answer, reach: Fraction) -> Finding:
    """`enclosure`, for a candidate that is optimal itself: both ends are its wce²."""
    exact = exact_wce2(answer.candidate, answer.space)
    need(answer.wce2_lower == exact == answer.wce2_upper, "an end is not the candidate's wce²", "enclosure")
    other_weights = (
        f"It is the only optimum, in the same sense, for all weights γ₁, γ₂ in (0, {reach}]. "
        "Nothing is proved for greater weights."
    )
    return Finding(least=exact, attained=exact, other_weights=other_weights)


def is_the_minimiser(answer: Answer, error: Fraction, rounding: Fraction) -> None:
    """`points` asks nothing more of a candidate that is optimal itself."""


LATTICE = Method(
    keys=Keys(
        family=SPACES,
        method="lattice",
        n=Between(MIN_LATTICE_N, MAX_LATTICE_N),
        status=Exactly("proved"),
        coordinate_error=RATIONAL,
        floor=REFERENCE,
        every_gamma=BOOLEAN,
        check_space=check_space,
        check_own_keys=read_neighbourhood,
    ),
    wording=replace(IN_THIS_SPACE, place="It is the lattice (i/{n}, {generator}i/{n})."),
    prove=prove,
    check_coordinates=is_the_minimiser,
    serve=serve,
)
