"""Round proposed spline coefficients, and mend them until both conditions of a floor hold exactly.

Any proposal gives a valid floor. A poor one only gives a low bound.
"""

from itertools import permutations

import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from torusqmc.floors.ceiling import kernel_ceiling
from torusqmc.floors.floor import Floor
from torusqmc.floors.spectrum import Integers, least_spectrum
from torusqmc.floors.spline import controls, least_slack


def certify_with_cuts(
    terms: tuple[mpq, ...], smoothness: int, cuts: tuple[mpq, ...], proposal: NDArray[np.float64], one: int
) -> Floor:
    """Return a floor in units of 1/`one` that lies under K by its Bernstein coefficients (Lemma 4 or 18)."""
    coefficients = _with_spectrum_lifted(np.frompyfunc(mpz, 1, 1)(_symmetrised(proposal) * float(one)))
    axes = [list(controls(len(proposal) - 1, cuts, smoothness))] * len(terms)
    # Lowering all of p alike changes the DFT at the origin only.
    lowered = coefficients - max(0, -least_slack(terms, axes, coefficients, one))
    return Floor(terms, smoothness, cuts, lowered, one)


def certify_under_ceiling(terms: tuple[mpq, ...], proposal: NDArray[np.float64], one: int) -> Floor:
    """Return a floor in units of 1/`one` that lies under K coefficient by coefficient (Lemma 16)."""
    ceiling = kernel_ceiling(len(proposal) - 1, terms, one)
    rounded = np.frompyfunc(int, 1, 1)(np.rint(_symmetrised(proposal) * one))
    coefficients = _with_spectrum_lifted(np.minimum(rounded, ceiling))
    return Floor(terms, 1, (), coefficients - max(0, (coefficients - ceiling).max()), one)


def _with_spectrum_lifted(coefficients: Integers) -> Integers:
    """Raising the coefficient at the origin lifts every value of the DFT alike."""
    coefficients[(0,) * coefficients.ndim] += max(0, -int(least_spectrum(coefficients)))
    return coefficients


def _symmetrised(array: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the mean over all orders of the axes, with the very same float at each order of the indices."""
    orders = list(permutations(range(array.ndim)))
    mean = sum(array.transpose(order) for order in orders) / len(orders)
    return np.asarray(mean)[tuple(np.sort(np.indices(array.shape), axis=0))]
