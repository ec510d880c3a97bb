"""Call an integrand on shifted copies of a set, in blocks, and check what it returns."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.heuristics.arrays import Floats
from torusqmc.integration.box import Box
from torusqmc.integration.rules import Part
from torusqmc.integration.tally import Tally, Values

BLOCK = 2**17  # numbers that go into one call of f, or come out of it
_FIRST_ROWS = 32  # before the size of a value is known

Integrand = Callable[[Floats], Any]


class Sampler:
    """`shifts` has a row for each copy. The first call of f gives `tally`, and the `shape` of a value."""

    tally: Tally
    shape: tuple[int, ...]

    def __init__(self, f: Integrand, box: Box, shifts: Floats, *, periodic: bool) -> None:
        self._f, self._box, self._shifts, self._periodic = f, box, shifts, periodic
        self.evaluations = 0

    def add(self, part: Part) -> None:
        """Evaluate f on every copy of these points."""
        copies, start, points = len(self._shifts), 0, None
        while start < part.n:
            rows = (
                BLOCK // max(self._box.dimension, math.prod(self.shape)) if self.evaluations else _FIRST_ROWS
            )
            count = min(max(1, rows // copies), part.n - start)
            points, offset = part.run(start, count, points)
            self._evaluate(points, ((self._shifts + offset) % 1).T, part, start)
            start += count

    def _evaluate(self, points: Floats, shifts: Floats, part: Part, done: int) -> None:
        x = self._box.placed(points, shifts, periodic=self._periodic)
        rows = len(x)
        values, precision = checked_values(self._f(x), rows, self._box.dimension)
        if not self.evaluations:
            self.shape = values.shape[1:]
        elif values.shape[1:] != self.shape:
            raise TorusError(f"f gave values of the shape {self.shape} and then of {values.shape[1:]}")
        values = values.reshape(rows, -1) if values.size else np.empty((rows, 0))
        with np.errstate(over="ignore", under="ignore"):
            peak = np.abs(values.T, order="C").max(axis=1)
            if not np.isfinite(peak).all():
                row, column = np.argwhere(~np.isfinite(abs(values)))[0]
                point = self._box.placed(points, shifts, periodic=self._periodic)[row]  # f may have changed x
                found = "NaN" if np.isnan(values[row, column]) else "an infinite value"
                raise TorusError(f"f returned {found} at x = {point.tolist()}")
            if not self.evaluations:
                self.tally = Tally(
                    len(self._shifts),
                    values[0],
                    in_a_row=self._box.dimension == 1,
                    folded_lattice=isinstance(part.points, Lattice) and not self._periodic,
                )
            self.tally.add(values, peak, precision, done=done, of=part.n)
        self.evaluations += rows


def checked_values(returned: Any, rows: int, dimension: int) -> tuple[Values, float]:
    """Return a value for each row in double precision, and the relative rounding of the type it came in."""
    if np.ma.is_masked(returned):
        raise TorusError("f returned masked values: fill them")
    try:
        values = np.asarray(returned)
        if values.dtype.kind not in "biufcO" or returned is None:
            raise TypeError
        precision = float(np.finfo(values.dtype).eps) / 2 if values.dtype.kind in "fc" else 0.0
        is_complex = values.dtype.kind == "c" or (
            values.dtype == object and any(map(np.iscomplexobj, values.flat))
        )
        values = values.astype(np.complex128 if is_complex else np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        shown = " ".join(repr(returned).split())
        raise TorusError(f"f must return an array of numbers, not {shown:.60}") from None
    if values.shape[:1] != (rows,):
        raise TorusError(
            f"f got x of the shape ({rows}, {dimension}) and must return the shape ({rows}, ...), not "
            f"{values.shape}: each row is a point, so the first coordinate is x[:, 0]"
        )
    return values, precision
