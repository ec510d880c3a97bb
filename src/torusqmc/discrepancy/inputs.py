"""Checks and conversions of what callers pass as points and as γ."""

import math
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from torusqmc.errors import TorusError

MAX_POINTS = 2**21
MAX_DENOMINATOR_BITS = 2048  # a float needs at most 1,075
TILE = 96  # a tile of pairs and its temporaries stay in the processor's cache
BLOCK = 2048  # so many of Python's integers stay in the processor's cache

Points = ArrayLike | Iterable[Iterable[Any]]
Floats = NDArray[np.float64]
Integers = NDArray[np.object_]  # Python's integers, which cannot overflow
Numerators = Integers | NDArray[np.int64]  # int64 takes part in arithmetic only under a proved bound


def parse_weight(gamma: object) -> Fraction:
    """Return any γ > 0 as a fraction. Unlike a γ that names result files, it may have many digits.

    >>> parse_weight(1e-300) == Fraction(1, 10**300)
    True
    """
    try:
        weight = gamma if isinstance(gamma, Fraction) else _fraction_of_text(str(gamma))
    except (ValueError, ZeroDivisionError):
        raise TorusError(f"gamma must be a number such as 1, 1.5 or 3/2, not {str(gamma)[:40]!r}") from None
    if weight <= 0:
        raise TorusError(f"gamma must be positive, not {gamma}")
    return weight


class OutsideTheCube(TorusError):
    """A coordinate is not in [0, 1]."""


def is_wide(n: int, dimension: int) -> bool:
    """Return whether N points in this dimension may well be a transposed set."""
    return dimension > max(n, 2)


def blocks(array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    """Return views of `BLOCK` rows at a time."""
    return (array[start : start + BLOCK] for start in range(0, len(array), BLOCK))


def tile_pairs(points: Floats) -> Iterator[tuple[int, Floats, Floats]]:
    """Yield each two groups of `TILE` points once, an axis to a row, after how often they count."""
    tiles = [points[start : start + TILE].T.copy() for start in range(0, len(points), TILE)]
    for i, rows in enumerate(tiles):
        for j, columns in enumerate(tiles[: i + 1]):
            yield 1 if i == j else 2, rows, columns


def float_points(array: NDArray[Any]) -> NDArray[np.float64]:
    """Return a `point_table` as checked floats."""
    if array.dtype.kind in "OU":
        array = _fractions(array)
    elif array.dtype.kind not in "fiu":
        raise TorusError(f"coordinates must be real numbers, not {array.dtype}")
    _check_range(array)
    return array.astype(np.float64)


def rounded_integers(coordinates: NDArray[np.float64], smoothness: int) -> tuple[Numerators, int]:
    """Return numerators and their least denominator, of up to 2⁶², 2⁸⁰ or 2⁹⁸ by the smoothness.

    Only coordinates under 2⁻¹⁰, 2⁻²⁸ or 2⁻⁴⁶ move. A smoother space needs more bits for its smaller errors.
    """
    bits = 44 + 18 * smoothness
    scaled = np.rint(np.ldexp(coordinates, bits))
    whole = scaled.astype(np.int64) if bits < 63 else np.frompyfunc(int, 1, 1)(scaled)
    used = int(np.bitwise_or.reduce(whole, axis=None)) | 2**bits
    spare = (used & -used).bit_length() - 1  # the zeros that all of them end in
    return whole >> spare, 2 ** (bits - spare)


def exact_integers(array: NDArray[Any]) -> tuple[Integers, int]:
    """Return the numerators of a `point_table` and their common denominator. A float is its binary value."""
    fractions = _fractions(array)
    _check_range(fractions)
    denominator = 1
    for part in {value.denominator for value in fractions.flat}:
        denominator = math.lcm(denominator, part)
        if denominator.bit_length() > MAX_DENOMINATOR_BITS:
            raise TorusError(f"the coordinates' common denominator has over {MAX_DENOMINATOR_BITS} bits")
    numerators = [value.numerator * (denominator // value.denominator) for value in fractions.flat]
    return np.array(numerators, dtype=object).reshape(fractions.shape), denominator


def point_table(points: Points, dtype: type | None) -> NDArray[Any]:
    """Return the points as an array of shape (N, d), whose entries are not checked yet."""
    if np.ma.is_masked(points):
        raise TorusError("the points have masked coordinates")
    try:
        array: NDArray[Any] = np.asarray(points, dtype=dtype)
    except ValueError:
        raise TorusError("the points do not all have the same number of coordinates") from None
    if array.ndim not in (1, 2) or not array.size:
        raise TorusError(f"points must have shape (N, d), a row for each of N ≥ 1 points, not {array.shape}")
    if array.ndim == 1:
        if array.dtype == object and np.ndim(array[0]):
            raise TorusError("the points must form an array of shape (N, d), with d coordinates in each row")
        array = array[:, None]
    if len(array) > MAX_POINTS:
        raise TorusError(f"{len(array):,} points are past the limit of {MAX_POINTS:,}")
    return array


def _fractions(array: NDArray[Any]) -> NDArray[Any]:
    fractions = np.empty(array.shape, dtype=object)
    for (row, column), value in np.ndenumerate(array):
        try:
            fractions[row, column] = _fraction(value)
        except (ArithmeticError, AttributeError, TypeError, ValueError):
            shown = str(value)[:40]
            raise TorusError(f"points[{row}, {column}] is {shown!r}, not a finite real number") from None
    return fractions


def _fraction(value: Any) -> Fraction:
    if isinstance(value, str):
        return _fraction_of_text(value)
    if isinstance(value, np.integer):
        return Fraction(int(value))
    return Fraction(*map(int, value.as_integer_ratio()))


def _fraction_of_text(text: str) -> Fraction:
    if re.search(r"[eE][+-]?[\d_]{5}", text):  # Fraction would try to build that power of ten
        raise ValueError(text)
    return Fraction(re.sub(r"\s*/\s*", "/", text))


def _check_range(array: NDArray[Any]) -> None:
    inside = (array >= 0) & (array <= 1)
    if not inside.all():
        row, column = np.argwhere(~inside)[0]
        raise OutsideTheCube(f"points[{row}, {column}] is {array[row, column]}, not a number in [0, 1]")
