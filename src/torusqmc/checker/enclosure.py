"""The `enclosure` check (Lemmas 10 and 13): the numbers that an answer reports, and its candidate."""

from fractions import Fraction

from .answer import Answer
from .refusal import Refusal, checking, need
from .space_answer import SpaceAnswer
from .spread import reaches_epsilon
from .witness import Witness, generators_of, is_grid_set

MAX_RELATIVE_WIDTH = Fraction(1, 10**20)


def check_enclosure(answer: Answer, least: Fraction | None) -> None:
    """`enclosure` (Lemma 10). No set has an energy below `least`, which is β_min, or B, or unknown."""
    with checking("enclosure"):
        least_wce2 = None if least is None else wce2(least, answer)
        check_ends(answer, least_wce2, wce2(answer.theta, answer))
        if answer.method == "wide":
            check_wide_convexity(answer)
        else:
            check_convexity(answer)
        need(answer.lattice_generator == lattice_generator(answer.candidate), "lattice_generator is wrong")
        if answer.every_gamma:
            need(is_optimal_for_every_gamma(answer), "every_gamma is not proved")


def wce2(energy: Fraction, answer: Answer) -> Fraction:
    """Return the wce² of a set with this energy, at the answer's N and γ."""
    return (answer.gamma**2 * energy + answer.gamma / 6) / answer.n**2


def check_ends(answer: Answer | SpaceAnswer, least: Fraction | None, attained: Fraction) -> None:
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


def check_order(answer: Answer | SpaceAnswer) -> None:
    """`enclosure`: the lower end is not above the upper one, whatever else is taken as verified."""
    lower = answer.wce2_lower
    need(lower is None or lower <= answer.wce2_upper, "wce2_lower is above wce2_upper")


def check_convexity(answer: Answer) -> None:
    """`enclosure`, part 3 (Lemma 10.2): 0 < m ≤ μ − 1/12 − ε(θ/μ), or the candidate is an exact minimiser."""
    m = answer.convexity
    if m is not None:
        epsilon = answer.mu - Fraction(1, 12) - m
        spread = answer.theta / answer.mu
        need(m > 0 and reaches_epsilon(epsilon, spread, answer.n), "the convexity is not proved")
    elif answer.method != "heuristic":
        exact = answer.best.bound == answer.theta
        need(exact, "there is no convexity, and the candidate is not an exact minimiser")


def check_wide_convexity(answer: Answer) -> None:
    """`enclosure`, part 3, for `wide` (Lemma 13.3): Lemma 12 holds with m, and 2r < m for `proved`."""
    m = answer.convexity
    greatest = answer.best.convexity
    if m is None or greatest is None or not 0 < m <= greatest:
        raise Refusal("enclosure", "the convexity is not proved")
    if answer.status == "proved":
        r_squared = 8 * (answer.theta - answer.best.bound) / (answer.n * m)
        need(4 * r_squared < m * m, "the optimum is not proved to be unique")


def lattice_generator(witness: Witness) -> int | None:
    """`enclosure`, part 4: return g if the witness is the lattice (i/N, ig/N), and None if it is none."""
    generators = generators_of(witness)
    return None if generators is None else generators[1]


def is_optimal_for_every_gamma(answer: Answer) -> bool:
    """`enclosure`, part 5 (Lemma 10.4): say whether a grid set is the only optimum at γ = 6."""
    return answer.gamma == 6 and is_optimal_grid_set(answer)


def is_optimal_grid_set(answer: Answer) -> bool:
    """Lemma 10.4: say whether the only optimum is a grid set, which then is so at every smaller γ."""
    return answer.status == "proved" and answer.best.bound == answer.theta and is_grid_set(answer.candidate)
