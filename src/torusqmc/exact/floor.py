"""The floor: a lower bound B on the energy of every N-point set (docs/method.md, Lemma 4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm
from pathlib import Path

import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from torusqmc.exact.spectrum import Integers, least_spectrum, multiplicities
from torusqmc.exact.spline import controls, fold
from torusqmc.files import read_document, write_document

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
        return kernel - _knot_value(self.coefficients, 2 * a, 2 * b)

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
    symmetric = (proposal + proposal.T) / 2
    coefficients = np.array([[mpz(entry * COEFFICIENT_SCALE) for entry in row] for row in symmetric], object)
    # The first step lifts every DFT value alike. The second lowers p alike, and only the DFT at the origin.
    coefficients[0, 0] += max(0, -least_spectrum(coefficients))
    coefficients -= max(0, -least_bernstein_slack(nu, cuts, coefficients))
    return Floor.proved_by(nu, cuts, coefficients)


def least_bernstein_slack(nu: mpq, cuts: Sequence[mpq], coefficients: Integers) -> mpz:
    """Return the least Bernstein coefficient of K − p in the coefficients' units, rounded down."""
    axis = list(controls(len(coefficients) - 1, cuts))
    scale = lcm(*(int(value.denominator) for c in axis for value in (*c.weights, c.kernel + nu, nu)))
    indices = np.array([control.indices for control in axis])
    weights = np.array([[mpz(weight * scale) for weight in control.weights] for control in axis], object)
    shifted = np.array([mpz((control.kernel + nu) * scale) for control in axis], object)

    def least_in_row(row: int) -> mpz:
        spline = ((weights[row] @ coefficients[indices[row]])[indices] * weights).sum(axis=1)
        # K = (ν + k(s))(ν + k(t)) − ν²
        return min((shifted[row] * shifted - mpz(nu * scale) ** 2) * COEFFICIENT_SCALE - spline)

    return min(map(least_in_row, range(len(axis)))) // scale**2


def _mean(coefficients: Integers) -> mpq:
    n = len(coefficients) - 1
    counts = multiplicities(n)
    return mpq(counts @ coefficients @ counts, 4 * n * n * COEFFICIENT_SCALE)


def _origin(nu: mpq, coefficients: Integers) -> mpq:
    return nu / 6 + mpq(1, 144) - _knot_value(coefficients, 0, 0)


def _knot_value(coefficients: Integers, a: int, b: int) -> mpq:
    n = len(coefficients) - 1
    stencil = ((-1, 1), (0, 4), (1, 1))
    total = sum(u * v * coefficients[fold(a + i, n), fold(b + j, n)] for i, u in stencil for j, v in stencil)
    return mpq(total, 36 * COEFFICIENT_SCALE)
