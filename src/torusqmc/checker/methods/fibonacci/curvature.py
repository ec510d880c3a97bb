"""The `curvature` check (Lemmas 25.1 and 27): in its own cell, a lattice has no competitor but itself."""

from fractions import Fraction

import numpy as np

from ...checks.norm import laplacian_of, norm_bound
from ...checks.spline import as_integers
from ...formats.kernel import kernel_at
from ...formats.witness import lattice_ranks
from ...refusal import need
from .lattice import Lattice

SQUARINGS = 16


def check_plane_curvature(lattice: Lattice) -> None:
    """`curvature` (Lemma 27): Lemma 12 holds at the lattice with a positive m."""
    m = plane_modulus(lattice.n, lattice.generator, lattice.mu)
    need(m > 0, "the lattice is not proved to be the only minimiser in its cell", "curvature")


def plane_modulus(n: int, generator: int, mu: Fraction) -> Fraction:
    """Return m of Lemma 27."""
    ranks = lattice_ranks(n, generator)
    products = [(2 * h - n) * (2 * ranks[h] - n) for h in range(1, n)]  # λ times 4N²
    row_sum = Fraction(abs(sum(products)) + sum(abs(product) for product in products), 4 * n * n)
    return mu - Fraction(1, 24) - row_sum / (2 * n)


def check_smooth_curvature(lattice: Lattice, radius: Fraction) -> None:
    """`curvature` (Lemma 25): the second-order term outweighs what the third derivative can take from it."""
    remainder = lattice.n * radius * (lattice.mu + Fraction(1, 180)) / 6
    m = least_curvature(hessian_form(lattice.n, lattice.generator, lattice.mu))
    need(m > remainder, "the lattice is not proved to be the only minimiser within the radius", "curvature")


def hessian_form(n: int, generator: int, mu: Fraction) -> np.ndarray:
    """Return H of Lemma 25, so that eᵀHe is the energy's second-order term at the lattice."""
    grid = [Fraction(a, n) for a in range(n)]
    value = np.array([mu + kernel_at(2, t) for t in grid])
    first = np.array([-t * (1 - t) * (1 - 2 * t) / 12 for t in grid])
    second = np.array([-kernel_at(1, t) for t in grid])

    s = np.subtract.outer(range(n), range(n)) % n  # both times N
    t = generator * s % n
    mixed = laplacian_of(first[s] * first[t])
    return np.block(
        [[laplacian_of(second[s] * value[t]), mixed], [mixed, laplacian_of(second[t] * value[s])]]
    )


def least_curvature(form: np.ndarray) -> Fraction:
    """Return m of Lemma 25: eᵀHe ≥ m|e|² for every e with mean zero on each axis."""
    n = len(form) // 2
    matrix, d = as_integers(form.tolist())  # A and D
    row_sum = abs(matrix).sum(axis=1).max()  # R
    centre = laplacian_of(np.ones((n, n), dtype=object))  # N·I − 11ᵀ
    zero = np.zeros((n, n), dtype=object)
    both_axes = np.block([[centre, zero], [zero, centre]])  # J
    return Fraction(n * row_sum - norm_bound(row_sum * both_axes - n * matrix, SQUARINGS), n * d)
