"""The weight γ: one value and one name, however it is written."""

import re
from fractions import Fraction

from torusqmc.errors import TorusError

MAX_DIGITS = 60
_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)", re.ASCII)

GammaLike = int | float | str | Fraction


def parse_gamma(value: object) -> Fraction:
    """Return a positive γ as an exact fraction. A float is read as it prints, so 0.1 is 1/10.

    >>> parse_gamma(1.5) == parse_gamma("1.5") == parse_gamma("3/2") == Fraction(3, 2)
    True
    """
    text = re.sub(r"\s*/\s*", "/", str(value).strip())
    too_long = TorusError(f"gamma {text[:40]} needs over {MAX_DIGITS} digits above or below the fraction bar")
    if len(text) > 4 * MAX_DIGITS:
        raise too_long
    if not _NUMBER.fullmatch(text) or re.search(r"/0+$", text):
        raise TorusError(f"gamma must be a number such as 1, 1.5 or 3/2, not {text[:40]!r}")
    gamma = Fraction(text)
    if gamma <= 0:
        raise TorusError(f"gamma must be positive, not {text}")
    if max(gamma.numerator, gamma.denominator) >= 10**MAX_DIGITS:
        raise too_long
    return gamma


def gamma_label(gamma: Fraction) -> str:
    """Return γ as it stands in a file name.

    >>> gamma_label(Fraction(3, 2))
    '3_2'
    """
    return str(gamma).replace("/", "_")
