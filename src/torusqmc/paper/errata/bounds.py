"""Errors in the minimisation and the lower bounds: Theorem 1 and Algorithms 1 and 2."""

from collections.abc import Callable, Sequence
from itertools import accumulate

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.model.symmetry import inverse
from torusqmc.model.witness import Witness
from torusqmc.paper.errata.formulas import (
    Checks,
    Vector,
    corrected_multipliers,
    gaps,
    gradient,
    k,
    name,
    objective,
    over,
    printed_multipliers,
    show,
)
from torusqmc.paper.semicanonical import is_semi_canonical

Multipliers = Callable[[Vector, Sequence[int]], list[mpq]]


def wall() -> Checks:
    """A cell's minimum can lie on its wall."""
    sigma, gamma = (0, 1, 2, 3, 5, 4, 10, 9, 12, 11, 7, 8, 6), mpq(6)
    yield is_semi_canonical(sigma), f"σ = {name(sigma)} is semi-canonical, so the paper visits it"
    for reading, ranks in (("ranks", sigma), ("a sorting order", inverse(sigma))):
        gain, slack = wall_margin(next(minimize_cells([ranks], gamma)).witness, gamma)
        yield (
            gain > slack,
            f"with σ read as {reading}, at γ = 6, λ²/2M = {float(gain):.2g} exceeds "
            f"E − β = {float(slack):.2g}, so the cell holds no stationary point",
        )


def wall_margin(witness: Witness, gamma: mpq) -> tuple[mpq, mpq]:
    """Return λ²/2M and E − β. If the first is larger, the minimum is on a wall (docs/theory/errata.md)."""
    n, found = len(witness.permutation), evaluate(witness, gamma)
    curvature = n * (n - 1) * (1 / gamma + mpq(1, 12))
    largest = mpq(0)
    for by_rank in (found.gradient_x, [found.gradient_y[i] for i in inverse(witness.permutation)]):
        sums = [0, *accumulate(reversed(by_rank[1:]))]
        largest = max(largest, mpq(max(sums) - min(sums), found.gradient_scale))
    return min(largest, curvature) ** 2 / (2 * curvature), found.energy - found.bound


def theorem_1() -> Checks:
    """Theorem 1's multipliers for y do not make the Lagrangian stationary."""
    sigma, offset = (0, 1, 3, 2), over(1, 1, 1, 1)
    n = len(sigma)
    choices = [
        ("the statement's σ(N−i)", over(1, *(sigma[n - i] for i in range(1, n))), False),
        ("the proof's P⁻¹B⁻¹∇", printed_multipliers(offset, sigma), False),
        ("the corrected B⁻¹P∇, which is N − i,", corrected_multipliers(offset, sigma), True),
    ]
    for source, mu, stationary in choices:
        units = ([mpq(i == point) for i in range(n)] for point in range(1, n))
        residual = [1 - _dot(mu, gaps(unit, sigma)) for unit in units]
        yield (
            any(residual) != stationary,
            f"σ = {name(sigma)}: {source} gives μ = δ·{show(mu)} and ∇_y L = δ·{show(residual)}",
        )


def algorithm_2() -> Checks:
    """With the printed multipliers, Algorithm 2's β can exceed the minimum."""
    sigma, x, y = (0, 2, 4, 1, 3), over(15, 0, 3, 7, 9, 13), over(15, 0, 13, 11, 14, 12)
    yield (
        min(gaps(x, range(5)) + gaps(y, sigma)) > 0,
        f"x = {show(x)}, y = {show(y)} is inside D_σ, σ = {name(sigma)}",
    )
    attained = objective(over(5, *range(5)), over(5, *inverse(sigma)), 1)
    beta, multipliers = _lagrangian(x, y, sigma, printed_multipliers)
    yield min(multipliers) > 0, "at γ = 1 all printed multipliers are positive, so step 3 passes"
    yield beta > attained, f"β = {float(beta):.6f} exceeds F = {float(attained):.6f} at the lattice in D_σ"
    least = min(_lagrangian(x, y, sigma, corrected_multipliers)[1])
    yield least < 0, f"a corrected multiplier is {float(least):.6f}, so step 3 should have refused the point"


def sign_on_wall() -> Checks:
    """Proposition 3's sgn(yᵢ − yⱼ) gives a wrong derivative on a wall."""
    x, y = over(2, 0, 1), over(2, 0, 0)
    beta, multipliers = _lagrangian(x, y, (0, 1), corrected_multipliers)
    yield not any(multipliers), "at N = 2, γ = 1 and (x₁, y₁) = (1/2, 0) the printed gradient is zero"
    yield (
        beta > objective(x, x, 1),
        f"so λ = μ = 0 gives the bound {beta}, above F(1/2, 1/2) = {objective(x, x, 1)}",
    )
    inward = evaluate(Witness((0, 1), 2, (0, 1), (0, 0)), mpq(1))
    slope = mpq(inward.gradient_y[1], 2 * inward.gradient_scale)
    yield slope < 0, f"with the sign taken from the ranks, ∂F/∂y₁ = {slope}"


def algorithm_1() -> Checks:
    """Algorithm 1's update and stopping rule are misprinted."""
    start, delta = over(2, 0, 1), mpq(1, 100)
    slope, hessian = gradient(start, start, 1)[0], 1 + k(start[1])
    yield slope == 0, "at N = 2 and γ = 1 the start x₁ = y₁ = 1/2 is the minimiser"
    yield slope / hessian != start[1], f"the printed update with δ = 0 moves x₁ to {slope / hessian}"
    moved = start[1] - (slope - delta) / hessian
    reached = gradient([mpq(0), moved], start, 1)[0]
    yield reached == delta, f"x − H⁻¹(∇ − δ) with δ = {delta} gives x₁ = {moved}, where ∂F/∂x₁ = {reached}"
    yield reached > 0, "so the gradient tends to δ, and the printed test ‖∇‖ < ε cannot end the loop if ε < δ"


def _lagrangian(x: Vector, y: Vector, sigma: Sequence[int], rule: Multipliers) -> tuple[mpq, list[mpq]]:
    """Return Algorithm 2's β at γ = 1, and its multipliers."""
    multipliers = rule(gradient(x, y, 1), range(len(x))) + rule(gradient(y, x, 1), sigma)
    return objective(x, y, 1) - _dot(multipliers, gaps(x, range(len(x))) + gaps(y, sigma)), multipliers


def _dot(left: Vector, right: Vector) -> mpq:
    return sum((a * b for a, b in zip(left, right, strict=True)), mpq(0))
