"""A Mehrotra predictor-corrector method for a linear programme that can form its own normal matrix.

docs/reference/performance.md compares it with HiGHS, which cannot use that structure.
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import LinAlgError, cho_factor, cho_solve

Floats = NDArray[np.float64]
_log = logging.getLogger(__name__)
_MAX_STEPS = 300
_STEP_FRACTION = 0.9
_CORRECTORS = 12
_LIFTS = (0, 1e-14, 1e-12)


class Programme(Protocol):
    """Maximise `gain`·x subject to Ax ≤ `limits`."""

    gain: Floats
    limits: Floats

    def apply(self, x: Floats) -> Floats:
        """Return Ax."""

    def adjoint(self, y: Floats) -> Floats:
        """Return Aᵀy."""

    def fill_normal(self, normal: Floats, weights: Floats) -> None:
        """Write the upper triangle of AᵀWA, where W has the weights on its diagonal."""


class Point(NamedTuple):
    """The unknowns, and each constraint's slack and multiplier. A step has the same shape."""

    x: Floats
    slack: Floats
    dual: Floats

    def gap(self) -> float:
        return float(self.slack @ self.dual)

    def reach(self, step: "Point") -> tuple[float, float]:
        """Return how much of a primal and of a dual step, up to all of it, keeps the point interior."""
        primal, dual = np.min(step.slack / self.slack), np.min(step.dual / self.dual)
        return 1 / max(1.0, -float(primal)), 1 / max(1.0, -float(dual))

    def moved(self, step: "Point", primal: float, dual: float) -> "Point":
        return Point(self.x + primal * step.x, self.slack + primal * step.slack, self.dual + dual * step.dual)


def solve(programme: Programme, point: Point, tolerance: float, reached: Callable[[Point], None]) -> Floats:
    """Go on from a point until the duality gap is under the tolerance. `reached` gets each new point."""
    normal = np.zeros((len(point.x),) * 2)
    for step in range(_MAX_STEPS):
        if point.gap() < tolerance:
            break
        _log.info("step %d, with the gap at %.0e on its way to %.0e", step + 1, point.gap(), tolerance)
        solved = _factorised(programme, normal, point.dual / point.slack)
        if solved is None:
            break
        point = _next_point(programme, point, solved)
        reached(point)
    return point.x


def _factorised(programme: Programme, normal: Floats, weights: Floats) -> Callable[[Floats], Floats] | None:
    """Return a solver for the normal equations. Near a degenerate optimum their diagonal needs a lift."""
    for lift in _LIFTS:
        programme.fill_normal(normal, weights)
        normal[np.diag_indices_from(normal)] *= 1 + lift
        with suppress(LinAlgError):
            factor = cho_factor(normal.T, lower=True, overwrite_a=True, check_finite=False)
            return partial(cho_solve, factor, check_finite=False)
    return None


def _next_point(programme: Programme, point: Point, solved: Callable[[Floats], Floats]) -> Point:
    x, slack, dual = point
    primal_residual = programme.limits - programme.apply(x) - slack
    dual_residual = programme.gain - programme.adjoint(dual)

    def direction(change: Floats) -> Point:
        """Return Newton's step to a feasible point whose products of slack and multiplier change by this."""
        d_x = solved(dual_residual - programme.adjoint((change - dual * primal_residual) / slack))
        d_slack = primal_residual - programme.apply(d_x)
        return Point(d_x, d_slack, (change - dual * d_slack) / slack)

    affine = direction(-slack * dual)
    predicted = point.moved(affine, *point.reach(affine)).gap() / point.gap()
    centre = predicted**3 * point.gap() / len(slack)
    change = centre - slack * dual - affine.slack * affine.dual
    step = direction(change)
    # Gondzio's correctors pull the outliers of a longer step back to the centre, with no new factorisation.
    for _ in range(_CORRECTORS):
        trial = point.moved(step, *(min(1.0, 1.2 * length + 0.1) for length in point.reach(step)))
        products = trial.slack * trial.dual
        change = change + np.maximum(products.clip(centre / 10, centre * 10) - products, -centre * 10)
        corrected = direction(change)
        if sum(point.reach(corrected)) < 1.01 * sum(point.reach(step)):
            break
        step = corrected
    return point.moved(step, *(_STEP_FRACTION * length for length in point.reach(step)))
