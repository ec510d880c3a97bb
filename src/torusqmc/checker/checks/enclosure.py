"""The `enclosure` check (Lemmas 10 and 13): the parts that are the same for every method."""

from dataclasses import dataclass
from fractions import Fraction

from ..formats.answer import Answer
from ..formats.intervals import Interval
from ..formats.witness import generators_of
from ..refusal import checking, need

MAX_RELATIVE_WIDTH = Fraction(1, 10**20)
MAX_DESIGN_EXCESS = Fraction(1, 10**40)


@dataclass(frozen=True)
class Finding:
    """What a method has shown, provided that the shards of its search pass `replay`."""

    least: Fraction | None  # no set of which the theorem speaks has a smaller wce²
    attained: Fraction  # the candidate's wce²
    other_weights: str = ""  # what that says of other weights, in words
    intervals: tuple[Interval, ...] = ()  # the same, where rows of the table of intervals may rest on it


def finding_of_optimum(answer: Answer, exact: Fraction) -> Finding:
    """`enclosure`, for a candidate that is optimal itself and has this wce²: both ends are that."""
    need(answer.wce2_lower == exact == answer.wce2_upper, "an end is not the candidate's wce²", "enclosure")
    return Finding(least=exact, attained=exact)


def check_enclosure(answer: Answer, finding: Finding) -> None:
    """`enclosure`, parts 1, 2 and 4: an answer reports no more than was found."""
    with checking("enclosure"):
        check_ends(answer, finding.least, finding.attained)
        check_generators(answer)


def check_ends(answer: Answer, least: Fraction | None, attained: Fraction) -> None:
    """`enclosure`, parts 1 and 2 (Lemma 10.1): the least wce² lies between the ends, which are close.

    No set has a wce² below `least`, and the candidate's is `attained`.
    """
    lower = answer.wce2_lower
    upper = answer.wce2_upper
    need(upper >= attained, "wce2_upper is below the candidate's value")
    if lower is not None:
        need(least is not None and lower <= least, "wce2_lower is too high")
    check_order(answer)
    need(least is None or least <= attained, "a lower bound lies above the candidate's own value")
    if answer.status == "proved":
        need(lower is not None and upper - lower <= MAX_RELATIVE_WIDTH * lower, "the enclosure is too wide")
    if answer.candidate.is_design:
        need(upper - attained <= MAX_DESIGN_EXCESS * attained, "wce2_upper is above the design's value")


def check_order(answer: Answer) -> None:
    """`enclosure`: the lower end is not above the upper one, whatever else is taken as verified."""
    lower = answer.wce2_lower
    need(lower is None or lower <= answer.wce2_upper, "wce2_lower is above wce2_upper")


def check_generators(answer: Answer) -> None:
    """`enclosure`, part 4: `lattice_generator` is the candidate's, and null only if that is no lattice."""
    generators = generators_of(answer.candidate)
    if generators is not None and answer.space.dimension == 2:
        generators = generators[1:]
    need(answer.lattice_generator == generators, "lattice_generator is wrong")
