"""A design: a candidate that has no cell. Each passes the check `design` as it is read."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..refusal import need
from .shapes import INTEGER, Between, Integers, ListOf, read_fields
from .space import Space
from .witness import Witness

BORDER_PARTS = 10**9  # a coordinate within one such part of a level under a border counts as above it


@dataclass(frozen=True)
class DesignOf:
    """The shape of a design of N points in a space."""

    n: int
    space: Space

    def read(self, value: object, name: str) -> Witness:
        fields = read_fields(value, name)
        denominator = fields.get("denominator", INTEGER)
        need(denominator > 0, "a denominator is not positive", "format")
        axes = fields.get("coordinates", ListOf(Integers(self.n), length=self.space.dimension))
        given = fields.get("given", Between(0, self.n))
        for axis in axes:
            check_in_cube(axis, denominator)
        for axis, q in zip(axes, self.space.levels, strict=False):  # there may be no levels
            levels = levels_of(axis, denominator, q)
            check_on_levels(axis[given:], levels[given:], denominator, q)
            check_balance(levels, given, q)
        return Witness(sigma=(), denominator=denominator, axes=axes, given=given)


def check_in_cube(axis: Sequence[int], denominator: int) -> None:
    """`design`: every coordinate is from 0 to 1."""
    need(min(axis) >= 0 and max(axis) <= denominator, "a coordinate lies outside the cube", "design")


def levels_of(axis: Sequence[int], denominator: int, q: int) -> list[int]:
    """Return the level that each coordinate x counts for: min(q, 1 + ⌊qx + 10⁻⁹⌋)."""
    scale = q * BORDER_PARTS
    unit = denominator * BORDER_PARTS
    levels = [1 + (scale * x + denominator) // unit for x in axis]
    return [level if level < q else q for level in levels]


def check_on_levels(axis: Sequence[int], levels: Sequence[int], denominator: int, q: int) -> None:
    """`design`, part 1: each of these coordinates is (level − 1/2)/q."""
    coordinates = [2 * q * x for x in axis]
    centres = [(2 * level - 1) * denominator for level in levels]
    need(coordinates == centres, "a point that was not given is off the levels", "design")


def check_balance(levels: Sequence[int], given: int, q: int) -> None:
    """`design`, part 2: a level that holds a point that was not given is at most one ahead of any other."""
    counts = Counter(levels)
    fewest = min(counts.values()) if len(counts) == q else 0
    most = max((counts[level] for level in levels[given:]), default=0)
    need(most <= fewest + 1, "the levels are not balanced", "design")
