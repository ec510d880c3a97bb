"""The words for what has been checked. Every number in them is exact, or rounded the safe way."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from itertools import groupby
from operator import attrgetter

from ..formats.answer import Answer
from ..formats.certificate import Claim
from ..formats.entry import Entry
from ..formats.intervals import IntervalCertificate, intervals_of
from ..formats.shapes import spell, spell_axes
from ..formats.space import Space
from .enclosure import Finding
from .measures import measure_of
from .replay import Trust

BEST_KNOWN = "best known, optimality is NOT proved."
NOT_REPLAYED = "NOT a full proof, as the replay was skipped. If the shard files are complete:"


@dataclass(frozen=True)
class Wording:
    """The sentences of a theorem, with the names of their numbers in braces."""

    case: str
    upper_bound: str
    lower_bound: str
    no_lower_bound: str
    least: str
    unique: str
    undecided: str
    place: str = "It lies in the cell {cells}."
    among: str = ""  # the sets among which the candidate is optimal, if those are not all


AT_THIS_GAMMA = Wording(
    case="N = {n}, γ = {gamma}:",
    upper_bound="At γ = {gamma}, a set in the cell {cells} has wce² ≤ {upper}.",
    lower_bound="At this γ, no {n} points have a wce² below {lower}.",
    no_lower_bound="",
    least="At γ = {gamma}, the least wce² of any {n} points {value}.",
    unique="At this γ, exactly one set attains it, up to the torus symmetries.",
    undecided="At this γ, every optimal set lies in the class of one of {cells}.",
)
IN_THIS_SPACE = Wording(
    case="N = {n}, dimension {dimension}, smoothness {smoothness}, γ = {gamma}:",
    upper_bound="In this space, the candidate has wce² ≤ {upper}.",
    lower_bound="No {n} points have a wce² below {lower}.",
    no_lower_bound="No lower bound is proved.",
    least="In this space, the least wce² of any {n} points {value}.",
    unique="Exactly one set attains it, up to shifts, reflections and the order of the axes.",
    undecided="Every optimal set lies in the class of one of {cells}. Which of them is NOT proved.",
)
# A method that proves a design optimal says among which, in the sentences that are empty here.
OF_A_DESIGN = Wording(
    case="N = {n}, dimension {dimension}, {measure}, {levels}:",
    upper_bound="The design has wce² ≤ {upper}.{balance}",
    lower_bound="",
    no_lower_bound="Nothing is claimed of other sets.",
    least="",
    unique="",
    undecided="",
    place="",
)


def theorem_of(claim: Claim, wording: Wording, finding: Finding, trust: Trust, subject: str) -> str:
    """State a claim's theorem, which holds in its own space. `subject` is what e speaks of."""
    answer = claim.answer
    sentences = [wording.case]
    if answer.status == "best-known":
        sentences += [BEST_KNOWN, wording.upper_bound]
        sentences.append(wording.no_lower_bound if answer.wce2_lower is None else wording.lower_bound)
    elif answer.status == "undecided":
        sentences += [status_sentence("undecided.", trust), wording.least, wording.undecided]
    else:
        sentences += [status_sentence("proved.", trust), wording.least, wording.unique, wording.place]
        if claim.coordinate_error is not None:
            error = digits(claim.coordinate_error, ROUND_CEILING, 3)
            sentences.append(f"The {subject} is within {error} of it in each coordinate.")
    numbers = numbers_of(answer) | {"among": wording.among}
    filled = [sentence.format_map(numbers) for sentence in sentences]
    return joined([*filled, finding.other_weights, receipt_sentence(trust)])


def numbers_of(answer: Answer) -> dict[str, object]:
    """Return what stands for each name in a `Wording`."""
    lower = digits(answer.wce2_lower or Fraction(0), ROUND_FLOOR)
    upper = digits(answer.wce2_upper, ROUND_CEILING)
    is_exact = answer.wce2_lower == answer.wce2_upper
    classes = [answer.candidate.sigma, *answer.undecided]
    return {
        "n": answer.n,
        "dimension": answer.space.dimension,
        "smoothness": answer.space.smoothness,
        "gamma": answer.space.spelled_weights,
        "lower": lower,
        "upper": upper,
        "value": f"is exactly {answer.wce2_upper}" if is_exact else f"lies in [{lower}, {upper}]",
        "cells": ", ".join(f"({spell_axes(sigma, answer.n)})" for sigma in classes),
        "optima": "1 class" if len(answer.optima) == 1 else f"{len(answer.optima)} classes",
        "generator": spell(answer.lattice_generator or ()),
        "measure": measure_in_words(answer.space),
        "levels": f"levels {answer.space.spelled_levels}" if answer.space.levels else "no levels",
        "balance": balance_in_words(answer),
        "in_its_measure": square_in_its_measure(answer),
    }


def square_in_its_measure(answer: Answer) -> str:
    """Give an exact wce² as the square of its measure too, if that is another number."""
    measure = measure_of(answer.space)
    if measure is None or measure.axis_factor == 1 or answer.wce2_lower != answer.wce2_upper:
        return ""
    return f" That is {measure.name}² = {answer.wce2_upper * measure.axis_factor**answer.space.dimension}."


def measure_in_words(space: Space) -> str:
    """Name a space's measure, or its kernel if it has none, and any weights."""
    measure = measure_of(space)
    name = f"{space.kernel} kernel" if measure is None else f"measure {measure.name}"
    return f"{name}, γ = {space.spelled_weights}" if space.weights else name


def balance_in_words(answer: Answer) -> str:
    """Say, after a space, what `design` has shown of the levels. It asks nothing of the given runs."""
    given = answer.candidate.given
    if not answer.space.levels:
        return ""
    if not given:
        return " It is balanced on the levels."
    return f" Its points after the first {given}, which were given, are on the levels and overfill none."


def entry_theorem(entry: Entry, trust: Trust) -> str:
    """State what an entry of the plane's catalogue claims."""
    sentences = [f"N = {entry.n}:"]
    if entry.status == "best-known":
        sentences.append(BEST_KNOWN)
    else:
        sentences.append(status_sentence("the entry is proved.", trust))
        scope = "class" if entry.threshold is None else f"class with a grid energy ≤ {entry.threshold}"
        sentences.append(
            f"Apart from the {len(entry.classes)} listed, no {scope} holds a set "
            f"with an energy ≤ {entry.level}, at any γ in (0, {entry.reach}]."
        )
    if entry.floor is not None:
        sentences.append(f"Every set has E_ν ≥ {entry.floor.bound}, for ν = {entry.floor.nu}.")
    return joined([*sentences, receipt_sentence(trust)])


def intervals_theorem(certificate: IntervalCertificate, trust: Trust) -> str:
    """State an interval certificate's theorem (Lemma 15), with neighbours of the same classes as one."""
    intervals = intervals_of(certificate)[::-1]
    sentences = [f"N = {certificate.n}, γ in {span(intervals[0].low, intervals[-1].high)}:"]
    sentences.append(status_sentence("the intervals are verified.", trust))
    for classes, group in groupby(intervals, key=attrgetter("classes")):
        alike = list(group)
        cells = ", ".join(f"({spell(sigma)})" for sigma in classes)
        where = f"the class of {cells}" if len(classes) == 1 else f"the class of one of {cells}"
        sentences.append(
            f"At every γ in {span(alike[0].low, alike[-1].high)}, every optimal set lies in {where}."
        )
    return joined([*sentences, receipt_sentence(trust)])


def status_sentence(status: str, trust: Trust) -> str:
    """Give a status, unless the replay that it needs was skipped."""
    return NOT_REPLAYED if trust.replay_skipped else status


def receipt_sentence(trust: Trust) -> str:
    """Say so if the verdict rests on replays that this check did not see."""
    if trust.receipts == 0:
        return ""
    return f"This verdict rests on the receipt of an earlier replay for {trust.receipts} of its shards."


def joined(sentences: Iterable[str]) -> str:
    """Put some sentences on one line, and leave out the empty ones."""
    return " ".join(sentence for sentence in sentences if sentence)


def span(low: Fraction, high: Fraction) -> str:
    """Write an interval of γ, which holds both ends unless the lower is 0."""
    return f"(0, {high}]" if low == 0 else f"[{low}, {high}]"


def digits(value: Fraction, rounding: str, count: int = 25) -> str:
    """Write a rational as a decimal, rounded in the given direction."""
    quotient = Context(prec=count, rounding=rounding).divide(value.numerator, value.denominator)
    return f"{quotient:g}"
