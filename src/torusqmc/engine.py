"""The optimal point sets as a SciPy quasi-Monte Carlo engine."""

import copy
import operator
import warnings
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.stats import qmc

from torusqmc.catalog.serve import parked_in_words, points_in_space
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.model.limits import MAX_DIMENSION
from torusqmc.model.sizes import parse_size
from torusqmc.model.space import LevelsLike, Space, WeightsLike, served_space
from torusqmc.pointset import PointSet

Seed = int | np.random.Generator | np.random.RandomState | np.random.SeedSequence | None
Points = NDArray[np.float64] | Lattice
SKIPPED_AT_ONCE = 8192  # floats
MADE_AT_ONCE = 2**16  # coordinates
MAX_SPACED_POINTS = 2**30  # on a single axis, as many as SciPy's Sobol' engine has
PAST_ROUNDING = 1 + 2**-50  # lifts a rounded i/N times a whole number to the level that it is exactly on


class OptimalEngine(qmc.QMCEngine):
    """Copies of `optimal_points(n, gamma=gamma)`, each under its own uniform shift modulo 1.

    A shift leaves the worst-case error as it is and makes the mean over a copy an unbiased estimate.
    Draw a multiple of `n` points: part of a copy is not an optimal set.

    Parameters
    ----------
    n : int, optional
        The number of points in the set, up to 2²⁰, and not the dimension as in SciPy's engines. A whole float
        will do. Without it the first draw gives the number, and a shifted set comes in a random order.
    gamma : int, float, str or Fraction, or a sequence of them, optional
        The weight, above 0, at which the set is optimal, or one for each coordinate. Default is 1.
    shift : bool, optional
        If false, the engine holds one unshifted copy. That starts at the origin, which an inverse normal
        maps to −∞. Default is true.
    rng : int, Generator, RandomState or SeedSequence, optional
        The seed or the generator of the shifts.
    dimension, smoothness : int, optional
        As in `optimal_points`. The points of a large lattice are made as they are drawn.
    measure, levels : optional
        As in `optimal_points`. A shift would spoil levels, and a measure that is not periodic. In its place
        each copy is mirrored and has its axes exchanged at random, as far as that keeps both. Its mean is
        then **not** unbiased, and the spread of such copies is no error bound.
    tent : bool, optional
        If true, each coordinate is then folded by x ↦ 1 − |2x − 1|, for an integrand that is not periodic.
        Lattices fold best: add `smoothness=2` and a `gamma` of 10 to 100. Without a shift, folded points
        coincide in pairs, and a coordinate can be 1. Default is false.
    d, seed, scramble : optional
        SciPy's names for `dimension`, `rng` and `shift`, with which it builds further engines.
    optimization : None
        SciPy passes it too. Any other value is refused, since it would move the points.
    effort, search_seed : optional
        The `effort` and `seed` of `optimal_points`.

    Raises
    ------
    TorusError
        If `optimal_points` does, both `rng` and `seed` are given, or `d` and `dimension` differ.
        `random` raises it for a negative count, and past the one copy of an engine without a shift.

    Warns
    -----
    UserWarning
        At each draw that splits a copy, and at one of several copies where `n` looks meant as the dimension.

    Examples
    --------
    >>> from scipy.integrate import qmc_quad
    >>> engine = OptimalEngine(13, rng=7)
    >>> engine.random(13).shape
    (13, 2)
    >>> OptimalEngine(d=3, rng=7).random(8).shape
    (8, 3)
    >>> wave = lambda x: 1 + np.sin(2 * np.pi * x[0]) * np.cos(2 * np.pi * x[1])
    >>> float(qmc_quad(wave, [0, 0], [1, 1], n_points=13, qrng=engine).integral.round(12))
    1.0
    """

    def __init__(
        self,
        n: float | None = None,
        gamma: WeightsLike | None = None,
        shift: bool = True,
        rng: Seed = None,
        *,
        dimension: int | None = None,
        smoothness: int = 1,
        measure: str | None = None,
        levels: LevelsLike | None = None,
        tent: bool = False,
        seed: Seed = None,
        effort: float | None = None,
        search_seed: int | None = None,
        d: int | None = None,
        scramble: bool = True,
        optimization: None = None,
    ) -> None:
        if rng is not None and seed is not None:
            raise TorusError("give rng or seed, not both")
        if d is not None and dimension is not None and d != dimension:
            raise TorusError(f"d is another name for dimension, so they cannot be {d} and {dimension}")
        if optimization is not None:
            raise TorusError(f"optimization={optimization!r} would move the optimal points: leave it out")
        space = served_space(gamma, dimension if d is None else d, smoothness, measure=measure, levels=levels)
        if tent and not space.is_torus:
            raise TorusError("tent=True would spoil levels, and a measure that is not periodic: leave it out")
        self.shift, self.tent = shift and scramble, bool(tent)
        self._dimension_is_given = d is not None or dimension is not None
        super().__init__(d=space.dimension, rng=_spawnable(seed if rng is None else rng))
        # qmc_quad builds an engine from these for each further estimate, and those must differ.
        self._init_quad: dict[str, Any] = {
            "n": n,
            "gamma": None if measure else space.gamma_text,
            "measure": measure,
            "levels": space.levels or None,
            "dimension": space.dimension,
            "smoothness": space.smoothness,
            "shift": True,
            "tent": self.tent,
            "effort": effort,
            "search_seed": search_seed,
        }
        self._shift = np.zeros(self.d)  # of the copy that a draw has split
        self._undrawn = np.empty((0, self.d))  # the rest of that copy, in an older pickle
        self._points: Points = np.empty((0, self.d)) if n is None else self._optimal(parse_size(n))

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"tent": False} | state)
        if "_points" not in state:  # an older pickle
            self._points, self._dimension_is_given = np.array(self.point_set), True

    @cached_property
    def point_set(self) -> PointSet:
        """The unshifted set, whose `status` says whether it is proved. Changing it changes no draw."""
        return copy.copy(self._shared_set(self._size()))

    @property
    def scramble(self) -> bool:
        """SciPy's name for `shift`, which its distributions read."""
        return self.shift

    def _random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        if not (n := self._checked(n)):
            return np.empty((0, self.d))
        if not self._points.shape[0]:
            self._points = self._optimal(n)
            # SciPy's distributions draw each column from its own engine. In order they would be correlated.
            if self.shift:
                self._points = self.rng.permutation(self._rows(0, n))
        if doubt := self._doubt(n):
            warnings.warn(doubt, stacklevel=3)
        return self._draw(n)

    def integers(
        self,
        l_bounds: ArrayLike,
        *,
        u_bounds: ArrayLike | None = None,
        n: int = 1,
        endpoint: bool = False,
        workers: int = 1,
    ) -> NDArray[np.int64]:
        """Draw points on whole-numbered levels.

        Unshifted points lie on the borders between levels, or next to them. So up to N levels are shared
        out by rank, and N levels are each taken once on every axis.

        Parameters
        ----------
        l_bounds, u_bounds, n, endpoint, workers
            As in `scipy.stats.qmc.QMCEngine.integers`.

        Returns
        -------
        sample : ndarray of shape (n, d)
            The levels.

        Raises
        ------
        TorusError
            As `random` does: for a negative count, and past the one copy of an engine without a shift.
        ValueError
            If the bounds are not integers, or do not fit the dimension.

        Examples
        --------
        >>> OptimalEngine(5, shift=False).integers(1, u_bounds=5, n=5, endpoint=True).T.tolist()
        [[1, 2, 3, 4, 5], [1, 3, 5, 2, 4]]
        """
        start = self.num_generated
        levels = super().integers(l_bounds, u_bounds=u_bounds, n=n, endpoint=endpoint, workers=workers)
        if self.shift and self._space.is_torus:
            return levels
        low, high = np.broadcast_arrays(*((0, l_bounds) if u_bounds is None else (l_bounds, u_bounds)))
        low, size = low.astype(np.int64), self._size()
        count = high.astype(np.int64) - low + bool(endpoint)
        if not self._space.is_torus:  # its points lie inside their levels, but one may be at 1
            return np.minimum(levels, low + count - 1)
        points = self._folded(self._rows(0, size))
        ranks = points.argsort(axis=0, kind="stable").argsort(axis=0)[start : start + n]
        by_rank = ranks * np.minimum(count, size) // size
        by_value = np.minimum((points[start : start + n] * count * PAST_ROUNDING).astype(np.int64), count - 1)
        return low + np.where(count <= size, by_rank, by_value)

    def reset(self) -> Self:
        """Go back to the first point, with the same shifts. Without `n`, the next draw gives the size again.

        Returns
        -------
        engine : OptimalEngine
            This engine.

        Examples
        --------
        >>> engine = OptimalEngine(5, rng=1)
        >>> np.array_equal(engine.random(5), engine.reset().random(5))
        True
        """
        super().reset()
        self._undrawn = np.empty((0, self.d))
        if self._init_quad["n"] is None:
            self._points = np.empty((0, self.d))
            self.__dict__.pop("point_set", None)
        return self

    def fast_forward(self, n: int) -> Self:
        """Skip points without making them.

        Parameters
        ----------
        n : int
            How many points to skip.

        Returns
        -------
        engine : OptimalEngine
            This engine.

        Raises
        ------
        TorusError
            If `n` is negative, or goes past the one copy of an engine without a shift, or if the engine
            has no size yet.

        Examples
        --------
        >>> OptimalEngine(5, rng=1).fast_forward(10**12).num_generated
        1000000000000
        """
        if not (count := self._checked(n)):
            return self
        size = self._size()
        self._undrawn = self._undrawn[count:]
        if started := _copies(self.num_generated + count, size) - _copies(self.num_generated, size):
            if self.shift:
                _skip_floats(self.rng, (started - 1) * self.d)
            self._shift = self._new_shifts(1)[0]
        self.num_generated += count
        return self

    def _size(self) -> int:
        if not self._points.shape[0]:
            raise TorusError("the engine has no set yet: give it n, the number of points, or draw first")
        return self._points.shape[0]

    def _optimal(self, size: int) -> Points:
        if self.d > 1 or not self._space.is_torus:
            shared = self._shared_set(size)
            return shared.lattice if shared.status == "lattice" and shared.lattice else shared.points
        # Equal spacing is optimal, and SciPy's distributions ask for more points than `optimal_points` makes.
        if size > MAX_SPACED_POINTS:
            raise TorusError(f"N = {size} is past the limit of {MAX_SPACED_POINTS:,} points")
        return np.arange(size)[:, None] / size

    def _shared_set(self, size: int) -> PointSet:
        """Return the set that all such engines share, and that no caller may get hold of."""
        asked = self._init_quad
        return _point_set(size, self._space, asked["effort"], asked["search_seed"])

    @cached_property
    def _space(self) -> Space:
        asked = self._init_quad
        traits = {key: asked.get(key) for key in ("measure", "levels")}  # an older pickle has fewer keys
        return served_space(asked["gamma"], self.d, asked.get("smoothness", 1), **traits)

    def _checked(self, count: int) -> int:
        size = self._points.shape[0]
        if operator.index(count) < 0:
            raise TorusError(f"cannot draw {count} points")
        if not self.shift and 0 < size < self.num_generated + count:
            raise TorusError(f"without a shift the engine has only {size} points: reset it or use shift=True")
        return operator.index(count)

    def _doubt(self, count: int) -> str:
        """Say what is amiss with a draw of `count` points, if anything is."""
        size, doubts = self._size(), []
        if drawn := self.num_generated % size:
            doubts.append(f"this draw starts {drawn} points into a copy of the {size}-point set")
        elif count % size:
            doubts.append(
                f"{count} points are not whole copies of the {size}-point set: draw a multiple of {size}"
            )
        may_be_dimension = self._init_quad["n"] is not None and not self._dimension_is_given
        # Any other mistaken dimension shows in the shape of the result.
        if may_be_dimension and size < count and size <= (MAX_DIMENSION if doubts else self.d):
            doubts.append(
                f"in OptimalEngine({size}), {size} is the number of points and not the dimension: "
                f"for one set of {count} points write OptimalEngine({count}, d={size})"
            )
        return "; ".join(doubts)

    def _draw(self, count: int) -> NDArray[np.float64]:
        """Return the rest of a split copy, then whole copies, and then the start of another."""
        size, drawn = self._size(), self.num_generated % self._size()
        rest = min(count, -drawn % size)
        whole, begun = divmod(count - rest, size)
        sample, shifts = np.empty((count, self.d)), self._new_shifts(whole + bool(begun))
        if len(self._undrawn):
            sample[:rest], self._undrawn = self._undrawn[:rest], self._undrawn[rest:]
        elif rest:
            self._fill(sample[None, :rest], drawn, self._shift[None])
        if whole:
            self._fill(sample[rest : count - begun].reshape(whole, size, self.d), 0, shifts[:whole])
        if begun:
            self._fill(sample[None, count - begun :], 0, shifts[whole:])
            self._shift = shifts[whole].copy()
        return sample

    def _fill(self, copies: NDArray[np.float64], first: int, shifts: NDArray[np.float64]) -> None:
        """Put the points from `first` on under each shift, a few at a time."""
        step = max(1, MADE_AT_ONCE // shifts.size)
        for start in range(0, copies.shape[1], step):
            stop = min(start + step, copies.shape[1])
            rows = self._rows(first + start, first + stop)
            if self._space.is_torus:
                shifted = rows + shifts[:, None]
                copies[:, start:stop] = self._folded(shifted - np.floor(shifted))
            else:
                copies[:, start:stop] = [_turned(rows, self._space, shift) for shift in shifts]

    def _rows(self, start: int, stop: int) -> NDArray[np.float64]:
        return (
            self._points.rows(start, stop) if isinstance(self._points, Lattice) else self._points[start:stop]
        )

    def _folded(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        return 2 * np.minimum(points, 1 - points) if self.tent else points

    def _new_shifts(self, copies: int) -> NDArray[np.float64]:
        return self.rng.random((copies, self.d)) if self.shift else np.zeros((copies, self.d))


def _turned(points: NDArray[np.float64], space: Space, draws: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the image under the symmetry that a uniform draw for each axis picks. Zeros pick none."""
    kinds = list(zip(space.weights, space.levels or space.weights, strict=True))
    kind_of, axes = [kinds.index(kind) for kind in kinds], np.arange(space.dimension)
    axes[np.argsort(kind_of, kind="stable")] = np.lexsort((2 * draws % 1, np.array(kind_of)))
    return np.where(space.can_mirror & (draws >= 0.5), 1 - points[:, axes], points[:, axes])


def _copies(count: int, size: int) -> int:
    """Return how many copies the first `count` points have begun."""
    return -(-count // size)


def _spawnable(seed: Seed) -> Seed:
    """Draw a seed from a `RandomState`, from which SciPy cannot spawn the generators that it needs."""
    if isinstance(seed, np.random.RandomState):
        return np.random.SeedSequence(seed.randint(2**32, size=4, dtype=np.uint32).tolist())
    return seed


def _skip_floats(rng: np.random.Generator, count: int) -> None:
    if isinstance(rng.bit_generator, np.random.PCG64 | np.random.PCG64DXSM):
        rng.bit_generator.advance(count)  # these take one step for a float
    else:
        for start in range(0, count, SKIPPED_AT_ONCE):
            rng.random(min(SKIPPED_AT_ONCE, count - start))


@lru_cache(maxsize=16)
def _point_set(n: int, space: Space, effort: float | None, seed: int | None) -> PointSet:
    found = points_in_space(n, space, effort=effort, seed=seed)
    if words := parked_in_words(found):
        warnings.warn(words, stacklevel=5)
    return found
