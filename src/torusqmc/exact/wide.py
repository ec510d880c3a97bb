"""The modulus m that bounds a cell past γ = 6, where it need not be convex (docs/wide.md, Lemma 12)."""

from collections.abc import Sequence
from math import isqrt
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

_SQUARINGS = 6  # the bound is then within about 1% of the norm
_BITS = 28  # a row of a square then sums to under 2⁵⁷


def modulus(permutation: Sequence[int], x: Sequence[int], y: Sequence[int], one: int, gamma: mpq) -> mpq:
    """Return m, rounded down, at the points (x[i], y[i])/one. It may be negative."""
    n = len(permutation)
    products = _slopes(range(n), x, one) * _slopes(permutation, y, one)
    laplacian = np.diag(products.sum(axis=1)) - products
    return 1 / gamma - mpq(1, 24) - mpq(norm_bound(laplacian), 8 * n * one * one)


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


def _slopes(ranks: Sequence[int], values: Sequence[int], one: int) -> NDArray[Any]:
    """Return 2·one·k′ for each pair, as unbounded integers, and 0 on the diagonal."""
    column = np.array([int(value) for value in values], dtype=object)
    signs = np.sign(np.subtract.outer(ranks, ranks)).astype(object)
    return 2 * np.subtract.outer(column, column) - int(one) * signs
