"""The floor: a lower bound B on the energy of every N-point set (docs/method.md, Lemma 4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm
from pathlib import Path
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from torusqmc.exact.spline import controls, fold
from torusqmc.files import read_document, write_document

COEFFICIENT_SCALE = 2**62
PAIR_SCALE = 2**40
_COSINE_SCALE = 2**100
_BOUND_SCALE = 2**64

Integers = NDArray[Any]  # object arrays of unbounded integers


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


def certify_floor(nu: mpq, cuts: Sequence[mpq], proposal: NDArray[np.float64]) -> Floor:
    """Round proposed spline coefficients, and mend them until both conditions hold exactly.

    Any proposal gives a valid floor. A poor one only gives a low bound.
    """
    n = len(proposal) - 1
    symmetric = (proposal + proposal.T) / 2
    coefficients = np.array([[mpz(entry * COEFFICIENT_SCALE) for entry in row] for row in symmetric], object)
    # The first step lifts every DFT value alike. The second lowers p alike, and only the DFT at the origin.
    coefficients[0, 0] += max(0, -least_spectrum(coefficients))
    coefficients -= max(0, -least_bernstein_slack(nu, cuts, coefficients))

    counts = _multiplicities(n)
    mean = mpq(counts @ coefficients @ counts, 4 * n * n * COEFFICIENT_SCALE)
    bound = n * n * mean + n * (nu / 6 + mpq(1, 144) - _knot_value(coefficients, 0, 0)) - nu / 6
    return Floor(n, nu, mpq(bound * _BOUND_SCALE // 1, _BOUND_SCALE), tuple(cuts), coefficients)


def least_spectrum(coefficients: Integers) -> mpz:
    """Return a lower bound on the DFT of the coefficients off the origin."""
    n = len(coefficients) - 1
    with gmpy2.context(precision=200):
        # MPFR rounds correctly, so each entry is within 1 of the true scaled cosine.
        cosines = [mpz(gmpy2.rint(gmpy2.cos(gmpy2.const_pi() * j / n) * _COSINE_SCALE)) for j in range(2 * n)]
    counts = _multiplicities(n)
    transform = np.array(cosines, object)[np.outer(range(n + 1), range(n + 1)) % (2 * n)] * counts
    spectrum = transform @ coefficients @ transform.T
    error = (counts @ abs(coefficients) @ counts) * (2 * _COSINE_SCALE + 1)
    return (min(spectrum.flat[1:]) - error) // _COSINE_SCALE**2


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


def _multiplicities(n: int) -> Integers:
    """Count the indices mod 2N that fold to each of 0 … N."""
    return np.array([1] + [2] * (n - 1) + [1], object)


def _knot_value(coefficients: Integers, a: int, b: int) -> mpq:
    n = len(coefficients) - 1
    stencil = ((-1, 1), (0, 4), (1, 1))
    total = sum(u * v * coefficients[fold(a + i, n), fold(b + j, n)] for i, u in stencil for j, v in stencil)
    return mpq(total, 36 * COEFFICIENT_SCALE)
