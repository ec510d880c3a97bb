"""A point set, with what is known about it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import ArrayLike, DTypeLike, NDArray

from torusqmc.model.decimals import gap_up
from torusqmc.model.space import Space, parse_space
from torusqmc.model.symmetry import Permutation


@dataclass(frozen=True, eq=False)
class PointSet:
    """N points on the torus, and what is known about them. Its fields cannot be assigned.

    Its length, indexing and iteration are those of `points`. Two sets are equal if all their fields are.
    `numpy.array` and `numpy.asarray` give a copy of the points.

    Attributes
    ----------
    n : int
        The number of points.
    gamma : Fraction, or tuple of Fraction
        The weight at which the set is optimal, or one for each coordinate if they differ.
    dimension, smoothness : int
        The rest of its space.
    points : ndarray of shape (n, dimension)
        The coordinates. A change in place touches no other set, and neither the other fields nor the hash.
    status : str
        "proved", "best-known" (optimality is not proved), "undecided" (another class may be as good), or
        "lattice" (a good rank-1 lattice, of which nothing more is claimed).
    wce : float
        The worst-case error, a root.
    wce2_lower, wce2_upper : Fraction
        The least wce² of any N points lies between them. The lower is None if no floor is known.
    permutation : tuple of int
        The y-rank of the point of each x-rank. The ranks on any further axes follow in the same way.
    lattice_generator : int, tuple of int or None
        g, if the set is the lattice (i/N, i·g/N mod 1). Outside the plane, the whole generating vector.
    config : str
        The config that made the shipped data, or how the set was found.
    gap : float or None
        A proved bound on how far `wce` is above the optimum, as a share of it, rounded up. It is 0 for a
        proved set, and None if no floor is known.

    Examples
    --------
    >>> from torusqmc import optimal_points
    >>> best = optimal_points(5)
    >>> len(best), best[1].tolist(), best == optimal_points(5)
    (5, [0.2, 0.4], True)
    """

    n: int
    gamma: Fraction | tuple[Fraction, ...]
    points: NDArray[np.float64] = field(repr=False)
    status: str
    wce: float
    wce2_lower: Fraction | None = field(repr=False)
    wce2_upper: Fraction = field(repr=False)
    permutation: Permutation
    lattice_generator: int | tuple[int, ...] | None
    config: str
    gap: float | None = None
    smoothness: int = 1

    @property
    def dimension(self) -> int:
        return int(self.points.shape[1])

    @property
    def space(self) -> Space:
        """The weights, the dimension and the smoothness as one value."""
        return parse_space(self.gamma, self.dimension, self.smoothness)

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", np.array(self.points, dtype=np.float64, order="C"))

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self.__post_init__()  # so that even a shallow copy has its own points
        if "gap" not in state and self.wce2_lower is not None:  # the oldest pickles have none
            gap = 0 if self.status == "proved" else gap_up(mpq(self.wce2_lower), mpq(self.wce2_upper))
            self.__dict__["gap"] = float(gap)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        # Callers scale and shift what `asarray` gives them, so only copy=False gets the set's own array.
        return np.array(self.points, dtype=dtype, copy=copy is not False)

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, index: Any) -> Any:
        return self.points[index]

    def __iter__(self) -> Iterator[NDArray[np.float64]]:
        return iter(self.points)

    def __contains__(self, point: ArrayLike) -> bool:
        return any(np.array_equal(point, own) for own in self.points)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PointSet):
            return NotImplemented
        return self._facts() == other._facts() and np.array_equal(self.points, other.points)

    def __hash__(self) -> int:
        return hash((self.n, self.gamma, self.status, self.wce))

    def _facts(self) -> list[object]:
        return [getattr(self, each.name) for each in fields(self) if each.name != "points"]
