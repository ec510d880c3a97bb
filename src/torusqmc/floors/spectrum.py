"""A lower bound on the discrete Fourier transform of an even array of integers."""

from collections.abc import Iterable
from functools import reduce
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray

_COSINE_SCALE = 2**100

Integers = NDArray[Any]  # object arrays of unbounded integers


def multiplicities(n: int) -> Integers:
    """Count the indices mod 2N that fold to each of 0 … N."""
    return np.array([1] + [2] * (n - 1) + [1], object)


def least_spectrum(coefficients: Integers) -> mpz:
    """Return a lower bound on the DFT of the coefficients off the origin."""
    n, dimension = len(coefficients) - 1, coefficients.ndim
    with gmpy2.context(precision=200):
        # MPFR rounds correctly, so each entry is within 1 of the true scaled cosine.
        cosines = [mpz(gmpy2.rint(gmpy2.cos(gmpy2.const_pi() * j / n) * _COSINE_SCALE)) for j in range(2 * n)]
    waves = np.array(cosines, object)[np.outer(range(n + 1), range(n + 1)) % (2 * n)]
    weighted = coefficients * reduce(np.multiply.outer, [multiplicities(n)] * dimension)
    mass = mpz(abs(weighted).sum())

    # The spectrum is `waves` applied along each axis. With the last axis packed into one integer, a
    # product of matrices takes N² long operations in place of N³ short ones. Packing is linear, so only
    # the entries that are packed and unpacked have to fit, and none of them is larger than `largest`.
    largest = (mass + 1) * _COSINE_SCALE**dimension
    width = (2 * largest).bit_length()
    offset = gmpy2.pack([largest] * (n + 1), width)  # keeps every field positive
    packed_waves = [gmpy2.pack(list(row + largest), width) - offset for row in waves]
    packed = np.array([_combine(row, packed_waves) for row in weighted.reshape(-1, n + 1)], object)
    packed = packed.reshape(coefficients.shape[:-1])
    for _ in range(dimension - 1):
        packed = np.tensordot(packed, waves, (0, 0))
    least_in_rows = []
    for place, row in enumerate(packed.flat):
        entries = gmpy2.unpack(row + offset, width)
        least_in_rows.append(min(entries[1:] if place == 0 else entries) - largest)

    error = mass * ((_COSINE_SCALE + 1) ** dimension - _COSINE_SCALE**dimension)
    return (min(least_in_rows) - error) // _COSINE_SCALE**dimension


def _combine(factors: Iterable[mpz], packed_rows: Iterable[mpz]) -> mpz:
    return sum((factor * row for factor, row in zip(factors, packed_rows, strict=True)), mpz(0))
