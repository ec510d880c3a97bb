"""Lemma 15, parts 3 and 4: a cell's least energy for large μ, from the gradient at its grid set."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...formats.shapes import Permutation
from ..walk.grid_sums import q_table, slope_table

THIRD = Fraction(1, 3)


@dataclass(frozen=True)
class GridSet:
    """The grid energy L of a cell, and the gradient g of E₂ at its grid set."""

    n: int
    energy: Fraction
    g_squared: Fraction  # |g|²
    g_greatest: Fraction  # the greatest size of an entry


def grid_set_of(sigma: Permutation) -> GridSet:
    """Return L = (S + N²)/144N⁴ of Lemma 2, and g = (G, G′)/12N³ of Lemma 8."""
    n = len(sigma)
    by_value = np.ix_(sigma, sigma)
    q = q_table(n)
    slope = slope_table(n)
    grid_sum = int((q * q[by_value]).sum())
    g = (slope * q[by_value]).sum(axis=1).tolist() + (slope[by_value] * q).sum(axis=1).tolist()
    return GridSet(
        n=n,
        energy=Fraction(grid_sum + n * n, 144 * n**4),
        g_squared=Fraction(sum(entry * entry for entry in g), 144 * n**6),
        g_greatest=Fraction(max(map(abs, g)), 12 * n**3),
    )


def stays_above(other: GridSet, best: GridSet, mu: Fraction) -> bool:
    """Lemma 15.4: say whether the other cell's least energy is above the best one's, at μ and beyond.

    The caller has checked that μ > 1/3, and that no entry of the best cell's g exceeds μ + 1/3 in size.
    """
    f_minus = other.energy - other.g_squared / (4 * other.n * (mu - THIRD))
    f_plus = best.energy - best.g_squared / (4 * best.n * (mu + THIRD))
    return other.energy >= best.energy and f_minus > f_plus
