"""The `screen` check, and the two screens. Each drops leaves whose cells hold no set at or below θ₀."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np

from ...checks.spread import reaches_epsilon
from ...formats.floor import FloorClaim
from ...formats.plan import Plan
from ...formats.shapes import INTEGER, OBJECT, Fields
from ...refusal import checking, need
from .threshold import SIXTH

MAX_WIDE_SCREEN_N = 64


@dataclass(frozen=True)
class GradientScreen:
    """The screen of Lemma 8, for γ ≤ 6."""

    n: int
    level: Fraction  # θ₀
    weight: int  # w

    def check_constants(self, floor: FloorClaim) -> None:
        """`screen` (Lemma 8): w leaves room for the ε of the sets at or below the level."""
        spread = (self.level - floor.bound) / (SIXTH - floor.nu)
        epsilon = Fraction(1, 12) - Fraction(self.weight, 4 * self.n**3)
        need(reaches_epsilon(epsilon, spread, self.n), "the weight is too large")

    def sieve(self) -> Callable[[np.ndarray], np.ndarray]:
        """Return the compiled function from some leaves to those that pass."""
        from .leaves import leaf_screen_of, passing_leaves

        return partial(passing_leaves, screen=leaf_screen_of(self.n, self.level, self.weight))


@dataclass(frozen=True)
class DescentScreen:
    """The screen of Lemma 14, for γ ≤ Γ."""

    n: int
    level: Fraction  # θ₀
    c: int  # C

    def check_constants(self, floor: FloorClaim) -> None:
        """Lemma 14 asks nothing of the floor, and its other conditions were checked as it was read."""

    def sieve(self) -> Callable[[np.ndarray], np.ndarray]:
        """Return the compiled function from some leaves to those that pass."""
        from .descent import descent_of, passing_leaves

        return partial(passing_leaves, descent=descent_of(self.n, self.level, self.c))


Screen = GradientScreen | DescentScreen


def read_gradient_screen(plan: Plan, level: Fraction) -> GradientScreen:
    """Read the screen of a `pruned` plan, and run the part of `screen` that says 0 < w ≤ N³/3."""
    weight = Fields(plan.fields.get("screen", OBJECT)).get("weight", INTEGER)
    need(0 < 3 * weight <= plan.n**3, "the weight is above N³/3 or ≤ 0", "screen")
    return GradientScreen(n=plan.n, level=level, weight=weight)


def descent_screen_of(n: int, level: Fraction, reach: Fraction) -> DescentScreen:
    """Return the screen of a `wide` plan, and run the part of `screen` that Lemma 14 starts with."""
    c = math.floor(1536 * (1 / reach - Fraction(1, 24)))
    need(n <= MAX_WIDE_SCREEN_N, "a wide screen is past the limit of N = 64", "screen")
    need(c >= 1, "the reach is too great for a screen", "screen")
    return DescentScreen(n=n, level=level, c=c)


def check_screen(screen: Screen | None, floor: FloorClaim, energy: Fraction) -> None:
    """`screen` (Lemmas 8 and 14): within the reach, a dropped class holds no set at or below this energy."""
    if screen is None:
        return
    with checking("screen"):
        need(floor.nu < SIXTH, "nu is not below 1/6")
        need(energy <= screen.level, "the screen's level is below the energy that it has to keep")
        screen.check_constants(floor)
