"""The `floor` check (Lemmas 4 and 19.1). Arrays hold unbounded integers, so nothing overflows."""

from fractions import Fraction
from functools import reduce

import gmpy2
import numpy as np

from ..formats.floor import Cross, Floor
from ..formats.limits import MAX_CUT_FLOOR_N
from ..refusal import checking, need
from .spline import Gap, as_gmp, check_bernstein, gap_at, kernel_less_spline

COSINE_ONE = 2**128  # the denominator of the cosines
COSINE_ERROR = 2  # over COSINE_ONE


def check_floor(floor: Floor) -> None:
    """`floor`, parts 2 to 4 (Lemmas 4 and 19.1): every set has ΣK ≥ the bound."""
    with checking("floor", floor.file.path):
        gap = gap_of(floor)
        if floor.n <= MAX_CUT_FLOOR_N or floor.cross is not None:
            check_bernstein(gap, floor.cuts)
        else:  # c ≥ 0 by Lemma 16.1
            need(gap.coefficients.min() >= 0, "a spline coefficient of K − p is negative")
        check_spectrum(floor)
        check_bound(floor, gap)


def gap_of(floor: Floor) -> Gap:
    """Return c = K − p of Lemmas 4 and 19."""
    return kernel_less_spline(floor.smoothness, floor.terms, floor.coefficients, floor.denominator)


def folded(coefficients: np.ndarray) -> np.ndarray:
    """Return each coefficient times the number of its copies in a whole period, of 2N on each axis."""
    copies = np.array([1] + [2] * (len(coefficients) - 2) + [1], dtype=object)
    return coefficients * reduce(np.multiply.outer, [copies] * coefficients.ndim)


def cosine_table(n: int) -> np.ndarray:
    """Return integers within COSINE_ERROR of COSINE_ONE·cos(πha/N), for 0 ≤ h, a ≤ N."""
    with gmpy2.context(precision=256):
        wave = [int(gmpy2.cos(gmpy2.const_pi() * a / n) * COSINE_ONE) for a in range(2 * n)]
    angles = np.outer(range(n + 1), range(n + 1)) % (2 * n)
    return np.array(wave, dtype=object)[angles]


def transform_of(weights: np.ndarray, cosines: np.ndarray) -> np.ndarray:
    """Apply the cosines on every axis, exactly. In the plane that is cosines @ weights @ cosines.

    Weights that are 0 may be left off the end of any axis but the last.

    A row r is held as the one integer Σ r[l]·2^(l·bits). That is linear in r, so GMP adds and scales whole
    rows at once. With `half` added, each entry of the result is a positive digit, and can be read off.
    """
    size = len(cosines)
    greatest = (abs(weights).sum() + 1) * (COSINE_ONE + COSINE_ERROR) ** weights.ndim  # above all entries
    bits = greatest.bit_length() + 1
    half = 2 ** (bits - 1)
    halves = gmpy2.pack([half] * size, bits)
    rows = np.array([gmpy2.pack(list(row + half), bits) - halves for row in cosines], dtype=object)
    rows = as_gmp(weights) @ rows
    for axis in range(rows.ndim):
        needed = as_gmp(cosines[:, : rows.shape[axis]])
        rows = np.moveaxis(np.tensordot(needed, rows, (1, axis)), 0, axis)
    entries = (digit - half for row in rows.ravel() for digit in gmpy2.unpack(row + halves, bits))
    return np.fromiter(entries, dtype=object).reshape([size] * weights.ndim)


def error_of(weights: np.ndarray) -> int:
    """Bound how far the transform of some weights is from that with the true cosines."""
    error_of_a_product = (COSINE_ONE + COSINE_ERROR) ** weights.ndim - COSINE_ONE**weights.ndim
    return abs(weights).sum() * error_of_a_product


def check_spectrum(floor: Floor) -> None:
    """`floor`, part 3: the discrete Fourier transform of P is ≥ 0 off the origin."""
    cosines = cosine_table(floor.n)
    if floor.cross is None:
        weights = folded(floor.coefficients)
        transform, error = transform_of(weights, cosines), error_of(weights)
    else:
        transform, error = cross_transform(floor.cross, cosines)
    off_the_origin = transform.ravel()[1:]
    need(off_the_origin.min() >= error, "a Fourier coefficient may be negative")


def cross_transform(cross: Cross, cosines: np.ndarray) -> tuple[np.ndarray, int]:
    """Return a positive multiple of the transform of P off the origin, and a bound on its error.

    The constant in P shows only at the origin. The product u[a]·u[b] has a product as its transform. And 2D
    is H plus its transpose, for the upper triangular H below, which has few rows.
    """
    u = folded(cross.u)
    u_transform = cosines @ u
    distances = folded(cross.distances)[: max(1, cross.row_count)]
    h = np.triu(distances) + np.triu(distances, 1)
    h_transform = transform_of(h, cosines)

    u_factor, h_factor = 2 * cross.denominator, cross.unit**2
    transform = np.outer(u_factor * u_transform, u_transform) - h_factor * (h_transform + h_transform.T)
    return transform, u_factor * error_of(np.outer(u, u)) + h_factor * 2 * error_of(h)


def mean_of(floor: Floor) -> Fraction:
    """Return mean(P) of Lemmas 4 and 19, over a whole period."""
    return Fraction(
        folded(floor.coefficients).sum(), (2 * floor.n) ** floor.coefficients.ndim * floor.denominator
    )


def check_bound(floor: Floor, gap: Gap) -> None:
    """`floor`, part 4: the bound on ΣK is at most N²·mean(P) + N·c(0)."""
    n = floor.n
    origin = [0] * floor.coefficients.ndim
    proved = n * n * mean_of(floor) + n * gap_at(gap, *origin)
    need(floor.bound <= proved, "the bound is above what the coefficients prove")
