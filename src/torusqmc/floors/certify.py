"""Round a proposed slack G − P, and mend it until both conditions of a floor hold exactly.

Any proposal gives a valid floor. A poor one only gives a low bound.
"""

from itertools import permutations
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.floors.ceiling import kernel_ceiling, kernel_spline
from torusqmc.floors.floor import Floor
from torusqmc.floors.spectrum import Integers, least_spectrum
from torusqmc.floors.spline import controls, least_slack


class Units(NamedTuple):
    """P is an integer over `one`, and G − P a multiple of `step` over `one`."""

    one: int
    step: int = 1

    def rounded(self, slack: NDArray[np.float64]) -> Integers:
        steps = np.rint(_symmetrised(slack) * (self.one // self.step))
        return np.asarray(np.frompyfunc(int, 1, 1)(steps) * self.step)

    def at_least(self, amount: int) -> int:
        """Return the least multiple of the step that is not negative, and not under the amount."""
        return max(0, -(-int(amount) // self.step) * self.step)


def certify_with_cuts(
    terms: tuple[mpq, ...], smoothness: int, cuts: tuple[mpq, ...], slack: NDArray[np.float64], units: Units
) -> Floor:
    """Return a floor that lies under K by its Bernstein coefficients (Lemma 4 or 18)."""
    n = len(slack) - 1
    spline = _with_spectrum_lifted(
        kernel_spline(n, terms, smoothness, units.one) - units.rounded(slack), units
    )
    axes = [list(controls(n, cuts, smoothness))] * len(terms)
    # Lowering all of p alike changes the DFT at the origin only.
    lowered = spline - units.at_least(-least_slack(terms, axes, spline, units.one))
    return Floor(terms, smoothness, cuts, lowered, units.one)


def certify_under_ceiling(terms: tuple[mpq, ...], slack: NDArray[np.float64], units: Units) -> Floor:
    """Return a floor that lies under K coefficient by coefficient (Lemma 16)."""
    n = len(slack) - 1
    own, ceiling = kernel_spline(n, terms, 1, units.one), kernel_ceiling(n, terms, units.one)
    least = np.frompyfunc(units.at_least, 1, 1)(own - ceiling)
    spline = _with_spectrum_lifted(own - np.maximum(units.rounded(slack), least), units)
    return Floor(terms, 1, (), spline - units.at_least((spline - ceiling).max()), units.one)


def _with_spectrum_lifted(coefficients: Integers, units: Units) -> Integers:
    """Raising the coefficient at the origin lifts every value of the DFT alike."""
    coefficients[(0,) * coefficients.ndim] += units.at_least(-least_spectrum(coefficients))
    return coefficients


def _symmetrised(array: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the mean over all orders of the axes, with the very same float at each order of the indices."""
    orders = list(permutations(range(array.ndim)))
    mean = sum(array.transpose(order) for order in orders) / len(orders)
    return np.asarray(mean)[tuple(np.sort(np.indices(array.shape), axis=0))]
