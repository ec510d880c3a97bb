"""The three measures as multiples of wce², and the last step from a square to a float."""

import sys
from dataclasses import dataclass
from fractions import Fraction

import gmpy2

from torusqmc.errors import TorusError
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
