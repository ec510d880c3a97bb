"""Exact bounds on the Hessian of a sum over pairs, which is made of Laplacians (Lemmas 12 and 25)."""

from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SQUARINGS = 6  # the bound is then within about 1% of the norm
_BITS = 28  # a row of a square then sums to under 2⁵⁷


def laplacian(weights: NDArray[Any]) -> NDArray[Any]:
    """Return the matrix with the negated weights off the diagonal, whose rows sum to zero."""
    return np.diag(weights.sum(axis=1)) - weights


def norm_bound(matrix: NDArray[Any], squarings: int = _SQUARINGS) -> int:
    """Return an upper bound on the spectral norm of a symmetric integer matrix."""
    row_sum = int(abs(matrix).sum(axis=1).max())
    if squarings == 0:
        return row_sum
    shift = max(0, row_sum.bit_length() - _BITS)
    scaled = (matrix >> shift).astype(np.int64)
    square = norm_bound(scaled @ scaled, squarings - 1)
    root = isqrt(square - 1) + 1 if square else 0
    return (root + (len(matrix) if shift else 0)) << shift
