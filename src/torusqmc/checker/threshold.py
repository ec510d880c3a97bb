"""The `threshold` and `screen` checks: what a pruned search leaves out cannot hold a good set."""

from fractions import Fraction

from .answer import Answer
from .floor import FloorClaim
from .plan import Screen, WideScreen
from .refusal import Refusal, checking, need
from .spread import reaches_epsilon

SIXTH = Fraction(1, 6)


def check_threshold(answer: Answer, floor: FloorClaim, threshold: Fraction) -> None:
    """`threshold` (Lemma 5): every set with an energy ≤ θ lies in a cell whose grid energy is ≤ T."""
    with checking("threshold"):
        mu = answer.mu
        nu = floor.nu
        kappa = answer.kappa
        check_nu(nu, mu)
        if kappa is None or not 0 < kappa < 1:
            raise Refusal("threshold", "kappa is out of range")
        excess = answer.theta - floor.bound
        need(excess >= 0, "the floor lies above the candidate's own energy")
        spread = excess / (mu - nu)
        epsilon = (mu - nu) * (1 - kappa) / kappa - 2 * nu
        need(reaches_epsilon(epsilon, spread, answer.n), "kappa is too large")
        need(floor.bound + excess / kappa <= threshold, "the threshold is too low")


def check_nu(nu: Fraction, mu: Fraction) -> None:
    """`threshold` (Lemma 5): the floor's ν is at least 1/24, and below both μ and 1/6."""
    need(Fraction(1, 24) <= nu < min(mu, SIXTH), "nu is out of range", "threshold")


def check_screen(screen: Screen | WideScreen, floor: FloorClaim, n: int, energy: Fraction) -> None:
    """`screen` (Lemmas 8 and 14): within the reach, a dropped class holds no set at or below this energy."""
    with checking("screen"):
        need(floor.nu < SIXTH, "nu is not below 1/6")
        need(energy <= screen.level, "the screen's level is below the energy that it has to keep")
        if isinstance(screen, Screen):
            spread = (screen.level - floor.bound) / (SIXTH - floor.nu)
            epsilon = Fraction(1, 12) - Fraction(screen.weight, 4 * n**3)
            need(reaches_epsilon(epsilon, spread, n), "the weight is too large")
