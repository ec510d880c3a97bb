"""The linear programme that proposes the floor's spline.

Its variables F are the spline's cosine coefficients, and its constraints are A F Aᵀ ≤ K and F ≥ 0.
A Mehrotra predictor-corrector method solves it, because it can form the normal matrix from that
Kronecker structure; docs/reference/performance.md compares it with HiGHS.
"""

import logging
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from torusqmc.floors.spline import controls

Floats = NDArray[np.float64]
_log = logging.getLogger(__name__)
_MAX_ITERATIONS = 100
_STEP_FRACTION = 0.9
_CORRECTORS = 4
_SHIFT = 0.01  # added to K and to F[0, 0], which makes that free variable positive like the others
_SCALE = {1: 1, 2: 512}  # brings K at each smoothness to the size that the starting point suits


class _Point(NamedTuple):
    """Primal variables, each followed by its dual. A step has the same shape."""

    spectrum: Floats
    spectrum_dual: Floats
    slack: Floats
    slack_dual: Floats

    def gap(self) -> float:
        return sum(float(product.sum()) for product in self.products())

    def reach(self, step: "_Point") -> tuple[float, float]:
        """Return how much of a primal and of a dual step, up to all of it, keeps the variables positive."""
        shrink = [float(np.max(-change / value)) for value, change in zip(self, step, strict=True)]
        return 1 / max(1.0, *shrink[0::2]), 1 / max(1.0, *shrink[1::2])

    def moved(self, step: "_Point", primal: float, dual: float) -> "_Point":
        lengths = (primal, dual, primal, dual)
        return _Point(*(v + length * change for v, change, length in zip(self, step, lengths, strict=True)))

    def products(self) -> tuple[Floats, Floats]:
        return self.spectrum * self.spectrum_dual, self.slack * self.slack_dual


class _Products(NamedTuple):
    """The products of two columns a ≤ c of A, as `of_rows` @ `of_cosines`.

    A row of A mixes four neighbouring spline coefficients, so the inner dimension is only about 4N.
    """

    of_rows: Floats
    of_cosines: Floats

    @classmethod
    def of(cls, rows: Floats, cosines: Floats) -> "_Products":
        i, j = np.nonzero(np.triu(rows.T @ rows))
        a, c = np.triu_indices(len(cosines))
        both_ways = cosines[i][:, a] * cosines[j][:, c] + cosines[j][:, a] * cosines[i][:, c]
        return cls(rows[:, i] * rows[:, j] / (1 + (i == j)), both_ways)


def constraint_rows(n: int, nu: mpq, cuts: Sequence[mpq], smoothness: int = 1) -> tuple[Floats, Floats]:
    """Return the matrix from spline to Bernstein coefficients on one axis, and those of K on both."""
    # K − p is smooth across pieces, so the coefficient at a piece's end follows from its neighbours.
    axis = [control for control in controls(n, cuts, smoothness) if not control.at_piece_end]
    rows = np.zeros((len(axis), n + 1))
    for row, control in zip(rows, axis, strict=True):
        np.add.at(row, list(control.indices), [float(weight) for weight in control.weights])
    kernel = np.array([float(control.kernel) for control in axis])
    return rows, float(nu) * np.add.outer(kernel, kernel) + np.outer(kernel, kernel)


def propose_floor(n: int, nu: mpq, cuts: Sequence[mpq], tolerance: float, smoothness: int = 1) -> Floats:
    """Return spline coefficients whose bound is within about `tolerance` of the best."""
    rows, ceiling = constraint_rows(n, nu, cuts, smoothness)
    cosines = np.cos(np.pi * (np.outer(range(n + 1), range(n + 1)) % (2 * n)) / n)
    origin = next(controls(n, (), smoothness))
    at_origin = np.array(origin.weights, float) @ cosines[list(origin.indices)]
    cost = n * np.outer(at_origin, at_origin)
    cost[0, 0] -= n * n
    scale = _SCALE[smoothness]
    spectrum = _solve(rows @ cosines, _Products.of(rows, cosines), ceiling * scale + _SHIFT, cost, tolerance)
    spectrum[0, 0] -= _SHIFT
    return cosines @ spectrum @ cosines / scale


def _solve(basis: Floats, products: _Products, ceiling: Floats, cost: Floats, tolerance: float) -> Floats:
    n = len(cost) - 1
    point = _Point(
        spectrum=np.full(cost.shape, 1e-3 / cost.size),
        spectrum_dual=np.full(cost.shape, float(n)),
        slack=np.full(ceiling.shape, 1e-3),
        slack_dual=np.full(ceiling.shape, n * n / ceiling.size),
    )
    point.spectrum[0, 0] = _SHIFT
    normal = np.zeros(((n + 1) * (n + 2) // 2,) * 2)
    for step in range(_MAX_ITERATIONS):
        if point.gap() < tolerance:
            break
        _log.info("step %d, with the gap at %.0e on its way to %.0e", step + 1, point.gap(), tolerance)
        try:
            point = _iterate(point, basis, products, ceiling, cost, normal)
        except LinAlgError:  # rounding has the last word near a degenerate optimum
            break
    return point.spectrum


def _iterate(
    point: _Point, basis: Floats, products: _Products, ceiling: Floats, cost: Floats, normal: Floats
) -> _Point:
    spectrum, spectrum_dual, slack, slack_dual = point
    primal_residual = ceiling - basis @ spectrum @ basis.T - slack
    dual_residual = cost + basis.T @ slack_dual @ basis - spectrum_dual
    upper = np.triu_indices(len(cost))
    _fill_normal_matrix(normal, products, slack_dual / slack, len(cost) - 1)
    normal[np.diag_indices_from(normal)] += (spectrum_dual / spectrum * (1 + np.eye(len(cost))))[upper]
    factor = cho_factor(normal.T, lower=True, overwrite_a=True, check_finite=False)

    def direction(for_spectrum: Floats, for_slack: Floats) -> _Point:
        pull = (for_slack - slack_dual * primal_residual) / slack
        right = for_spectrum / spectrum - dual_residual - basis.T @ pull @ basis
        half = np.zeros_like(cost)
        half[upper] = cho_solve(factor, (right + right.T)[upper] / 2, check_finite=False)
        d_spectrum = half + half.T
        d_slack = primal_residual - basis @ d_spectrum @ basis.T
        d_slack = (d_slack + d_slack.T) / 2
        return _Point(
            d_spectrum,
            (for_spectrum - spectrum_dual * d_spectrum) / spectrum,
            d_slack,
            (for_slack - slack_dual * d_slack) / slack,
        )

    affine = direction(*(-product for product in point.products()))
    predicted = point.moved(affine, *point.reach(affine)).gap() / point.gap()
    centre = predicted**3 * point.gap() / (cost.size + slack.size)
    targets = [centre - now - later for now, later in zip(point.products(), affine.products(), strict=True)]
    step = direction(*targets)
    # Gondzio's correctors pull the outliers of a longer step back to the centre, with no new factorisation.
    for _ in range(_CORRECTORS):
        trial = point.moved(step, *(min(1.0, 1.2 * length + 0.1) for length in point.reach(step)))
        pulls = [np.maximum(p.clip(centre / 10, centre * 10) - p, -centre * 10) for p in trial.products()]
        targets = [target + pull for target, pull in zip(targets, pulls, strict=True)]
        corrected = direction(*targets)
        if sum(point.reach(corrected)) < 1.01 * sum(point.reach(step)):
            break
        step = corrected
    return point.moved(step, *(_STEP_FRACTION * length for length in point.reach(step)))


def _fill_normal_matrix(normal: Floats, products: _Products, weights: Floats, n: int) -> None:
    """Fill the upper triangle, for the variables (a, b) with a ≤ b, one block of rows for each a."""
    weighted = products.of_cosines.T @ (products.of_rows.T @ weights @ products.of_rows)
    start = 0
    for size in range(n + 1, 0, -1):
        c, d = np.triu_indices(size)
        pair = np.zeros((size, size), dtype=np.intp)
        pair[c, d] = pair[d, c] = np.arange(len(c))
        block = weighted[start : start + size] @ products.of_cosines[:, start:]  # at (a, c) and (b, d)
        for b in range(size):
            crossed = block[:, pair[b]]
            normal[start + b, start:] = (crossed + crossed.T)[c, d]
        start += size
