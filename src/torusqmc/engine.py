"""The optimal point sets as a SciPy quasi-Monte Carlo engine."""

import operator
import warnings
from fractions import Fraction
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

from torusqmc.catalog.serve import optimal_points
from torusqmc.errors import TorusError
from torusqmc.gamma import GammaLike, parse_convex_gamma
from torusqmc.pointset import PointSet

Seed = int | np.random.Generator | np.random.SeedSequence | None


class OptimalEngine(qmc.QMCEngine):
    """Copies of `optimal_points(n, gamma=gamma)`, each under its own uniform shift modulo 1.

    A shift leaves the worst-case error as it is and makes the mean over a copy an unbiased estimate.
    Draw a multiple of `n` points: part of a copy is not an optimal set.

    Args:
        n: The size of the set.
        gamma: The weight, in (0, 6], at which it is optimal.
        shift: If false, the engine holds one unshifted copy.
        rng: The seed or generator of the shifts.
        seed: SciPy's older name for `rng`, which `qmc_quad` uses.

    Attributes:
        point_set: The unshifted set, whose `status` says whether it is proved.

    >>> from scipy.integrate import qmc_quad
    >>> engine = OptimalEngine(13, rng=7)
    >>> engine.random(13).shape
    (13, 2)
    >>> wave = lambda x: 1 + np.sin(2 * np.pi * x[0]) * np.cos(2 * np.pi * x[1])
    >>> float(qmc_quad(wave, [0, 0], [1, 1], n_points=13, qrng=engine).integral.round(12))
    1.0
    """

    def __init__(
        self, n: int, *, gamma: GammaLike = 1, shift: bool = True, rng: Seed = None, seed: Seed = None
    ) -> None:
        if rng is not None and seed is not None:
            raise TorusError("give rng or seed, not both")
        self.point_set = _point_set(n, parse_convex_gamma(gamma))
        self.shift = shift
        super().__init__(d=2, rng=seed if rng is None else rng)
        # qmc_quad builds an engine from these for each further estimate, and those must differ.
        self._init_quad = {"n": n, "gamma": gamma, "shift": True}
        self._undrawn = np.empty((0, 2))

    def _random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        size = self.point_set.n
        if self.num_generated == 0 and n > 0 and n % size:
            message = f"{n} points are not whole copies of the {size}-point set: draw a multiple of {size}"
            warnings.warn(message, stacklevel=3)
        return self._draw(n)

    def reset(self) -> Self:
        """Go back to the first point, with the same shifts."""
        super().reset()
        self._undrawn = np.empty((0, 2))
        return self

    def fast_forward(self, n: int) -> Self:
        """Skip `n` points."""
        self._draw(n)
        self.num_generated += n
        return self

    def _draw(self, count: int) -> NDArray[np.float64]:
        size = self.point_set.n
        if operator.index(count) < 0:
            raise TorusError(f"cannot draw {count} points")
        if not self.shift and self.num_generated + count > size:
            raise TorusError(f"without a shift the engine has only {size} points: reset it or use shift=True")
        copies = -((len(self._undrawn) - count) // size)
        shifts = self.rng.random((copies, 1, 2)) if self.shift else np.zeros((copies, 1, 2))
        stream = np.concatenate([self._undrawn, ((self.point_set.points + shifts) % 1).reshape(-1, 2)])
        self._undrawn = stream[count:].copy()
        return stream[:count]


@lru_cache(maxsize=64, typed=True)
def _point_set(n: int, gamma: Fraction) -> PointSet:
    return optimal_points(n, gamma=gamma)
