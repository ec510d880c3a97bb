"""The `pairs` check (Lemma 24): every competitor of a lattice lies in its class."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import numpy as np

from ...checks.floor import gap_of
from ...checks.spline import Gap, as_integers, piece_rows, unfold
from ...formats.floor import Floor
from ...formats.shapes import Permutation, spell
from ...formats.witness import lattice_ranks
from ...refusal import checking, need

MAX_PREFIXES = 100_000


def check_pairs(floor: Floor, generator: int, radius: Fraction, excess: Fraction) -> None:
    """`pairs` (Lemma 24): only the lattice's images have pairs that cost at most Δ, which is `excess`."""
    n = floor.n
    # Shifts keep a lattice, a reflection negates g, and swapping the axes inverts it.
    inverse = pow(generator, -1, n)
    images = {lattice_ranks(n, g) for g in (generator, -generator, inverse, -inverse)}
    with checking("pairs"):
        costs = pair_costs(gap_of(floor), radius, floor.denominator)
        for sigma in cheap_permutations(costs, math.floor(excess * floor.denominator)):
            need(sigma in images, f"the cell ({spell(sigma)}) is not excluded")


def pair_costs(gap: Gap, radius: Fraction, unit: int) -> np.ndarray:
    """Return ⌊unit·c̲(a, b)⌋ of Lemma 24 for 0 < a, b < N, and 0 where a or b is 0. It needs 2Nρ ≤ 1."""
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
    for a, b in product(range(1, n // 2 + 1), repeat=2):
        least = min(
            (rows_s @ gap.coefficients[around_s, around_t] @ rows_t.T).min()
            for (around_s, rows_s), (around_t, rows_t) in product(pieces(a), pieces(b))
        )
        costs[a, b] = max(0, least) * unit // (row_unit**2 * gap.scale)
    return unfold(costs, range(n), n)


def cheap_permutations(costs: np.ndarray, limit: int) -> Iterator[Permutation]:
    """Yield every σ with σ₀ = 0 whose ordered pairs cost at most the limit. No cost is negative."""
    n = len(costs)
    waiting: list[tuple[Permutation, int]] = [((0,), 0)]
    for _ in range(MAX_PREFIXES):
        prefix, cost = waiting.pop()
        if len(prefix) == n:
            yield prefix
        position_distances = np.arange(len(prefix), 0, -1)
        for b in set(range(n)) - set(prefix):
            value_distances = abs(b - np.array(prefix))
            longer_cost = cost + 2 * costs[position_distances, value_distances].sum()
            if longer_cost <= limit:
                waiting.append(((*prefix, b), longer_cost))
        if not waiting:
            return
    need(not waiting, "the search is past the limit of 100,000 prefixes")
