"""Numbers and lists as tables and sentences word them. A bound is never rounded past what is proved.

The Snakefile imports this module, so it must not import NumPy, pandas or Matplotlib.
"""

from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from itertools import groupby
from math import ceil, floor, isqrt

PRINTED_DIGITS = 6  # as in the paper
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def root_down(square: Fraction) -> Decimal:
    """Return six digits that are at most the square root.

    >>> root_down(Fraction(2)), root_up(Fraction(2))
    (Decimal('1.41421'), Decimal('1.41422'))
    """
    if square <= 0:
        return Decimal(0)
    places = _places(square)
    return Decimal(isqrt(floor(square * 100**places))).scaleb(-places)


def root_up(square: Fraction) -> Decimal:
    """Return six digits that are at least the root of a positive square."""
    places = _places(square)
    return Decimal(isqrt(ceil(square * 100**places) - 1) + 1).scaleb(-places)


def _places(square: Fraction) -> int:
    places = 0
    while square * 100**places < 100 ** (PRINTED_DIGITS - 1):
        places += 1
    return places


def rounded_root(lower: Fraction, upper: Fraction) -> Decimal:
    """Round a square root to six digits, or to as many as the enclosure of its square decides.

    >>> rounded_root(Fraction(2), Fraction(2)), rounded_root(Fraction(2), Fraction(2001, 1000))
    (Decimal('1.41421'), Decimal('1.41'))
    """
    places = 0
    while upper > 0 and _nearest_root(upper, places) < 10 ** (PRINTED_DIGITS - 1):
        places += 1
    while _nearest_root(lower, places) != _nearest_root(upper, places):
        places -= 1
    return Decimal(_nearest_root(upper, places)).scaleb(-places)


def _nearest_root(square: Fraction, places: int) -> int:
    return (isqrt(int(4 * square * Fraction(100) ** places)) + 1) // 2


def round_up(value: Fraction, digits: int) -> Decimal:
    """Return `digits` significant digits that are at least `value`."""
    rounded = Context(prec=digits, rounding=ROUND_CEILING).divide(value.numerator, value.denominator)
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() + 1 - digits))  # keeps trailing zeros


def number(value: Decimal) -> str:
    """Write a decimal with all its digits, and with a power of ten if it is tiny.

    >>> number(Decimal("0.0568460")), number(Decimal("2.5e-22"))
    ('0.0568460', '2.5 × 10⁻²²')
    """
    power = value.adjusted()
    if power >= -5:
        return f"{value:f}"
    return f"{value.scaleb(-power):f} × 10{str(power).translate(_SUPERSCRIPTS)}"


def listing(items: Iterable[object]) -> str:
    """Join items as a sentence does.

    >>> listing([1, "3/2", 6])
    '1, 3/2 and 6'
    """
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def size_ranges(sizes: Sequence[int]) -> str:
    """List rising sizes, with a range for three or more in a row.

    >>> size_ranges([1, 2, 3, 5, 7, 8])
    '1–3, 5, 7 and 8'
    """
    return listing(size_runs(sizes))


def size_runs(sizes: Sequence[int]) -> list[str]:
    """Return the items of that list."""
    parts = []
    for _, pairs in groupby(enumerate(sizes), key=lambda pair: pair[1] - pair[0]):
        run = [str(n) for _, n in pairs]
        parts += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
    return parts
