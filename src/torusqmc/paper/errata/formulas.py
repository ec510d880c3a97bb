"""The paper's formulas as it prints them, errors included, in rational arithmetic."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, combinations

from gmpy2 import mpq, sign

from torusqmc.model.symmetry import format_permutation

Vector = Sequence[mpq]
Checks = Iterator[tuple[bool, str]]  # an example's statements, each with whether it holds


def k(t: mpq) -> mpq:
    """Return the kernel k(|t|), for |t| ≤ 1."""
    return (t * t - abs(t) + mpq(1, 6)) / 2


def over(denominator: int, *numerators: int) -> list[mpq]:
    """Return a vector of fractions."""
    return [mpq(numerator, denominator) for numerator in numerators]


def show(vector: Iterable[object]) -> str:
    """Return a vector as text."""
    return f"({', '.join(map(str, vector))})"


def name(permutation: Sequence[int]) -> str:
    """Return a permutation as the paper writes it."""
    return f"({format_permutation(permutation)})"


def objective(x: Vector, y: Vector, gamma: int) -> mpq:
    """Return F_γ."""
    pairs = ((k(x[i] - x[j]), k(y[i] - y[j])) for i, j in combinations(range(len(x)), 2))
    return sum((kx + ky + gamma * kx * ky for kx, ky in pairs), mpq(0))


def squared_wce(x: Vector, y: Vector, gamma: int) -> mpq:
    """Return wce², by the double sum over the kernel in Section 2.2."""
    n = len(x)
    terms = ((1 + gamma * k(x[i] - x[j])) * (1 + gamma * k(y[i] - y[j])) for i in range(n) for j in range(n))
    return sum(terms, mpq(0)) / n**2 - 1


def gradient(moving: Vector, fixed: Vector, gamma: int) -> list[mpq]:
    """Return Proposition 3's derivatives of F_γ along one axis, for the points 1 … N−1."""
    return [
        sum(
            (1 + gamma * k(fixed[j] - fixed[i]))
            * (moving[j] - moving[i] - mpq(sign(moving[j] - moving[i]), 2))
            for i in range(len(moving))
        )
        for j in range(1, len(moving))
    ]


def gaps(axis: Vector, order: Sequence[int]) -> list[mpq]:
    """Return the constraints v or w of the domain whose points rise in this order."""
    return [axis[order[i]] - axis[order[i - 1]] for i in range(1, len(order))]


def printed_multipliers(derivatives: Vector, order: Sequence[int]) -> list[mpq]:
    """Return P⁻¹B⁻¹∇, where (Pμ)ᵢ is μ at σ(i). Theorem 1 and Algorithm 2 print this."""
    by_index = dict(zip(order[1:], _tail_sums(derivatives), strict=True))
    return [by_index[i] for i in range(1, len(order))]


def corrected_multipliers(derivatives: Vector, order: Sequence[int]) -> list[mpq]:
    """Return B⁻¹P∇."""
    return _tail_sums([derivatives[point - 1] for point in order[1:]])


def _tail_sums(vector: Vector) -> list[mpq]:
    return list(accumulate(reversed(vector)))[::-1]
