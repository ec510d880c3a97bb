"""A point set, with what is known about it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from itertools import chain, zip_longest
from typing import TYPE_CHECKING, Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import ArrayLike, DTypeLike, NDArray

from torusqmc.discrepancy.lattice import Lattice, multiples
from torusqmc.discrepancy.measures import to_float
from torusqmc.model.decimals import gap_up
from torusqmc.model.measures import CLOSED_KERNELS, PERIODIC
from torusqmc.model.space import Space, served_space
from torusqmc.model.symmetry import Permutation

_BLOCK = 2**17  # coordinates
_MADE_ON_DEMAND = ("points", "permutation")
_SHOWN_IF_SET = "measure", "discrepancy", "level_counts", "existing", "optimal_among", "optimal_classes"
_AT_THE_EDGE = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class PointSet:
    """N points on the torus or in the cube, and what is known about them. Its fields cannot be assigned.

    Its length, indexing and iteration are those of `points`. Two sets are equal if all their fields are.
    `numpy.array` and `numpy.asarray` give a copy of the points. A set of the status "lattice" makes its
    `points` and its `permutation` when they are first used, and `blocks` goes through it in little memory.

    Attributes
    ----------
    n : int
        The number of points.
    gamma : Fraction, tuple of Fraction, or None
        The weight at which the set is optimal, or one for each coordinate if they differ. A measure that is
        not periodic has none.
    dimension, smoothness : int
        The rest of its space.
    points : ndarray of shape (n, dimension)
        The coordinates. A change in place touches no other set, and neither the other fields nor the hash.
    status : str
        "proved", "best-known" (optimality is not proved), "undecided" (another class may be as good), or
        "lattice" (a good rank-1 lattice, of which nothing more is claimed).
    optimal_among : str or None
        "Latin designs at the midpoints" for a proved design. Its `status`, `wce2_lower` and `gap` then
        speak of those alone, and free points can do better. None for any other set.
    optimal_classes : int or None
        The number of such designs that are optimal, up to the symmetries.
    wce : float
        The worst-case error, a root. It is right to the last place of the float, within one unit. For a
        measure that is not periodic it is the discrepancy.
    measure : str or None
        The discrepancy that the set minimises, if it is one of those that `optimal_points` names.
    discrepancy : float or None
        Its value, a root. SciPy gives the squares of "CD", "MD" and "WD".
    squared_discrepancy : Fraction or None
        Its square, from `wce2_upper`. For a proved design it is exact.
    kernel : str
        "periodic", or for another measure "centered", "mixture", "star" or "extreme".
    level_counts : tuple of int or None
        The number q of levels of each factor, if the set has levels.
    levels : ndarray of int of shape (n, dimension), or None
        The levels of each run, from 1 to q. An existing run has those for which it counts.
    existing : int
        How many of the first points were given.
    parked : list of int
        The rows of any other points that lie on the boundary, where the measure does not count them.
    wce2_lower, wce2_upper : Fraction
        The least wce² of any N points lies between them, but see `optimal_among`. The lower is None if no
        floor is known.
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
    gamma: Fraction | tuple[Fraction, ...] | None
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
    kernel: str = field(default=PERIODIC, repr=False)
    level_counts: tuple[int, ...] | None = field(default=None, repr=False)
    levels: NDArray[np.int64] | None = field(default=None, repr=False, compare=False)
    existing: int = field(default=0, repr=False)
    optimal_among: str | None = field(default=None, repr=False)
    optimal_classes: int | None = field(default=None, repr=False)

    @classmethod
    def of_lattice(
        cls, lattice: Lattice, space: Space, *, wce: float, wce2_upper: Fraction, config: str
    ) -> "PointSet":
        """Return a set of the status "lattice", with no points yet. The first generator is 1."""
        point_set = object.__new__(cls)
        vars(point_set).update(
            n=lattice.n,
            gamma=gamma_of(space),
            status="lattice",
            wce=wce,
            wce2_lower=None,
            wce2_upper=wce2_upper,
            lattice_generator=lattice.generators[1] if space.dimension == 2 else lattice.generators,
            config=config,
            gap=None,
            smoothness=space.smoothness,
        )
        return point_set

    @property
    def dimension(self) -> int:
        return self._source.shape[1]

    @property
    def lattice(self) -> Lattice | None:
        """Its `n` and its whole vector of `generators`, if the set is a rank-1 lattice."""
        if (generator := self.lattice_generator) is None:
            return None
        return Lattice(self.n, generator if isinstance(generator, tuple) else (1, generator))

    def rows(self, start: int, stop: int) -> NDArray[np.float64]:
        """Return a copy of `points[start:stop]`, and make no other points."""
        source, (start, stop, _) = self._source, slice(start, stop).indices(len(self))
        return (
            source.rows(start, max(start, stop)) if isinstance(source, Lattice) else source[start:stop].copy()
        )

    def blocks(self) -> Iterator[NDArray[np.float64]]:
        """Yield the points in order, about a megabyte at a time."""
        step = _BLOCK // self.dimension
        return (self.rows(start, start + step) for start in range(0, len(self), step))

    def ranks(self) -> Iterator[NDArray[np.int64]]:
        """Yield `permutation`, one axis at a time."""
        n = self.n
        if "permutation" in vars(self) or self.lattice is None:
            return (np.array(self.permutation[at : at + n]) for at in range(0, len(self.permutation), n))
        return (multiples(np.arange(n, dtype=np.int64), each, n) for each in self.lattice.generators[1:])

    @property
    def _source(self) -> NDArray[np.float64] | Lattice:
        """The points, or the lattice while nobody has asked for them and so nobody can have changed them."""
        return self.points if "points" in vars(self) or self.lattice is None else self.lattice

    if not TYPE_CHECKING:  # hidden from type checkers, so that they still catch a misspelt name

        def __getattr__(self, name: str) -> object:
            if name not in _MADE_ON_DEMAND or vars(self).get("lattice_generator") is None:
                raise AttributeError(f"'PointSet' object has no attribute {name!r}")
            if name == "points":
                return vars(self).setdefault(name, self.rows(0, self.n))
            shared = np.arange(self.n).astype(object)  # the axes share N of Python's integers
            return vars(self).setdefault(name, tuple(chain.from_iterable(map(shared.take, self.ranks()))))

    def __repr__(self) -> str:
        hidden = _MADE_ON_DEMAND if self.status == "lattice" else ()  # its generators say the same
        shown = [each.name for each in fields(self) if each.repr and each.name not in hidden]
        shown += [name for name in _SHOWN_IF_SET if getattr(self, name)]
        return f"PointSet({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    @property
    def space(self) -> Space:
        """The weights, the dimension, the smoothness, the kernel and the numbers of levels as one value."""
        space = served_space(self.gamma, self.dimension, self.smoothness, levels=self.level_counts)
        return replace(space, kernel=self.kernel)

    @property
    def measure(self) -> str | None:
        measure = self.space.measure
        return measure.name if measure else None

    @property
    def squared_discrepancy(self) -> Fraction | None:
        square: Fraction | None = self.space.squared_discrepancy(self.wce2_upper)
        return square

    @property
    def discrepancy(self) -> float | None:
        square = self.squared_discrepancy
        return None if square is None else to_float(square, root=True)

    @property
    def parked(self) -> list[int]:
        if self.kernel == PERIODIC:
            return []
        kernel = CLOSED_KERNELS[self.kernel]
        edges = [edge for edge in (0, 1) if kernel.mean(edge) == 0]
        is_parked = (abs(self.points[:, :, None] - edges) < _AT_THE_EDGE).any(axis=(1, 2))
        return [int(row) for row in np.flatnonzero(is_parked) if row >= self.existing]

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", np.array(self.points, dtype=np.float64, order="C"))
        if self.levels is not None:
            object.__setattr__(self, "levels", np.array(self.levels, order="C"))

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if "points" in state:
            self.__post_init__()  # so that even a shallow copy has its own points
        if "gap" not in state and self.wce2_lower is not None:  # the oldest pickles have none
            gap = 0 if self.status == "proved" else gap_up(mpq(self.wce2_lower), mpq(self.wce2_upper))
            self.__dict__["gap"] = float(gap)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        # Callers scale and shift what `asarray` gives them, so only copy=False gets the set's own array.
        if copy is False:
            return np.array(self.points, dtype=dtype, copy=False)
        return np.asarray(self.rows(0, len(self)), dtype=dtype)

    def __len__(self) -> int:
        return self._source.shape[0]

    def __getitem__(self, index: Any) -> Any:
        return self.points[index]

    def __iter__(self) -> Iterator[NDArray[np.float64]]:
        return iter(self.points)

    def __contains__(self, point: ArrayLike) -> bool:
        return any(np.array_equal(point, own) for own in self.points)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PointSet):
            return NotImplemented
        if self._facts() != other._facts():
            return False
        if not any(name in vars(each) for name in _MADE_ON_DEMAND for each in (self, other)):
            return True
        arrays = chain(zip_longest(self.blocks(), other.blocks()), zip_longest(self.ranks(), other.ranks()))
        return all(np.array_equal(own, others) for own, others in arrays)

    def __hash__(self) -> int:
        return hash((self.n, self.gamma, self.status, self.wce))

    def _facts(self) -> list[object]:
        return [
            getattr(self, each.name)
            for each in fields(self)
            if each.compare and each.name not in _MADE_ON_DEMAND
        ]


def gamma_of(space: Space) -> Fraction | tuple[Fraction, ...] | None:
    """Return the `gamma` of a set in this space."""
    if not space.is_periodic:
        return None
    return space.gamma if space.has_one_weight else space.weights
