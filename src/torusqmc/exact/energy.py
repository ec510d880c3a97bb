"""The energy of a set where no bound on its cell is needed."""

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.plane import axis_mean, product_mean
from torusqmc.exact.cell import Witness


def exact_energy(witness: Witness, gamma: mpq) -> mpq:
    """Return the energy of a witness's points at any γ, in N log N."""
    n, one = len(witness.x), witness.denominator
    points = np.array([witness.x, witness.y], dtype=object).T
    axes = axis_mean(points[:, 0], one) + axis_mean(points[:, 1], one)
    return (n * n * mpq(axes) - mpq(1, 6)) / gamma + n * n * mpq(product_mean(points, one, axes))
