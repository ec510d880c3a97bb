"""The `floor` check (Lemma 4). Arrays hold unbounded integers, so nothing overflows."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import lcm

import gmpy2
import numpy as np

from .documents import parse_document
from .files import File, read_bytes
from .limits import (
    MAX_CUT_DENOMINATOR,
    MAX_CUT_FLOOR_N,
    MAX_CUTS,
    MAX_DOCUMENT_BYTES,
    MAX_FLOOR_BYTES,
    MAX_FLOOR_N,
)
from .refusal import checking, need
from .shapes import RATIONAL, Between, Exactly, ListOf

ONE = 2**62  # the denominator of the coefficients
COSINE_ONE = 2**128  # the denominator of the cosines
COSINE_ERROR = 2  # over COSINE_ONE

# Six times the Bernstein coefficients on a knot interval, from the four spline coefficients around it.
SIX_BERNSTEIN = np.array([[1, 4, 1, 0], [0, 4, 2, 0], [0, 2, 4, 0], [0, 1, 4, 1]], dtype=object)
# Six times the value at a knot, from the three spline coefficients around it.
SIX_VALUE = np.array([1, 4, 1], dtype=object)


@dataclass(frozen=True)
class FloorClaim:
    """What a floor says: every set has E_ν ≥ B."""

    nu: Fraction
    bound: Fraction


@dataclass(frozen=True)
class Floor:
    """A `torusqmc-floor` document."""

    file: File
    n: int
    claim: FloorClaim
    cuts: tuple[Fraction, ...]
    coefficients: np.ndarray  # P[a, b] times ONE, for 0 ≤ a, b ≤ N


@dataclass(frozen=True)
class Gap:
    """The spline c = K − p of Lemma 4, on [0, 1/2]²."""

    n: int
    scale: int
    coefficients: np.ndarray  # times `scale`; row and column a + 1 belong to the knot a = −1 … N+1


def read_floor(file: File, n: int) -> Floor:
    """Read a floor for N points, and run part 1 of `floor`, on which the pair rule's ranges rest."""
    with checking("format", file.path):
        Between(1, MAX_FLOOR_N).read(n, "a floor's n")
        content = read_bytes(file, MAX_FLOOR_BYTES)
        fields = parse_document(content, "floor")
        fields.get("n", Exactly(n))
        claim = FloorClaim(nu=fields.get("nu", RATIONAL), bound=fields.get("bound", RATIONAL))
        cuts = fields.get("cuts", ListOf(RATIONAL, max_length=MAX_CUTS))
        if cuts:
            need(n <= MAX_CUT_FLOOR_N, "a floor with cuts is past the limit of N = 144")
            need(len(content) <= MAX_DOCUMENT_BYTES, "a floor with cuts is past the limit of 16 MiB")
        row = ListOf(Between(-ONE, ONE), length=n + 1)
        coefficients = np.array(fields.get("coefficients", ListOf(row, length=n + 1)), dtype=object)
        for cut in cuts:
            need(cut.denominator <= MAX_CUT_DENOMINATOR, "a cut is past the limit of 1024")
    with checking("floor", file.path):
        need((coefficients == coefficients.T).all(), "the coefficients are not symmetric")
        need(0 <= claim.nu <= Fraction(1, 6), "nu is outside [0, 1/6]")
        for left, right in pairwise([Fraction(0), *cuts, Fraction(1)]):
            need(left < right, "the cuts do not increase")
    return Floor(file=file, n=n, claim=claim, cuts=cuts, coefficients=coefficients)


def check_floor(floor: Floor) -> None:
    """`floor`, parts 2 to 4 (Lemma 4): every set has E_ν ≥ B."""
    with checking("floor", floor.file.path):
        gap = gap_of(floor)
        check_bernstein(gap, floor.cuts)
        check_spectrum(floor)
        check_bound(floor, gap)


def gap_of(floor: Floor) -> Gap:
    """Return c = K − p of Lemma 4.

    On [0, 1/2], k is the spline with the coefficients k(a/2N) − 1/(24N²), taking k as a polynomial.
    """
    n = floor.n
    nu = floor.claim.nu
    unit = 24 * n * n
    k = np.array([3 * a * a - 6 * a * n + 2 * n * n - 1 for a in range(-1, n + 2)], dtype=object)  # × unit
    scale = lcm(ONE, unit * unit * nu.denominator)
    sums = np.add.outer(k, k) * (nu.numerator * scale // (nu.denominator * unit))
    products = np.outer(k, k) * (scale // unit**2)
    p = np.pad(floor.coefficients, 1, mode="reflect") * (scale // ONE)  # P is even about 0 and about N
    return Gap(n=n, scale=scale, coefficients=sums + products - p)


def gap_at(gap: Gap, a: int, b: int) -> Fraction:
    """Return c(a/N, b/N) of Lemmas 4 and 7, for 0 ≤ a, b < N."""
    i = 2 * min(a, gap.n - a)
    j = 2 * min(b, gap.n - b)
    around = gap.coefficients[i : i + 3, j : j + 3]
    return Fraction(SIX_VALUE @ around @ SIX_VALUE, 36 * gap.scale)


def bernstein_rows(cuts: Sequence[Fraction]) -> np.ndarray:
    """Return rows that take four spline coefficients to positive multiples of each piece's Bernstein ones."""
    rows = set()
    for u, v in pairwise([Fraction(0), *sorted(cuts), Fraction(1)]):
        for blossom in (u, u, u), (u, u, v), (u, v, v), (v, v, v):
            steps = SIX_BERNSTEIN
            for t in blossom:  # de Casteljau's step, times the denominator
                steps = (t.denominator - t.numerator) * steps[:-1] + t.numerator * steps[1:]
            rows.add(tuple(steps[0]))
    return np.array(list(rows), dtype=object)


def check_bernstein(gap: Gap, cuts: Sequence[Fraction]) -> None:
    """`floor`, part 2: K − p ≥ 0, since its Bernstein coefficients are on every product of two pieces."""
    if gap.coefficients.min() >= 0:  # Lemma 16.1: a Bernstein coefficient is a convex combination of these
        return
    need(gap.n <= MAX_CUT_FLOOR_N, "a spline coefficient of K − p is negative")
    on_even = as_gmp(bernstein_rows(cuts))
    on_odd = as_gmp(bernstein_rows([1 - cut for cut in cuts]))
    rows = [on_odd if i % 2 else on_even for i in range(gap.n)]
    coefficients = as_gmp(gap.coefficients)
    for i in range(gap.n):
        strip = rows[i] @ coefficients[i : i + 4, : i + 4]
        for j in range(i + 1):  # K − p is symmetric
            patch = strip[:, j : j + 4] @ rows[j].T
            need(patch.min() >= 0, f"a Bernstein coefficient is negative on the patch ({i}, {j})")


def as_gmp(integers: np.ndarray) -> np.ndarray:
    """Return the same integers as GMP's, which multiply faster than Python's at these lengths."""
    return np.frompyfunc(gmpy2.mpz, 1, 1)(integers)


def folded(floor: Floor) -> np.ndarray:
    """Return each coefficient times the number of its copies among 0 ≤ a, b < 2N."""
    copies = np.array([1] + [2] * (floor.n - 1) + [1], dtype=object)
    return floor.coefficients * np.outer(copies, copies)


def cosine_table(n: int) -> np.ndarray:
    """Return integers within COSINE_ERROR of COSINE_ONE·cos(πha/N), for 0 ≤ h, a ≤ N."""
    with gmpy2.context(precision=256):
        wave = [int(gmpy2.cos(gmpy2.const_pi() * a / n) * COSINE_ONE) for a in range(2 * n)]
    angles = np.outer(range(n + 1), range(n + 1)) % (2 * n)
    return np.array(wave, dtype=object)[angles]


def transform_of(weights: np.ndarray, cosines: np.ndarray) -> np.ndarray:
    """Return cosines @ weights @ cosines, exactly.

    A row r is held as the one integer Σ r[l]·2^(l·bits). That is linear in r, so GMP adds and scales whole
    rows at once. With `half` added, each entry of the result is a positive digit, and can be read off.
    """
    size = len(weights)
    greatest = (abs(weights).sum() + 1) * (COSINE_ONE + COSINE_ERROR) ** 2  # above every entry in size
    bits = greatest.bit_length() + 1
    half = 2 ** (bits - 1)
    halves = gmpy2.pack([half] * size, bits)
    rows = np.array([gmpy2.pack(list(row + half), bits) - halves for row in cosines], dtype=object)
    rows = as_gmp(weights) @ rows
    rows = as_gmp(cosines) @ rows
    return np.array([gmpy2.unpack(row + halves, bits) for row in rows], dtype=object) - half


def check_spectrum(floor: Floor) -> None:
    """`floor`, part 3: the discrete Fourier transform of P is ≥ 0 off the origin."""
    weights = folded(floor)
    transform = transform_of(weights, cosine_table(floor.n))
    error_of_a_product = 2 * COSINE_ERROR * COSINE_ONE + COSINE_ERROR**2
    error = abs(weights).sum() * error_of_a_product
    off_the_origin = transform.ravel()[1:]
    need(off_the_origin.min() >= error, "a Fourier coefficient may be negative")


def mean_of(floor: Floor) -> Fraction:
    """Return mean(P) of Lemma 4, over 0 ≤ a, b < 2N."""
    return Fraction(folded(floor).sum(), 4 * floor.n**2 * ONE)


def check_bound(floor: Floor, gap: Gap) -> None:
    """`floor`, part 4: B ≤ N²·mean(P) + N·c(0,0) − ν/6."""
    n = floor.n
    proved = n * n * mean_of(floor) + n * gap_at(gap, 0, 0) - floor.claim.nu / 6
    need(floor.claim.bound <= proved, "the bound is above what the coefficients prove")
