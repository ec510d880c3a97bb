"""The energy and the error of a set where no bound on its cell is needed."""

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.pairs import exact_squared_error
from torusqmc.discrepancy.plane import axis_mean, product_mean
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness


def exact_energy(witness: Witness, gamma: mpq) -> mpq:
    """Return the energy of a witness's points at any γ, in N log N."""
    n, one = len(witness.x), witness.denominator
    points = np.array([witness.x, witness.y], dtype=object).T
    axes = axis_mean(points[:, 0], one) + axis_mean(points[:, 1], one)
    return (n * n * mpq(axes) - mpq(1, 6)) / gamma + n * n * mpq(product_mean(points, one, axes))


def exact_square(witness: Witness, space: Space) -> mpq:
    """Return wce² of a witness's points in any space of their dimension."""
    if generators := witness.generators():
        return mpq(Lattice(witness.n, tuple(generators)).exact_squared_error(space))
    numerators = np.array([[int(value) for value in axis] for axis in witness.axes], dtype=object).T
    return mpq(exact_squared_error(numerators, int(witness.denominator), space))
