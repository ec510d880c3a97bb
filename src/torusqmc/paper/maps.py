"""Torus symmetries written as the paper writes them, acting on grid sets."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from torusqmc.errors import TorusError
from torusqmc.model.symmetry import Permutation

_SHIFT = r"\d+(?:/[1-9]\d*)?"
_COORDINATE = re.compile(rf"({_SHIFT}(?=[+-]))?([+-]?)([xy])([+-]{_SHIFT})?", re.ASCII)


class Coordinate(NamedTuple):
    """One coordinate of an image: sign·(x or y) + shift/N."""

    axis: int
    sign: int
    shift: int


class TorusMap(NamedTuple):
    """One of the 8N² symmetries that keep the grid of N × N points."""

    n: int
    x: Coordinate
    y: Coordinate

    def apply(self, permutation: Sequence[int]) -> Permutation:
        """Return the permutation of the grid set's image."""
        moved = sorted(
            [(sign * point[axis] + shift) % self.n for axis, sign, shift in (self.x, self.y)]
            for point in enumerate(permutation)
        )
        return tuple(y for _, y in moved)

    def __str__(self) -> str:
        parts = [
            ("-" if sign < 0 else "") + "xy"[axis] + (f"+{shift}/{self.n}" if shift else "")
            for axis, sign, shift in (self.x, self.y)
        ]
        return f"({', '.join(parts)})"


def parse_map(n: int, text: str) -> TorusMap:
    """Read the image of (x, y).

    >>> print(parse_map(15, "(y-2/15, 12/15-x)"))
    (y+13/15, -x+12/15)
    """
    parts, coordinates = text.replace(" ", "").strip("()").split(","), []
    for match in filter(None, map(_COORDINATE.fullmatch, parts)):
        shift = n * (Fraction(match[1] or 0) + Fraction(match[4] or 0))
        if shift.denominator == 1:
            coordinates.append(Coordinate("xy".index(match[3]), -1 if match[2] == "-" else 1, int(shift) % n))
    if len(parts) != 2 or {coordinate.axis for coordinate in coordinates} != {0, 1}:
        raise TorusError(f"{text!r} is not a symmetry of the grid with N = {n}")
    return TorusMap(n, *coordinates)


def find_map(source: Sequence[int], target: Sequence[int]) -> TorusMap | None:
    """Return a symmetry that maps one grid set to the other, or None if they are of different classes."""
    n = len(source)
    for axis, x_sign, y_sign, x_shift, y_shift in product((0, 1), (1, -1), (1, -1), range(n), range(n)):
        candidate = TorusMap(n, Coordinate(axis, x_sign, x_shift), Coordinate(1 - axis, y_sign, y_shift))
        if candidate.apply(source) == tuple(target):
            return candidate
    return None
