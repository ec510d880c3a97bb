"""The three measures as multiples of wce², and the last step from a square to a float."""

import math
import sys
from dataclasses import dataclass
from fractions import Fraction

import gmpy2

from torusqmc.errors import TorusError
from torusqmc.model.kernel import PEAK_DIVISOR
from torusqmc.model.space import Space, fitted_space


@dataclass(frozen=True)
class Measure:
    """A measure whose square is base^d · wce², with one weight or one for each coordinate."""

    weights: tuple[Fraction, ...]
    base: Fraction = Fraction(1)
    smoothness: int = 1

    def space(self, dimension: int) -> Space:
        """Return the space in which it is taken."""
        return fitted_space(self.weights, dimension, self.smoothness)

    def square(self, squared_error: Fraction, dimension: int) -> Fraction:
        """Return the measure's square from wce² in its space."""
        return self.base**dimension * squared_error

    def check_range(self, n: int, space: Space, *, root: bool) -> None:
        """Refuse a space in which a float can hold the result of no set of N points."""
        logs = [_log10(gamma) for gamma in space.weights]
        peaks = [each - math.log10(PEAK_DIVISOR[space.smoothness]) for each in logs]  # of γk(0)
        # wce² rises with each γ. With γk(0) ≤ 1 no product is negative, so the diagonal bounds 1 + wce².
        diagonal = sum(math.log10(1 + 10 ** min(peak, 0)) for peak in peaks) - math.log10(n)
        # At the frequencies h·(1, …, 1) with 0 < |h| < 2N, the squared exponential means add up to 1 or more.
        waves = sum(each - 2 * space.smoothness * math.log10(4 * math.pi * n) for each in logs)
        least = max(waves, diagonal - 1) if diagonal > 1 else waves
        most = sum(max(peak, 0) + math.log10(1 + 10 ** -abs(peak)) for peak in peaks)
        least, most = (
            (each + space.dimension * _log10(self.base)) / (2 if root else 1) for each in (least, most)
        )
        if least > sys.float_info.max_10_exp + 1:
            raise TorusError(f"the result, over 1e{math.floor(least)}, is outside the range of a float")
        if most < sys.float_info.min_10_exp - 1:
            raise TorusError(f"the result, under 1e{math.ceil(most)}, is outside the range of a float")


PERIODIC_L2 = Measure(weights=(Fraction(6),), base=Fraction(1, 3))
WRAP_AROUND = Measure(weights=(Fraction(3, 2),), base=Fraction(4, 3))


def to_float(square: Fraction, *, root: bool) -> float:
    """Return the square or its root, and refuse a value that a float would turn into 0 or infinity."""
    with gmpy2.context(precision=128):
        value = gmpy2.mpfr(gmpy2.mpq(square))
        if root:
            value = gmpy2.sqrt(value)
        if not sys.float_info.min <= value <= sys.float_info.max:
            exponent = int(gmpy2.floor(gmpy2.log10(value)))
            raise TorusError(f"the result, about 1e{exponent}, is outside the range of a float")
        return float(value)


def _log10(value: Fraction) -> float:
    return math.log10(value.numerator) - math.log10(value.denominator)
