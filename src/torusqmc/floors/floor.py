"""The floor: a lower bound B on the energy of every N-point set (docs/method.md, Lemma 4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from torusqmc.files import read_document, write_document
from torusqmc.floors.spectrum import Integers, least_spectrum
from torusqmc.floors.spline import controls, knot_value, least_slack, spline_mean

COEFFICIENT_SCALE = 2**62
PAIR_SCALE = 2**40
_BOUND_SCALE = 2**64


@dataclass(frozen=True)
class FloorBound:
    """The claim that E_ν ≥ `bound` for every set of `n` points."""

    n: int
    nu: mpq
    bound: mpq


@dataclass(frozen=True)
class Floor(FloorBound):
    """That claim with its proof: a spline p ≤ K with a non-negative spectrum."""

    cuts: tuple[mpq, ...]
    coefficients: Integers

    @classmethod
    def proved_by(cls, nu: mpq, cuts: Sequence[mpq], coefficients: Integers) -> "Floor":
        """Return the floor of coefficients that are known to meet both conditions."""
        n = len(coefficients) - 1
        bound = delsarte_bound(n, nu, _mean(coefficients), _origin(nu, coefficients))
        return cls(n, nu, bound, tuple(cuts), coefficients)

    @property
    def mean(self) -> mpq:
        """The mean of the coefficients P, which is that of p."""
        return _mean(self.coefficients)

    @property
    def origin(self) -> mpq:
        """c(0,0) = (K − p)(0,0)."""
        return _origin(self.nu, self.coefficients)

    def write(self, path: Path) -> None:
        content = {
            "n": self.n,
            "nu": str(self.nu),
            "bound": str(self.bound),
            "cuts": [str(cut) for cut in self.cuts],
            "coefficients": [[int(entry) for entry in row] for row in self.coefficients],
        }
        write_document(path, "floor", content)

    @classmethod
    def read(cls, path: Path, n: int) -> "Floor":
        stored = read_document(path, "floor", n=n)
        coefficients = np.array(stored["coefficients"], dtype=object)
        return cls(n, mpq(stored["nu"]), mpq(stored["bound"]), tuple(map(mpq, stored["cuts"])), coefficients)

    def slack(self, a: int, b: int) -> mpq:
        """Return (K − p)(a/N, b/N) for 0 ≤ a, b < N."""
        along_x, along_y = (mpq(6 * i * (i - self.n) + self.n**2, 12 * self.n**2) for i in (a, b))
        kernel = self.nu * (along_x + along_y) + along_x * along_y
        return kernel - knot_value(self.coefficients, (2 * a, 2 * b)) / COEFFICIENT_SCALE

    def pair_costs(self) -> NDArray[np.int64]:
        """Return the slack at each grid difference in units of 1/PAIR_SCALE, rounded down."""
        grid = range(self.n)
        return np.array([[int(self.slack(a, b) * PAIR_SCALE // 1) for b in grid] for a in grid], np.int64)


def delsarte_bound(n: int, nu: mpq, mean: mpq, origin: mpq) -> mpq:
    """Return B = n²·mean(P) + n·c(0,0) − ν/6, rounded down."""
    bound = n * n * mean + n * origin - nu / 6
    return mpq(bound * _BOUND_SCALE // 1, _BOUND_SCALE)


def certify_floor(nu: mpq, cuts: Sequence[mpq], proposal: NDArray[np.float64]) -> Floor:
    """Round proposed spline coefficients, and mend them until both conditions hold exactly.

    Any proposal gives a valid floor. A poor one only gives a low bound.
    """
    return Floor.proved_by(nu, cuts, mended_with_cuts((nu, mpq(1)), 1, cuts, proposal, COEFFICIENT_SCALE))


def mended_with_cuts(
    terms: Sequence[mpq], smoothness: int, cuts: Sequence[mpq], proposal: NDArray[np.float64], one: int
) -> Integers:
    """Return symmetric coefficients in units of 1/`one` that meet both conditions, for any kernel."""
    coefficients = np.frompyfunc(mpz, 1, 1)(symmetrised(proposal) * float(one))
    axes = [list(controls(len(proposal) - 1, cuts, smoothness))] * len(terms)
    # The first step lifts every DFT value alike. The second lowers p alike, and only the DFT at the origin.
    coefficients[(0,) * len(terms)] += max(0, -least_spectrum(coefficients))
    return coefficients - max(0, -least_slack(terms, axes, coefficients, one))


def symmetrised(array: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the mean over all orders of the axes, with the very same float at each order of the indices."""
    orders = list(permutations(range(array.ndim)))
    mean = sum(array.transpose(order) for order in orders) / len(orders)
    return np.asarray(mean)[tuple(np.sort(np.indices(array.shape), axis=0))]


def least_bernstein_slack(nu: mpq, cuts: Sequence[mpq], coefficients: Integers) -> mpz:
    """Return the least Bernstein coefficient of K − p in the coefficients' units, rounded down."""
    axes = [list(controls(len(coefficients) - 1, cuts))] * 2
    return least_slack((nu, mpq(1)), axes, coefficients, COEFFICIENT_SCALE)


def _mean(coefficients: Integers) -> mpq:
    return spline_mean(coefficients) / COEFFICIENT_SCALE


def _origin(nu: mpq, coefficients: Integers) -> mpq:
    return nu / 6 + mpq(1, 144) - knot_value(coefficients, (0, 0)) / COEFFICIENT_SCALE
