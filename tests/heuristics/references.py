"""The plain definitions, the samples and the published records that the heuristics' tests share."""

from fractions import Fraction
from itertools import product

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.heuristics.polish.projected import Placed

DIAPHONY = mpq(4 * np.pi**2)
TINY, HUGE = Fraction(1, 10**60), Fraction(10**60)
PLENTY = 10**9
# MinMax Arena's torus quadrature problem, github.com/lshhhhhhh/minmaxarena.com (CC BY 4.0): d = 3, γ = 12.
RECORDS = {
    8: 0.70303062448,
    12: 0.523446291565,
    16: 0.426281556536,
    21: 0.348313372641,
    27: 0.284571841034,
    32: 0.252251656151,
}


def shuffled(n):
    return np.random.default_rng(n).permutation(n).astype(np.int32)


def scattered(n):
    return Placed.at(np.random.default_rng(n).random((2, n)))


def plain_energy(coordinates, mu):
    """Take floats, or fractions in an array of objects."""
    gaps = (coordinates[:, :, None] - coordinates[:, None, :]) % 1
    in_x, in_y = (6 * gaps * gaps - 6 * gaps + 1) / 12
    return mu * (6 * (in_x.sum() + in_y.sum()) - 1) / 6 + (in_x * in_y).sum()


def assert_no_coordinate_can_gain(points, mu):
    energy = plain_energy(points, mu)
    for nudge in 1e-6 * np.eye(points.size).reshape(-1, *points.shape):
        assert min(plain_energy(points + nudge, mu), plain_energy(points - nudge, mu)) > energy - 1e-12


def least_lattice_square(n, space):
    vectors = product([1], *[range(n // 2 + 1)] * (space.dimension - 1))
    return min(Lattice(n, vector).exact_squared_error(space) for vector in vectors)
