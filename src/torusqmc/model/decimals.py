"""Rationals as decimal text, rounded in a stated direction."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from gmpy2 import isqrt, mpq

BOUND_DIGITS = 30


def decimal_down(value: mpq, digits: int = BOUND_DIGITS) -> str:
    """Return `digits` significant digits that are at most `value`.

    >>> decimal_down(mpq(2, 3), 4), decimal_up(mpq(2, 3), 4)
    ('0.6666', '0.6667')
    """
    return f"{_decimal(value, Context(prec=digits, rounding=ROUND_FLOOR)):g}"


def decimal_up(value: mpq, digits: int = BOUND_DIGITS) -> str:
    """Return `digits` significant digits that are at least `value`."""
    return f"{_decimal(value, Context(prec=digits, rounding=ROUND_CEILING)):g}"


def decimal_root(square: mpq, digits: int = 17) -> str:
    """Return the square root, rounded to the nearest. It is for reading, and is no bound."""
    return f"{_decimal(square, Context(prec=2 * digits)).sqrt(Context(prec=digits)):g}"


def root_up(square: mpq, bits: int = 128) -> mpq:
    """Return the square root, rounded up to a multiple of 2^−bits."""
    return mpq(isqrt(square * 4**bits // 1) + 1, 2**bits)


def root_down(square: mpq, bits: int = 256) -> mpq:
    """Return the square root, rounded down to a multiple of 2^−bits."""
    return mpq(isqrt(square * 4**bits // 1), 2**bits)


def gap_up(lower: mpq, upper: mpq) -> str:
    """Return by what share the root of `upper` exceeds that of `lower`, rounded up to three digits."""
    return decimal_up(root_up(upper / lower) - 1, 3)


def _decimal(value: mpq, context: Context) -> Decimal:
    return context.divide(Decimal(int(value.numerator)), Decimal(int(value.denominator)))
