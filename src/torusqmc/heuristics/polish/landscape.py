"""The energy of N points in a space, in floats: its value, its noise, and the polish."""

from math import inf, prod
from typing import NamedTuple

import numpy as np

from torusqmc.discrepancy.products import peak_shares
from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.polish.landscape_compiled import BEST, GRADIENT, MEMORY, MOBILITY, TRIAL, descend
from torusqmc.heuristics.run import Run
from torusqmc.model.kernel import DIP
from torusqmc.model.space import Space

_LANES = 8  # rows are padded to a multiple of this
_LEAST_SHARE = 1e-7  # of a peak: the product of 32 such shares is still a normal float
_KINKS_PAST = {1: 24}  # the weight, for each smoothness at which k has a kink
_TIE_GAPS = (0.003, 0.03, 0.003)  # in units of 1/N
_NO_TIES = np.zeros((0, 2), dtype=np.int64)


class Design(NamedTuple):
    """Points in [0, 1], with a row for each axis, and their energy."""

    energy: float
    points: Floats


def evaluation_work(n: int, dimension: int) -> int:
    """Return the work of the energy with its gradient."""
    return dimension * n * (n * 8 // 10 + 30)


class Landscape:
    """The energy of landscape_compiled.py, which is a rising linear function of wce² if `is_faithful`.

    A weight so small or so large that floats would lose sight of some term is replaced by a milder one.
    """

    def __init__(self, n: int, space: Space, run: Run) -> None:
        self.n, self.space, self.dimension, self.run = n, space, space.dimension, run
        self.width = -(-n // _LANES) * _LANES
        true_shares = [peak_shares(weight, space.smoothness) for weight in space.weights]
        heaviest = max(rest for _, rest in true_shares)
        # At such weights no point gains by leaving the grid, but in the milder space it would.
        self.keeps_to_grid = heaviest < _LEAST_SHARE
        lift = max(1.0, _LEAST_SHARE / heaviest)
        ones = [max(one, _LEAST_SHARE) for one, _ in true_shares]
        rests = [max(rest * lift, _LEAST_SHARE * heaviest * lift) for _, rest in true_shares]
        self.is_faithful = list(zip(ones, rests, strict=True)) == true_shares
        self._has_kinks = max(space.weights) > _KINKS_PAST.get(space.smoothness, inf)
        cubic = [1, *(-DIP[space.smoothness].get(power, 0) for power in (1, 2, 3))]
        self.factors = np.array(
            [[ones[axis], prod(ones[:axis]), *(rest * c for c in cubic)] for axis, rest in enumerate(rests)]
        )
        peak = self._pair_energy(rests)
        # The energy of the product grid with N values on each axis, scaled to N points.
        self.spacing_energy = (
            n * n * self._pair_energy([rest / n ** (2 * space.smoothness) for rest in rests])
        )
        self.noise = 2**-50 * n * peak  # what rounding usually costs
        self.error_bound = 2**-52 * n * n * peak * (n + 64 * self.dimension)  # and the most that it can
        self.evaluation_work = evaluation_work(n, self.dimension)
        self._mobility = np.outer(1 / np.array(rests), np.arange(self.width) < n).ravel()

    def evaluated(self, points: Floats) -> Design:
        return self.polished(points, 1, 0.0)

    def polished(self, points: Floats, most: int, tolerance: float, ties: Ints = _NO_TIES) -> Design:
        """Descend for at most `most` evaluations, until a step promises less than `tolerance`."""
        n, shape = self.n, (self.dimension, self.width)
        vectors = np.zeros((6, self.dimension * self.width))
        vectors[MOBILITY] = self._mobility
        if len(ties):
            vectors[MOBILITY] /= 1 + np.bincount(ties[:, 1], minlength=vectors.shape[1])
        best = vectors[BEST].reshape(shape)[:, :n]
        best[:] = points
        energy, evaluations = descend(
            vectors[TRIAL].reshape(shape),
            n,
            self.factors,
            vectors[GRADIENT].reshape(shape),
            np.empty((3, *shape)),
            vectors,
            np.empty((2, MEMORY, vectors.shape[1])),
            np.empty((2, MEMORY)),
            ties,
            1 if self.keeps_to_grid else most,
            tolerance,
        )
        self.run.spend(14_000 + evaluations * self.evaluation_work)
        return Design(energy, best.copy())

    def refined(self, design: Design, most: int, tolerance: float) -> Design:
        """Polish further. Past γ = 24 kinks hold coordinates together and stall a descent, so tie those."""
        design = self.polished(design.points, most, tolerance)
        for gap in _TIE_GAPS if self._has_kinks else ():
            tied = self.polished(design.points, most, tolerance, self._ties(design.points, gap / self.n))
            if tied.energy < design.energy:
                design = tied
        return design

    def _ties(self, points: Floats, gap: float) -> Ints:
        """Tie each run of coordinates that are less than `gap` apart to its first."""
        order = points.argsort(kind="stable")
        values = np.sort(points)
        starts_run = np.diff(values, prepend=values[:, -1:] - 1) >= gap
        firsts = np.where(starts_run, np.arange(self.n), -1)
        firsts = np.maximum.accumulate(firsts, axis=1)
        firsts = np.where(firsts < 0, firsts[:, -1:], firsts)  # the last run goes on around the circle
        slots = order + self.width * np.arange(self.dimension)[:, None]
        self.run.spend(50_000 + 40 * points.size)
        return np.column_stack([slots[~starts_run], np.take_along_axis(slots, firsts, axis=1)[~starts_run]])

    def _pair_energy(self, waves: list[float]) -> float:
        energy = 0.0
        for (one, earlier_ones), wave in zip(self.factors[:, :2].tolist(), waves, strict=True):
            energy = energy * (one + wave) + earlier_ones * wave
        return energy
