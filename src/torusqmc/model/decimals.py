"""Rationals as decimal text or as shorter fractions, rounded in a stated direction."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from gmpy2 import isqrt, mpq

from torusqmc.errors import TorusError

BOUND_DIGITS = 30
_KEPT_BITS = 160
_SHORT_SCALE = 2**48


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


def round_up(value: mpq) -> mpq:
    """Round up to a multiple of 2⁻⁴⁸."""
    return mpq(-(-value * _SHORT_SCALE // 1), _SHORT_SCALE)


def shortened(value: mpq) -> mpq:
    """Round down to about 160 significant bits."""
    scale = 2 ** max(0, _KEPT_BITS + value.denominator.bit_length() - value.numerator.bit_length())
    return mpq(value * scale // 1, scale)


def gap_up(lower: mpq, upper: mpq) -> str:
    """Return by what share the root of `upper` exceeds that of `lower`, rounded up to three digits."""
    if not 0 < lower <= upper:
        raise TorusError(
            f"a lower bound of {float(lower):.6g} cannot hold for a set with wce² = {float(upper):.6g}"
        )
    return decimal_up(root_up(upper / lower) - 1, 3)


def _decimal(value: mpq, context: Context) -> Decimal:
    return context.divide(Decimal(int(value.numerator)), Decimal(int(value.denominator)))
