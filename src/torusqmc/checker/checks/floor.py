"""The `floor` check (Lemmas 4 and 19.1). Arrays hold unbounded integers, so nothing overflows."""

from fractions import Fraction
from functools import reduce

import gmpy2
import numpy as np

from ..formats.floor import Floor
from ..formats.limits import MAX_CUT_FLOOR_N
from ..refusal import checking, need
from .spline import Gap, as_gmp, check_bernstein, gap_at, kernel_less_spline

COSINE_ONE = 2**128  # the denominator of the cosines
COSINE_ERROR = 2  # over COSINE_ONE


def check_floor(floor: Floor) -> None:
    """`floor`, parts 2 to 4 (Lemmas 4 and 19.1): every set has ΣK ≥ the bound."""
    with checking("floor", floor.file.path):
        gap = gap_of(floor)
        if gap.coefficients.min() < 0:  # otherwise c ≥ 0 by Lemma 16.1
            need(floor.n <= MAX_CUT_FLOOR_N, "a spline coefficient of K − p is negative")
            check_bernstein(gap, floor.cuts)
        check_spectrum(floor)
        check_bound(floor, gap)


def gap_of(floor: Floor) -> Gap:
    """Return c = K − p of Lemmas 4 and 19."""
    return kernel_less_spline(floor.smoothness, floor.terms, floor.coefficients, floor.denominator)


def folded(floor: Floor) -> np.ndarray:
    """Return each coefficient times the number of its copies in a whole period, of 2N on each axis."""
    copies = np.array([1] + [2] * (floor.n - 1) + [1], dtype=object)
    return floor.coefficients * reduce(np.multiply.outer, [copies] * floor.coefficients.ndim)


def cosine_table(n: int) -> np.ndarray:
    """Return integers within COSINE_ERROR of COSINE_ONE·cos(πha/N), for 0 ≤ h, a ≤ N."""
    with gmpy2.context(precision=256):
        wave = [int(gmpy2.cos(gmpy2.const_pi() * a / n) * COSINE_ONE) for a in range(2 * n)]
    angles = np.outer(range(n + 1), range(n + 1)) % (2 * n)
    return np.array(wave, dtype=object)[angles]


def transform_of(weights: np.ndarray, cosines: np.ndarray) -> np.ndarray:
    """Apply the cosines on every axis, exactly. In the plane that is cosines @ weights @ cosines.

    A row r is held as the one integer Σ r[l]·2^(l·bits). That is linear in r, so GMP adds and scales whole
    rows at once. With `half` added, each entry of the result is a positive digit, and can be read off.
    """
    size = len(weights)
    greatest = (abs(weights).sum() + 1) * (COSINE_ONE + COSINE_ERROR) ** weights.ndim  # above all entries
    bits = greatest.bit_length() + 1
    half = 2 ** (bits - 1)
    halves = gmpy2.pack([half] * size, bits)
    rows = np.array([gmpy2.pack(list(row + half), bits) - halves for row in cosines], dtype=object)
    rows = as_gmp(weights) @ rows
    for axis in range(rows.ndim):
        rows = np.moveaxis(np.tensordot(as_gmp(cosines), rows, (1, axis)), 0, axis)
    digits = np.array([gmpy2.unpack(row + halves, bits) for row in rows.ravel()], dtype=object)
    return digits.reshape(weights.shape) - half


def check_spectrum(floor: Floor) -> None:
    """`floor`, part 3: the discrete Fourier transform of P is ≥ 0 off the origin."""
    weights = folded(floor)
    transform = transform_of(weights, cosine_table(floor.n))
    error_of_a_product = (COSINE_ONE + COSINE_ERROR) ** weights.ndim - COSINE_ONE**weights.ndim
    error = abs(weights).sum() * error_of_a_product
    off_the_origin = transform.ravel()[1:]
    need(off_the_origin.min() >= error, "a Fourier coefficient may be negative")


def mean_of(floor: Floor) -> Fraction:
    """Return mean(P) of Lemmas 4 and 19, over a whole period."""
    return Fraction(folded(floor).sum(), (2 * floor.n) ** floor.coefficients.ndim * floor.denominator)


def check_bound(floor: Floor, gap: Gap) -> None:
    """`floor`, part 4: the bound on ΣK is at most N²·mean(P) + N·c(0)."""
    n = floor.n
    origin = [0] * floor.coefficients.ndim
    proved = n * n * mean_of(floor) + n * gap_at(gap, *origin)
    need(floor.bound <= proved, "the bound is above what the coefficients prove")
