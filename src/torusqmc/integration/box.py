"""The box between the limits of an integral, and the map of shifted points into it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from torusqmc.errors import TorusError
from torusqmc.heuristics.arrays import Floats


@dataclass(frozen=True)
class Box:
    """A width is negative where b < a."""

    start: Floats
    widths: Floats

    @classmethod
    def between(cls, a: ArrayLike, b: ArrayLike) -> "Box":
        """Read the limits. A number stands for every coordinate."""
        start, end = _limits("a", a), _limits("b", b)
        if start.ndim and end.ndim and len(start) != len(end):
            raise TorusError(f"a and b must have the same length, not {len(start)} and {len(end)}")
        start, end = np.broadcast_arrays(np.atleast_1d(start), end)
        with np.errstate(over="ignore"):
            widths = end - start
        if not np.isfinite(widths).all():
            raise TorusError("b − a is past the range of a float")
        return cls(start, widths)

    @property
    def dimension(self) -> int:
        return len(self.start)

    def placed(self, points: Floats, shifts: Floats, *, periodic: bool) -> Floats:
        """Return each shifted copy of the points, one after another, in an array of shape (m, d).

        Both arguments have a row for each axis. So has the result in memory, where NumPy is fastest on it.
        """
        x = points[:, None, :] + (shifts - 1)[:, :, None]  # in [−1, 1)
        x = x.reshape(self.dimension, -1)
        if periodic:
            x += x < 0
        else:  # 2·||x| − 1/2| is the tent map of x + 1/2, which is as uniform
            np.abs(x, out=x)
            x -= 0.5
            np.abs(x, out=x)
            x += x
        if (self.widths != 1).any():
            x *= self.widths[:, None]
        if self.start.any():
            x += self.start[:, None]
        return x.T

    def times_volume(self, mean: NDArray[Any]) -> NDArray[Any]:
        """Multiply by the signed volume, which alone may be past the range of a float."""
        if np.iscomplexobj(mean):
            return self.times_volume(mean.real) + 1j * self.times_volume(mean.imag)
        fractions, exponents = np.frexp(self.widths)
        fraction, exponent = math.frexp(fractions.prod())
        return np.asarray(np.ldexp(mean * fraction, exponent + int(exponents.sum())))


def _limits(name: str, given: ArrayLike) -> Floats:
    try:
        limits = np.asarray(given)
        if limits.dtype.kind not in "biufO" or None in limits.flat:
            raise TypeError
        limits = limits.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise TorusError(f"{name} must be a real number or a list of them, not {given!r:.60}") from None
    if limits.ndim > 1 or not limits.size:
        raise TorusError(f"{name} must have one limit for each coordinate, not the shape {limits.shape}")
    if np.isnan(limits).any():
        raise TorusError(f"{name} has a limit that is NaN")
    if np.isinf(limits).any():
        raise TorusError(
            f"{name} has an infinite limit: substitute a variable with finite limits, "
            "as x = scipy.stats.norm.ppf(u) does for a normal density"
        )
    return limits
