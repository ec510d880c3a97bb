"""The size N, however it is written."""

import math
import numbers
import operator
from contextlib import suppress
from decimal import Decimal
from typing import Any

from torusqmc.errors import TorusError


def parse_size(n: Any) -> int:
    """Return a number of points as an `int`. A whole float will do, since pandas makes one of any count.

    >>> parse_size(21.0)
    21
    """
    return parse_count(n, "N")


def parse_count(n: Any, name: str) -> int:
    """Do the same for any count, which an error calls `name`."""
    size = 0
    # NumPy's scalars and arrays of no dimension become Python's numbers, and its bool Python's bool.
    value = n.item() if getattr(n, "ndim", None) == 0 else n
    if not isinstance(value, bool):
        with suppress(TypeError, ValueError, OverflowError):
            is_whole = isinstance(value, numbers.Real | Decimal) and value == math.floor(value)
            size = math.floor(value) if is_whole else operator.index(value)
    if size < 1:
        raise TorusError(f"{name} must be a whole number of at least 1, not {n!r}")
    return size
