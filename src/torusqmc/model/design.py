"""A design: rational points of the closed cube that stay where they are, and in their order."""

from collections.abc import Sequence
from typing import Any

from torusqmc.model.symmetry import inverse
from torusqmc.model.witness import Witness

LATIN_DESIGNS = "Latin designs at the midpoints"  # all that a proved design is optimal among
_BORDER = 10**9  # a run this close under the border of a level was meant to lie on it


class Design(Witness):
    """The set of a space that is no torus, or one that starts with `given` runs that were made already.

    It cannot be shifted to the origin, so it has no cell. `permutation` holds the ranks on the further
    axes, in the order of the first.
    """

    given: int

    def __init__(self, denominator: int, *axes: Sequence[int], given: int = 0) -> None:
        ordered = list(zip(*sorted(zip(*axes, strict=True)), strict=True))
        ranks = tuple(rank for axis in ordered[1:] for rank in inverse(inverse(axis)))
        super().__init__(ranks, denominator, *axes)
        vars(self).update(given=given)

    @classmethod
    def from_document(cls, stored: dict[str, Any]) -> "Design":
        return cls(stored["denominator"], *stored["coordinates"], given=stored["given"])

    def to_document(self) -> dict[str, Any]:
        coordinates = [list(axis) for axis in self.axes]
        return {"denominator": self.denominator, "coordinates": coordinates, "given": self.given}

    def coordinates(self) -> list[list[float]]:
        return [[value / self.denominator for value in axis] for axis in self.axes]

    def in_cell(self) -> bool:
        """Tell whether it lies in the closed cube, which is all that is asked of it."""
        return all(0 <= value <= self.denominator for axis in self.axes for value in axis)

    def is_grid(self) -> bool:
        return False

    def levels(self, counts: Sequence[int]) -> list[list[int]]:
        """Return the level of each run on each axis, from 1."""
        return [
            [level_of(value, self.denominator, count) for value in axis]
            for axis, count in zip(self.axes, counts, strict=True)
        ]


def candidate_from(stored: dict[str, Any]) -> Witness:
    """Read a witness or a design, whichever was stored."""
    return (Design if "given" in stored else Witness).from_document(stored)


def level_of(numerator: int, denominator: int, count: int) -> int:
    """Return which of `count` equal parts of [0, 1] holds a coordinate. A border belongs to the upper one.

    >>> level_of(1, 8, 4), level_of(1, 4, 4), level_of(1, 1, 4)
    (1, 2, 4)
    """
    return min(count, 1 + (numerator * count * _BORDER + denominator) // (denominator * _BORDER))
