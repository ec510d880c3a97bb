"""Lemma 12: a witness's exact energy, and a bound on its cell that needs no convexity, for γ > 6."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ...checks.norm import laplacian_of, norm_bound
from ...checks.tangent import CellBound
from ...formats.witness import Witness

SQUARINGS = 6


def laplacian_bound(witness: Witness, gamma: Fraction) -> CellBound:
    """Return Ẽ at the witness, and β and m of Lemma 12. The arrays hold unbounded integers."""
    n = len(witness.sigma)
    d = witness.denominator
    x, y = witness.axes
    c = 1 / gamma - Fraction(1, 24)
    p = pair_slopes(x, range(n), d)  # times 2D
    q = pair_slopes(y, witness.sigma, d)
    products = p * q  # λ, times 4D²
    u = displacements(x, range(n), d)  # times N²D
    v = displacements(y, witness.sigma, d)

    spread = Fraction(u @ u + v @ v, n**3 * d**2)
    energy = c * spread + Fraction((products * products).sum(), 64 * d**4) + energy_constant(n)

    m = c - Fraction(norm_bound(laplacian_of(products), SQUARINGS), 8 * n * d**2)
    if m <= 0:
        return CellBound(witness.sigma, energy, bound=Fraction(0), convexity=m)

    # The derivative in xᵢ is 2cN·uᵢ + Σⱼ λᵢⱼqᵢⱼ. Here it is times `unit`.
    unit = 8 * n * d**3 * c.denominator
    g_x = 16 * d**2 * c.numerator * u + n * c.denominator * (products * q).sum(axis=1)
    g_y = 16 * d**2 * c.numerator * v + n * c.denominator * (products * p).sum(axis=1)
    g_squared = Fraction(g_x @ g_x + g_y @ g_y, unit**2)
    return CellBound(witness.sigma, energy, bound=energy - g_squared / (4 * n * m), convexity=m)


def energy_constant(n: int) -> Fraction:
    """Return the constant term of the polynomial P of Lemma 12."""
    return Fraction(n, 64) - Fraction(n * n, 576) - Fraction(1, 144)


def pair_slopes(axis: Sequence[int], ranks: Sequence[int], d: int) -> np.ndarray:
    """Return 2D·pᵢⱼ of Lemma 12, which is 0 for i = j. The signs come from the ranks."""
    doubled = 2 * np.array(axis, dtype=object)
    signs = np.sign(np.subtract.outer(ranks, ranks)).astype(object)
    return np.subtract.outer(doubled, doubled) - d * signs


def displacements(axis: Sequence[int], ranks: Sequence[int], d: int) -> np.ndarray:
    """Return N²D·u of Lemma 1: how far each coordinate is from the grid, less the mean of that."""
    n = len(axis)
    from_grid = n * np.array(axis, dtype=object) - d * np.array(ranks, dtype=object)
    return n * from_grid - from_grid.sum()
