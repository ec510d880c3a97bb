"""The mean of an integrand over each copy, and a confidence bound on the mean of those."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from torusqmc.heuristics.arrays import Floats

# Student's bound is for normal means. A lattice's error is mostly a few waves, which it covers too seldom.
SAFETY = 1.3
_HUGE, _SMALL_UNIT = 2.0**900, 2.0**-64
_ROUNDING = 2.0**-50

Values = NDArray[Any]  # real or complex, with a column for each component of the integrand


class Tally:
    """Sums of the values less the first one, so that an offset does not cancel their digits.

    All but `peak` is held in a `unit` for each component, which shrinks before a sum could overflow.
    `in_a_row` says that each copy's points come in order along a line, where a jump can be seen.
    """

    def __init__(self, copies: int, first: Values, *, in_a_row: bool) -> None:
        self.n, self._first, self._in_a_row = 0, first.copy(), in_a_row
        self._sums: Values = np.zeros((copies, len(first)))
        self._unit = np.ones(len(first))
        self._peak, self._reach, self._jump = np.zeros((3, len(first)))
        self._precision = _ROUNDING
        self._latest: Values = self._first[None]

    def add(self, values: Values, peak: Floats, precision: float) -> None:
        """Take in as many points of each copy, one copy after another. `peak` is their largest size."""
        self._peak, self._precision = np.maximum(self._peak, peak), max(self._precision, precision)
        if self._peak.max(initial=0) > _HUGE:
            unit = np.where(self._peak > _HUGE, _SMALL_UNIT, 1)
            change, self._unit, values = unit / self._unit, unit, values * unit
            self._sums, self._first = self._sums * change, self._first * change
            self._reach, self._jump = self._reach * change, self._jump * change
        copies, width = self._sums.shape
        # NumPy adds in pairs, and fast, only along the last axis in memory.
        rests = np.subtract(values.T, self._first[:, None], order="C")
        by_copy = rests.reshape(width, copies, len(values) // copies)
        self._sums = self._sums + by_copy.sum(axis=2).T
        if self._in_a_row:  # a step far above both its neighbours is a jump, and no slope or kink
            steps = abs(np.diff(by_copy))
            lone = steps[..., 1:-1] - 2 * (steps[..., :-2] + steps[..., 2:])
            self._jump = np.maximum(self._jump, lone.max(axis=(1, 2), initial=0))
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
        # Copies agree if the rule is exact, but also if each has as many points on one side of a jump.
        for column in np.flatnonzero((spread <= self.rounding * self._unit) & (self._reach > 0)):
            if len(np.unique(latest := self._latest[column])) <= max(2, len(latest) // 16):
                bound[column] = self._reach[column] / self.n
        return np.asarray(np.maximum(bound, self._jump / (2 * self.n)) / self._unit)
