"""Errors and gaps in the analysis: the norm, convexity and local minima."""

from collections.abc import Callable
from itertools import product

from gmpy2 import mpq

from torusqmc.paper.errata.formulas import Checks, k, objective, over

HALF = mpq(1, 2)


def norm() -> Checks:
    """The printed norm needs 1/γ in place of γ to match the kernel."""
    gamma = 6
    value = 1 + gamma * k(mpq(0))
    mean, variation = _integral(lambda t: 1 + gamma * k(t)), _integral(lambda t: (gamma * (t - HALF)) ** 2)
    printed, corrected = mean**2 + gamma * variation, mean**2 + variation / gamma
    yield printed != value, f"at γ = 6, f = K(·, 0) has f(0) = {value}, but the printed (f, f) is {printed}"
    yield corrected == value, f"with the weight 1/γ, (f, f) = {corrected}"


def convexity() -> Checks:
    """A pair's term is strictly convex at γ = 6 too."""
    nodes = over(2, 0, 1, 2)  # three nodes a variable decide an identity of degree 2 in each

    def determinant(s: mpq, t: mpq) -> mpq:
        return (1 + 6 * k(s)) * (1 + 6 * k(t)) - 36 * (s - HALF) ** 2 * (t - HALF) ** 2

    def positive_form(s: mpq, t: mpq) -> mpq:
        return 3 * s * (1 - s) * (1 + 6 * k(t)) + 18 * (s - HALF) ** 2 * t * (1 - t)

    yield all(1 + 6 * k(t) == 3 * (t - HALF) ** 2 + mpq(3, 4) for t in nodes), "1 + 6k(t) = 3(t − 1/2)² + 3/4"
    yield (
        all(determinant(s, t) == positive_form(s, t) for s, t in product(nodes, repeat=2)),
        "det H/36 = 3s(1 − s)(1 + 6k(t)) + 18(s − 1/2)² t(1 − t), which is zero only at the four corners",
    )
    yield determinant(HALF, HALF) > 0, f"at s = t = 1/2, det H = {36 * determinant(HALF, HALF)}, not 0"


def local_minimum() -> Checks:
    """For a large γ a lattice is not a local minimum."""
    lattice, gamma = over(2, 0, 1), 25
    steps = over(4, -1, 0, 1)
    changes = [
        objective([mpq(0), HALF + h], lattice, gamma) - objective(lattice, lattice, gamma) for h in steps
    ]
    factor = changes[-1] / steps[-1] ** 2
    yield (  # F is quadratic in x₁, so three steps decide
        factor < 0 and changes == [factor * h * h for h in steps],
        f"at N = 2 and γ = {gamma}, moving the point (1/2, 1/2) by (h, 0) changes F by {factor}·h²",
    )


def _integral(quadratic: Callable[[mpq], mpq]) -> mpq:
    """Integrate over [0, 1] by Simpson's rule, which is exact for quadratics."""
    return (quadratic(mpq(0)) + 4 * quadratic(HALF) + quadratic(mpq(1))) / 6
