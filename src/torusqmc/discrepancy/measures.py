"""The three measures as multiples of wce², and the last step from a square to a float."""

import sys
from dataclasses import dataclass
from fractions import Fraction

import gmpy2

from torusqmc.errors import TorusError


@dataclass(frozen=True)
class Measure:
    """A measure whose square is base^d · wce² at a fixed γ."""

    gamma: Fraction
    base: Fraction = Fraction(1)

    def square(self, squared_error: Fraction, dimension: int) -> Fraction:
        """Return the measure's square from wce² at its γ."""
        return self.base**dimension * squared_error


PERIODIC_L2 = Measure(gamma=Fraction(6), base=Fraction(1, 3))
WRAP_AROUND = Measure(gamma=Fraction(3, 2), base=Fraction(4, 3))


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
