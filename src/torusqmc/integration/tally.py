"""The mean of an integrand over each copy, and a confidence bound on the mean of those."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from torusqmc.heuristics.arrays import Floats
from torusqmc.integration import jumps

# Student's bound is for normal means. A lattice's error is mostly a few waves, which it covers too seldom.
SAFETY = 1.3
_HUGE, _SMALL_UNIT = 2.0**900, 2.0**-64
_ROUNDING = 2.0**-50
_MOST_KEPT = 2**21  # values, for a look at their spectrum

Values = NDArray[Any]  # real or complex, with a column for each component of the integrand


class Tally:
    """Sums of the values less the first one, so that an offset does not cancel their digits.

    All but `peak` is held in a `unit` for each component, which shrinks before a sum could overflow.
    `in_a_row` says that each copy's points come in order along a line, and `folded_lattice` that they
    come in the order of such a lattice. In either a jump can be seen.
    """

    def __init__(self, copies: int, first: Values, *, in_a_row: bool, folded_lattice: bool) -> None:
        self.n, self._first, self._in_a_row = 0, first.copy(), in_a_row
        self._folded_lattice = folded_lattice
        self._kept: list[Values] = []  # the first copy's values on the latest part
        self._sums: Values = np.zeros((copies, len(first)))
        self._unit = np.ones(len(first))
        self._peak, self._reach, self._jump = np.zeros((3, len(first)))
        self._precision = _ROUNDING
        self._latest: Values = self._first[None]

    def add(self, values: Values, peak: Floats, precision: float, *, done: int, of: int) -> None:
        """Take in as many points of each copy, one copy after another. `peak` is their largest size.

        They follow `done` points of a part that has `of`.
        """
        self._kept = self._kept if done else []
        self._peak, self._precision = np.maximum(self._peak, peak), max(self._precision, precision)
        if self._peak.max(initial=0) > _HUGE:
            unit = np.where(self._peak > _HUGE, _SMALL_UNIT, 1)
            change, self._unit, values = unit / self._unit, unit, values * unit
            self._sums, self._first = self._sums * change, self._first * change
            self._reach, self._jump = self._reach * change, self._jump * change
            self._kept = [each * change[:, None] for each in self._kept]
        copies, width = self._sums.shape
        # NumPy adds in pairs, and fast, only along the last axis in memory.
        rests = np.subtract(values.T, self._first[:, None], order="C")
        by_copy = rests.reshape(width, copies, len(values) // copies)
        self._sums = self._sums + by_copy.sum(axis=2).T
        if self._in_a_row:
            self._jump = np.maximum(self._jump, jumps.between_neighbours(by_copy).max(axis=1))
        elif self._folded_lattice and of * width <= _MOST_KEPT:
            self._kept.append(by_copy[:, 0].copy())
        self._reach, self._latest = np.maximum(self._reach, abs(rests).max(axis=1)), rests
        self.n += len(values) // copies

    @property
    def is_constant(self) -> bool:
        """Whether every value so far is the first."""
        return not self._reach.any()

    @property
    def rounding(self) -> Floats:
        """About what rounding the values costs the mean. No error is put lower."""
        return self._peak * self._precision

    def mean(self) -> Values:
        return (self._first + self._sums.mean(axis=0) / self.n) / self._unit

    def bound(self, confidence: float) -> Floats:
        """Return the half width of the confidence interval, with no share for rounding."""
        copies = len(self._sums)
        if copies == 1:
            return np.full(len(self._first), np.inf)
        deviations = abs(self._sums - self._sums.mean(axis=0)) / self.n
        spread = np.hypot.reduce(deviations, axis=0) / np.sqrt(copies * (copies - 1))  # it forms no square
        bound = SAFETY * stdtrit(copies - 1, (1 + confidence) / 2) * spread
        jump = self._jump.copy()
        if self._kept:
            jump = jumps.in_the_spectrum(np.concatenate(self._kept, axis=1), bound * self.n, self._reach)
        for column in np.flatnonzero((spread <= self.rounding * self._unit) & (self._reach > 0)):
            jump[column] = max(
                jump[column], jumps.between_plateaus(self._latest[column], self._reach[column])
            )
        # Where all copies miscount alike, they seldom do so by more than half a point.
        return np.asarray(np.maximum(bound, jump / (2 * self.n)) / self._unit)
