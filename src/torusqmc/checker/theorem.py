"""The words for what has been checked. Every number in them is exact, or rounded the safe way."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from itertools import groupby
from operator import attrgetter

from .answer import Answer
from .certificate import Certificate
from .enclosure import is_optimal_grid_set
from .entry import Entry
from .evidence import Trust
from .interval_certificate import IntervalCertificate, intervals_of
from .shapes import spell

BEST_KNOWN = "best known, optimality is NOT proved."
NOT_REPLAYED = "NOT a full proof, as the replay was skipped. If the shard files are complete:"


@dataclass(frozen=True)
class Verdict:
    """A theorem in words, and the SHA-256s of the certificate and the point file as they were parsed."""

    theorem: str
    certificate: str
    points: str


def certificate_theorem(certificate: Certificate, trust: Trust) -> str:
    """State a certificate's theorem (Lemmas 10 and 13), which holds at its own γ."""
    answer = certificate.answer
    if answer.status == "best-known":
        sentences = best_known_sentences(answer)
    else:
        sentences = [NOT_REPLAYED if trust.replay_skipped else f"{answer.status}."]
        sentences += optimum_sentences(answer)
        if answer.status == "proved" and certificate.coordinate_error is not None:
            error = digits(certificate.coordinate_error, ROUND_CEILING, 3)
            sentences.append(f"The point file is within {error} of it in each coordinate.")
        if answer.every_gamma:
            sentences.append("That set is optimal for every γ in (0, 6].")
        if answer.method == "wide" and is_optimal_grid_set(answer):
            sentences.append(f"That set is optimal for every γ in (0, {answer.gamma}].")
        sentences += receipt_sentences(trust)
    return f"N = {answer.n}, γ = {answer.gamma}: {' '.join(sentences)}"


def best_known_sentences(answer: Answer) -> list[str]:
    """State the candidate's value, and the floor's (Lemma 4)."""
    upper = digits(answer.wce2_upper, ROUND_CEILING)
    cell = spell(answer.candidate.sigma)
    sentences = [BEST_KNOWN, f"At γ = {answer.gamma}, a set in the cell ({cell}) has wce² ≤ {upper}."]
    if answer.wce2_lower is not None:
        lower = digits(answer.wce2_lower, ROUND_FLOOR)
        sentences.append(f"At this γ, no {answer.n} points have a wce² below {lower}.")
    return sentences


def optimum_sentences(answer: Answer) -> list[str]:
    """State the least wce², and where it is attained (Lemma 10.1)."""
    value = enclosure_words(answer.wce2_lower, answer.wce2_upper)
    least = f"At γ = {answer.gamma}, the least wce² of any {answer.n} points {value}."

    cells = ", ".join(f"({spell(sigma)})" for sigma in [answer.candidate.sigma, *answer.undecided])
    if answer.status == "undecided":
        return [least, f"At this γ, every optimal set lies in the class of one of {cells}."]
    unique = "At this γ, exactly one set attains it, up to the torus symmetries."
    return [least, unique, f"It lies in the cell {cells}."]


def enclosure_words(lower: Fraction | None, upper: Fraction) -> str:
    """Say what a value between these ends is."""
    if lower == upper:
        return f"is exactly {upper}"
    return f"lies in [{digits(lower or Fraction(0), ROUND_FLOOR)}, {digits(upper, ROUND_CEILING)}]"


def entry_theorem(entry: Entry, trust: Trust) -> str:
    """State what a catalogue entry claims."""
    if entry.method == "heuristic":
        sentences = [BEST_KNOWN]
    else:
        sentences = [NOT_REPLAYED if trust.replay_skipped else "the entry is proved."]
        scope = "class" if entry.threshold is None else f"class with a grid energy ≤ {entry.threshold}"
        sentences.append(
            f"Apart from the {len(entry.classes)} listed, no {scope} holds a set "
            f"with an energy ≤ {entry.level}, at any γ in (0, {entry.reach}]."
        )
    if entry.floor is not None:
        sentences.append(f"Every set has E_ν ≥ {entry.floor.bound}, for ν = {entry.floor.nu}.")
    sentences += receipt_sentences(trust)
    return f"N = {entry.n}: {' '.join(sentences)}"


def intervals_theorem(certificate: IntervalCertificate, trust: Trust) -> str:
    """State an interval certificate's theorem (Lemma 15), with neighbours of the same classes joined."""
    intervals = intervals_of(certificate)[::-1]
    sentences = [NOT_REPLAYED if trust.replay_skipped else "the intervals are verified."]
    for classes, group in groupby(intervals, key=attrgetter("classes")):
        joined = list(group)
        cells = ", ".join(f"({spell(sigma)})" for sigma in classes)
        where = f"the class of {cells}" if len(classes) == 1 else f"the class of one of {cells}"
        sentences.append(
            f"At every γ in {span(joined[0].low, joined[-1].high)}, every optimal set lies in {where}."
        )
    sentences += receipt_sentences(trust)
    return f"N = {certificate.n}, γ in {span(intervals[0].low, intervals[-1].high)}: {' '.join(sentences)}"


def span(low: Fraction, high: Fraction) -> str:
    """Write an interval of γ, which holds both ends unless the lower is 0."""
    return f"(0, {high}]" if low == 0 else f"[{low}, {high}]"


def receipt_sentences(trust: Trust) -> list[str]:
    """Say so if the verdict rests on replays that this check did not see."""
    if trust.receipts == 0:
        return []
    return [f"This verdict rests on the receipt of an earlier replay for {trust.receipts} of its shards."]


def digits(value: Fraction, rounding: str, count: int = 25) -> str:
    """Write a rational as a decimal, rounded in the given direction."""
    quotient = Context(prec=count, rounding=rounding).divide(value.numerator, value.denominator)
    return f"{quotient:g}"
