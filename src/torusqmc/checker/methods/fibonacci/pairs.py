"""The `pairs` check (Lemma 26): every competitor of a lattice lies in its class."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, product

import numpy as np

from ...checks.spline import Gap, as_integers, piece_rows, unfold
from ...formats.shapes import Permutation, spell
from ...refusal import checking, need
from .lattice import Lattice

MAX_PREFIXES = 100_000
BUDGET = 2**32  # Δ, in the units of the search


def check_pairs(lattice: Lattice, costs: np.ndarray, denominator: int, budget: Fraction) -> None:
    """`pairs` (Lemma 26): only the lattice's images are cheap.

    `costs` holds f(a, b) times the denominator, for a, b ≤ N/2. None is negative.
    """
    shares = costs * (BUDGET * budget.denominator) // (denominator * budget.numerator)
    table = unfold(np.minimum(shares, BUDGET).astype(np.int64), range(lattice.n), lattice.n)  # F
    images = lattice.images
    with checking("pairs"):
        for sigma in cheap_permutations(table):
            need(sigma in images, f"the cell ({spell(sigma)}) is not excluded")


def gap_near_the_grid(gap: Gap, radius: Fraction) -> tuple[np.ndarray, int]:
    """Return max(0, c̲) of Lemma 24 for 0 < a, b ≤ N/2, as integers and their denominator.

    It needs 2Nρ ≤ 1. No pair has an a or b of 0, and there the integer is 0.
    """
    n = gap.n
    share = 2 * n * radius  # of a knot interval
    before = piece_rows(gap.smoothness, 1 - share, Fraction(1))
    after = piece_rows(gap.smoothness, Fraction(0), share)
    rows, row_unit = as_integers(before + after)
    width = len(before)

    def pieces(a: int) -> list[tuple[slice, np.ndarray]]:
        """Return the coefficients that reach each piece beside a/N, and its rows. c is even about 1/2."""
        left = slice(2 * a - 1, 2 * a - 1 + width), rows[:width]
        right = slice(2 * a, 2 * a + width), rows[width:]
        return [left] if 2 * a == n else [left, right]

    costs = np.zeros((n // 2 + 1, n // 2 + 1), dtype=object)
    for a, b in combinations_with_replacement(range(1, n // 2 + 1), 2):
        least = min(
            (rows_s @ gap.coefficients[around_s, around_t] @ rows_t.T).min()
            for (around_s, rows_s), (around_t, rows_t) in product(pieces(a), pieces(b))
        )
        costs[a, b] = costs[b, a] = max(0, least)  # c is symmetric
    return costs, row_unit**2 * gap.scale


def cheap_permutations(table: np.ndarray) -> Iterator[Permutation]:
    """Yield every cheap prefix of length N, given F by the distance of the positions and that of the values.

    The search goes depth first. So when a value is taken up, `sigma` still holds the values before it.
    """
    n = len(table)
    sigma = np.zeros(n, np.int64)
    waiting = [(0, 0, 0)]  # the position, the value and the ΣF of a cheap prefix that ends there
    count = 1
    while waiting:
        position, value, cost = waiting.pop()
        sigma[position] = value
        if position == n - 1:
            yield tuple(sigma.tolist())
            continue
        children = cheap_children(table, sigma[: position + 1], cost)
        waiting += [(position + 1, *child) for child in children]
        count += len(children)
        need(count <= MAX_PREFIXES, "the search is past the limit of 100,000 prefixes")


def cheap_children(table: np.ndarray, prefix: np.ndarray, cost: int) -> list[tuple[int, int]]:
    """Return each next value that keeps a prefix cheap, with the new ΣF, which is under 2³²·N² ≤ 2⁵².

    No F is negative, so a value is dropped as soon as some of its pairs cost too much. The nearest
    positions drop the most, and come first.
    """
    n = len(table)
    limit = BUDGET * (len(prefix) + 1) // (2 * n)
    values = np.delete(np.arange(n), prefix)
    costs = np.full(len(values), cost, np.int64)
    near = 1
    while near <= len(prefix) and len(values) > 0:
        far = min(4 * near, len(prefix) + 1)
        distances = np.arange(near, far)
        costs += table[distances, abs(values[:, np.newaxis] - prefix[-distances])].sum(axis=1)
        cheap = costs <= limit
        values, costs = values[cheap], costs[cheap]
        near = far
    return list(zip(values.tolist(), costs.tolist(), strict=True))
