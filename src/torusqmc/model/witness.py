"""A point set with rational coordinates, and the cell that it lies in."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from torusqmc.model.symmetry import Permutation, inverse, lattice_generator


@dataclass(frozen=True, init=False)
class Witness:
    """Points whose coordinates are `axes` over `denominator`, meant to lie in the cell of `permutation`.

    Point i has rank i on the first axis. `permutation` lists the ranks on each further axis, one axis
    after another, so in the plane it is σ.
    """

    permutation: Permutation
    denominator: int
    axes: tuple[Sequence[int], ...]

    def __init__(self, permutation: Permutation, denominator: int, *axes: Sequence[int]) -> None:
        vars(self).update(permutation=permutation, denominator=denominator, axes=axes)

    @classmethod
    def grid(cls, permutation: Sequence[int], dimension: int = 2) -> "Witness":
        """Return the grid set, whose coordinates are the ranks over N."""
        n = len(permutation) // (dimension - 1)
        return cls(tuple(permutation), n, *_ranks(permutation, n))

    @classmethod
    def at(cls, points: Sequence[Sequence[int]], denominator: int) -> "Witness":
        """Return any points mod `denominator` as a witness, sorted and with the first one at the origin."""
        moved = sorted(
            [(int(a) - int(b)) % denominator for a, b in zip(point, points[0], strict=True)]
            for point in points
        )
        axes = list(zip(*moved, strict=True))
        return cls(tuple(rank for axis in axes[1:] for rank in inverse(inverse(axis))), denominator, *axes)

    @classmethod
    def from_document(cls, stored: dict[str, Any]) -> "Witness":
        axes = stored["coordinates"] if "coordinates" in stored else (stored["x"], stored["y"])
        return cls(tuple(stored["permutation"]), stored["denominator"], *axes)

    def to_document(self) -> dict[str, Any]:
        axes = [list(axis) for axis in self.axes]
        named = dict(zip("xy", axes, strict=True)) if len(axes) == 2 else {"coordinates": axes}
        return {"permutation": list(self.permutation), "denominator": self.denominator, **named}

    @property
    def n(self) -> int:
        return len(self.axes[0])

    @property
    def dimension(self) -> int:
        return len(self.axes)

    @property
    def x(self) -> Sequence[int]:
        return self.axes[0]

    @property
    def y(self) -> Sequence[int]:
        return self.axes[1]

    @property
    def ranks(self) -> list[Permutation]:
        """The ranks on each axis, the first included."""
        return _ranks(self.permutation, self.n)

    def coordinates(self) -> list[list[float]]:
        """Return each axis in the nearest floats. On the torus 1 is 0."""
        return [[value % self.denominator / self.denominator for value in axis] for axis in self.axes]

    def in_cell(self) -> bool:
        """Tell whether point 0 is the origin and all coordinates rise, weakly, with their ranks."""
        n = self.n
        if self.denominator <= 0 or not n or len(self.permutation) != n * (self.dimension - 1):
            return False
        for axis, ranks in zip(self.axes, self.ranks, strict=True):
            if len(axis) != n or sorted(ranks) != list(range(n)) or (ranks[0], axis[0]) != (0, 0):
                return False
            if any(a > b for a, b in pairwise([*(axis[i] for i in inverse(ranks)), self.denominator])):
                return False
        return True

    def spread(self) -> mpq:
        """Return N|d|², where d is the mean-zero displacement from the grid set."""
        n, total = self.n, 0
        for axis, ranks in zip(self.axes, self.ranks, strict=True):
            moves = [n * value - rank * self.denominator for value, rank in zip(axis, ranks, strict=True)]
            total += n * sum(move * move for move in moves) - sum(moves) ** 2
        return mpq(total, (n * self.denominator) ** 2)

    def is_grid(self) -> bool:
        return bool(self.spread() == 0)

    def generators(self) -> list[int] | None:
        """Return the generating vector, if this is the grid set of a rank-1 lattice."""
        found = [generator for ranks in self.ranks if (generator := lattice_generator(ranks))]
        return found if len(found) == self.dimension and self.is_grid() else None


def _ranks(permutation: Sequence[int], n: int) -> list[Permutation]:
    return [
        tuple(range(n)),
        *(tuple(permutation[start : start + n]) for start in range(0, len(permutation), n)),
    ]
