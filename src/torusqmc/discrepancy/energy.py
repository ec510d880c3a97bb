"""The energy and the error of a set where no bound on its cell is needed."""

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.inputs import Numerators
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.pairs import exact_squared_error
from torusqmc.discrepancy.plane import plane_means
from torusqmc.discrepancy.whole import holding
from torusqmc.errors import TorusError
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness


def exact_energy(witness: Witness, gamma: mpq) -> mpq:
    """Return the energy of a witness's points at any γ, in N log N."""
    in_x, in_y, product = map(mpq, plane_means(_numerators(witness, wrap=True), int(witness.denominator)))
    return (witness.n**2 * (in_x + in_y) - mpq(1, 6)) / gamma + witness.n**2 * product


def exact_square(witness: Witness, space: Space) -> mpq:
    """Return wce² of the points of a witness or a design, in any space of their dimension."""
    if space.is_torus and (generators := witness.generators()):
        return mpq(Lattice(witness.n, tuple(generators)).exact_squared_error(space))
    numerators = _numerators(witness, wrap=space.is_periodic)
    return mpq(exact_squared_error(numerators, int(witness.denominator), space))


def _numerators(witness: Witness, *, wrap: bool) -> Numerators:
    one = int(witness.denominator)
    axes = [list(map(int, axis)) for axis in witness.axes]
    if min(map(min, axes)) < 0 or max(map(max, axes)) > one:
        if not wrap:
            raise TorusError("the design has a coordinate outside [0, 1]")
        axes = [[value % one for value in axis] for axis in axes]
    numerators: Numerators = np.array(axes, dtype=holding(one)).T
    return numerators
