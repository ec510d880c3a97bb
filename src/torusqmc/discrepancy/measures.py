"""From wce² to a float: which results are in its range, and the last rounding."""

import math
import sys
from fractions import Fraction

import gmpy2

from torusqmc.errors import TorusError
from torusqmc.model.kernel import PEAK_DIVISOR
from torusqmc.model.measures import CLOSED_KERNELS
from torusqmc.model.space import Space


def check_range(n: int, space: Space, base: Fraction, *, root: bool) -> None:
    """Refuse a space in which a float can hold baseᵈ·wce², or its root, for no set of N points."""
    logs = _periodic_range(n, space) if space.is_periodic else _closed_range(space)
    least, most = ((each + space.dimension * _log10(base)) / (2 if root else 1) for each in logs)
    if least > sys.float_info.max_10_exp + 1:
        raise TorusError(f"the result, over 1e{math.floor(least)}, is outside the range of a float")
    if most < sys.float_info.min_10_exp - 1:
        raise TorusError(f"the result, under 1e{math.ceil(most)}, is outside the range of a float")


def _periodic_range(n: int, space: Space) -> tuple[float, float]:
    """Return bounds on the decimal logarithm of wce²."""
    logs = [_log10(gamma) for gamma in space.weights]
    peaks = [each - math.log10(PEAK_DIVISOR[space.smoothness]) for each in logs]  # of γk(0)
    # wce² rises with each γ. With γk(0) ≤ 1 no product is negative, so the diagonal bounds 1 + wce².
    diagonal = sum(math.log10(1 + 10 ** min(peak, 0)) for peak in peaks) - math.log10(n)
    # At the frequencies h·(1, …, 1) with 0 < |h| < 2N, the squared exponential means add up to 1 or more.
    waves = sum(each - 2 * space.smoothness * math.log10(4 * math.pi * n) for each in logs)
    least = max(waves, diagonal - 1) if diagonal > 1 else waves
    most = sum(max(peak, 0) + math.log10(1 + 10 ** -abs(peak)) for peak in peaks)
    return least, most


def _closed_range(space: Space) -> tuple[float, float]:
    """Likewise. A kernel lies between 0 and its diagonal's peak, so wce² is under 2·peakᵈ."""
    alone, zero = CLOSED_KERNELS[space.kernel].alone, Fraction(0)
    half = alone.constant + max(zero, abs(alone.linear) + alone.kink) / 2 + max(zero, alone.square) / 4
    return -math.inf, math.log10(2) + space.dimension * _log10(2 * half)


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
