"""The `threshold` check: what a pruned search leaves out cannot hold a good set."""

from fractions import Fraction

from ...checks.spread import reaches_epsilon
from ...formats.answer import Answer
from ...formats.floor import FloorClaim
from ...refusal import Refusal, checking, need

SIXTH = Fraction(1, 6)


def check_threshold(answer: Answer, theta: Fraction, floor: FloorClaim, threshold: Fraction) -> None:
    """`threshold` (Lemma 5): every set with an energy ≤ θ lies in a cell whose grid energy is ≤ T."""
    least = least_threshold(answer, 1 / answer.space.gamma, theta, floor)
    need(least <= threshold, "the threshold is too low", "threshold")


def least_threshold(answer: Answer, mu: Fraction, theta: Fraction, floor: FloorClaim) -> Fraction:
    """`threshold`: return the T of Lemma 5 at this μ, once the answer's κ has passed."""
    with checking("threshold"):
        nu = floor.nu
        kappa = answer.kappa
        check_nu(nu, mu)
        if kappa is None or not 0 < kappa < 1:
            raise Refusal("threshold", "kappa is out of range")
        excess = theta - floor.bound
        need(excess >= 0, "the floor lies above the candidate's own energy")
        spread = excess / (mu - nu)
        epsilon = (mu - nu) * (1 - kappa) / kappa - 2 * nu
        need(reaches_epsilon(epsilon, spread, answer.n), "kappa is too large")
        return floor.bound + excess / kappa


def check_nu(nu: Fraction, mu: Fraction) -> None:
    """`threshold` (Lemma 5): the floor's ν is at least 1/24, and below both μ and 1/6."""
    need(Fraction(1, 24) <= nu < min(mu, SIXTH), "nu is out of range", "threshold")
