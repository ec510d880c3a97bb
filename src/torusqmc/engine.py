"""The optimal point sets as a SciPy quasi-Monte Carlo engine."""

import copy
import operator
import warnings
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

from torusqmc.catalog.serve import points_in_space
from torusqmc.errors import TorusError
from torusqmc.model.sizes import parse_size
from torusqmc.model.space import Space, WeightsLike, parse_space
from torusqmc.pointset import PointSet

Seed = int | np.random.Generator | np.random.RandomState | np.random.SeedSequence | None
SKIPPED_AT_ONCE = 8192  # floats


class OptimalEngine(qmc.QMCEngine):
    """Copies of `optimal_points(n, gamma=gamma)`, each under its own uniform shift modulo 1.

    A shift leaves the worst-case error as it is and makes the mean over a copy an unbiased estimate.
    Draw a multiple of `n` points: part of a copy is not an optimal set.

    Parameters
    ----------
    n : int
        The size of the set, up to 2²⁰. A whole float will do.
    gamma : int, float, str or Fraction, or a sequence of them, optional
        The weight, above 0, at which the set is optimal, or one for each coordinate. Default is 1.
    shift : bool, optional
        If false, the engine holds one unshifted copy. Default is true.
    rng : int, Generator, RandomState or SeedSequence, optional
        The seed or the generator of the shifts.
    dimension, smoothness : int, optional
        As in `optimal_points`.
    seed : optional
        SciPy's older name for `rng`, which `qmc_quad` uses.
    effort, search_seed : optional
        The `effort` and `seed` of `optimal_points`.

    Attributes
    ----------
    point_set : PointSet
        The unshifted set, whose `status` says whether it is proved.

    Raises
    ------
    TorusError
        If `optimal_points` does, or both `rng` and `seed` are given.
        `random` raises it for a negative count, and past the one copy of an engine without a shift.

    Warns
    -----
    UserWarning
        If the first draw is not a multiple of `n`.

    Examples
    --------
    >>> from scipy.integrate import qmc_quad
    >>> engine = OptimalEngine(13, rng=7)
    >>> engine.random(13).shape
    (13, 2)
    >>> wave = lambda x: 1 + np.sin(2 * np.pi * x[0]) * np.cos(2 * np.pi * x[1])
    >>> float(qmc_quad(wave, [0, 0], [1, 1], n_points=13, qrng=engine).integral.round(12))
    1.0
    """

    def __init__(
        self,
        n: float,
        gamma: WeightsLike = 1,
        shift: bool = True,
        rng: Seed = None,
        *,
        dimension: int | None = None,
        smoothness: int = 1,
        seed: Seed = None,
        effort: float | None = None,
        search_seed: int | None = None,
    ) -> None:
        if rng is not None and seed is not None:
            raise TorusError("give rng or seed, not both")
        space = parse_space(gamma, dimension, smoothness)
        self.point_set = copy.copy(_point_set(parse_size(n), space, effort, search_seed))
        self.shift = shift
        super().__init__(d=space.dimension, rng=_spawnable(seed if rng is None else rng))
        # qmc_quad builds an engine from these for each further estimate, and those must differ.
        self._init_quad = {
            "n": n,
            "gamma": space.gamma_text,
            "dimension": space.dimension,
            "smoothness": space.smoothness,
            "shift": True,
            "effort": effort,
            "search_seed": search_seed,
        }
        self._undrawn = np.empty((0, self.d))

    def _random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        size = self.point_set.n
        if self.num_generated == 0 and n > 0 and n % size:
            message = f"{n} points are not whole copies of the {size}-point set: draw a multiple of {size}"
            warnings.warn(message, stacklevel=3)
        return self._draw(self._checked(n))

    def reset(self) -> Self:
        """Go back to the first point, with the same shifts.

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
            If `n` is negative, or goes past the one copy of an engine without a shift.

        Examples
        --------
        >>> OptimalEngine(5, rng=1).fast_forward(10**12).num_generated
        1000000000000
        """
        count = self._checked(n)
        whole_copies = max(0, count - len(self._undrawn)) // self.point_set.n
        if self.shift:
            _skip_floats(self.rng, whole_copies * self.d)
        self._draw(count - whole_copies * self.point_set.n)
        self.num_generated += count
        return self

    def _checked(self, count: int) -> int:
        size = self.point_set.n
        if operator.index(count) < 0:
            raise TorusError(f"cannot draw {count} points")
        if not self.shift and self.num_generated + count > size:
            raise TorusError(f"without a shift the engine has only {size} points: reset it or use shift=True")
        return operator.index(count)

    def _draw(self, count: int) -> NDArray[np.float64]:
        size = self.point_set.n
        copies = -((len(self._undrawn) - count) // size)
        shifts = self.rng.random((copies, 1, self.d)) if self.shift else np.zeros((copies, 1, self.d))
        stream = np.concatenate([self._undrawn, ((self.point_set.points + shifts) % 1).reshape(-1, self.d)])
        self._undrawn = stream[count:].copy()
        return stream[:count]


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
    return points_in_space(n, space, effort=effort, seed=seed)
