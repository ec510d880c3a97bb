"""The words for what has been checked in a space other than the plane. Numbers are rounded the safe way."""

from decimal import ROUND_CEILING, ROUND_FLOOR

from .evidence import Trust
from .shapes import spell_axes
from .space_answer import SpaceAnswer
from .space_certificate import SpaceEntry
from .theorem import BEST_KNOWN, NOT_REPLAYED, digits, enclosure_words, receipt_sentences

SYMMETRIES = "shifts, reflections and the order of the axes"


def space_theorem(entry: SpaceEntry, trust: Trust, subject: str) -> str:
    """State a theorem that holds in the entry's space. `subject` is what `coordinate_error` speaks of."""
    answer = entry.answer
    space = answer.space
    if answer.status == "best-known":
        sentences = best_known_sentences(answer)
    else:
        sentences = [NOT_REPLAYED if trust.replay_skipped else f"{answer.status}."]
        value = enclosure_words(answer.wce2_lower, answer.wce2_upper)
        sentences.append(f"In this space, the least wce² of any {answer.n} points {value}.")
        sentences += optimum_sentences(entry) if answer.status == "proved" else undecided_sentences(entry)
        if answer.status == "proved" and entry.coordinate_error is not None:
            error = digits(entry.coordinate_error, ROUND_CEILING, 3)
            sentences.append(f"The {subject} is within {error} of it in each coordinate.")
        sentences += other_weights_sentences(entry)
        sentences += receipt_sentences(trust)
    name = f"dimension {space.dimension}, smoothness {space.smoothness}, γ = {space.gamma}"
    return f"N = {answer.n}, {name}: {' '.join(sentences)}"


def best_known_sentences(answer: SpaceAnswer) -> list[str]:
    """State the candidate's value, and the floor's (Lemma 19.2)."""
    upper = digits(answer.wce2_upper, ROUND_CEILING)
    sentences = [BEST_KNOWN, f"In this space, the candidate has wce² ≤ {upper}."]
    if answer.wce2_lower is None:
        sentences.append("No lower bound is proved.")
    else:
        sentences.append(f"No {answer.n} points have a wce² below {digits(answer.wce2_lower, ROUND_FLOOR)}.")
    return sentences


def optimum_sentences(entry: SpaceEntry) -> list[str]:
    """State where the least wce² is attained (Lemmas 20.2 and 25.2)."""
    answer = entry.answer
    unique = f"Exactly one set attains it, up to {SYMMETRIES}."
    if entry.method == "lattice":
        return [unique, f"It is the lattice (i/{answer.n}, {answer.candidate.sigma[1]}i/{answer.n})."]
    return [unique, f"It lies in the cell ({spell_axes(answer.candidate.sigma, answer.n)})."]


def undecided_sentences(entry: SpaceEntry) -> list[str]:
    """State where the least wce² may be attained (Lemma 20.2)."""
    classes = [entry.answer.candidate.sigma, *entry.undecided]
    cells = ", ".join(f"({spell_axes(sigma, entry.answer.n)})" for sigma in classes)
    return [f"Every optimal set lies in the class of one of {cells}.", "Which of them is NOT proved."]


def other_weights_sentences(entry: SpaceEntry) -> list[str]:
    """State how far the theorem reaches (Lemma 25.2)."""
    if entry.neighbourhood is None:
        return ["Nothing is proved for other weights."]
    reach = entry.neighbourhood.reach
    return [
        f"It is the only optimum, in the same sense, for all weights γ₁, γ₂ in (0, {reach}].",
        "Nothing is proved for greater weights.",
    ]
