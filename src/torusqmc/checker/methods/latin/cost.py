"""Lemma 28: the cost of a set of levels and of a design, from the definitions. All integers are unbounded."""

from collections.abc import Collection

from ...formats.shapes import Permutation


def set_cost(levels: Collection[int], n: int) -> int:
    """Return g(S), the sum of the squares of eₖ = N·cₖ − jk."""
    cost = 0
    under = 0  # cₖ
    for k in range(n + 1):
        cost += (n * under - len(levels) * k) ** 2
        if k in levels:
            under += 1
    return cost


def design_cost(sigma: Permutation) -> int:
    """Return F(σ), the sum of the costs of its first j levels."""
    n = len(sigma)
    return sum(set_cost(set(sigma[:j]), n) for j in range(n + 1))
