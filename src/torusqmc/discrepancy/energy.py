"""The energy and the error of a set where no bound on its cell is needed."""

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.inputs import Integers
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.pairs import exact_squared_error
from torusqmc.discrepancy.plane import plane_means
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness


def exact_energy(witness: Witness, gamma: mpq) -> mpq:
    """Return the energy of a witness's points at any γ, in N log N."""
    in_x, in_y, product = map(mpq, plane_means(_numerators(witness), int(witness.denominator)))
    return (witness.n**2 * (in_x + in_y) - mpq(1, 6)) / gamma + witness.n**2 * product


def exact_square(witness: Witness, space: Space) -> mpq:
    """Return wce² of a witness's points in any space of their dimension."""
    if generators := witness.generators():
        return mpq(Lattice(witness.n, tuple(generators)).exact_squared_error(space))
    return mpq(exact_squared_error(_numerators(witness), int(witness.denominator), space))


def _numerators(witness: Witness) -> Integers:
    one = int(witness.denominator)
    return np.array([[int(value) % one for value in axis] for axis in witness.axes], dtype=object).T
