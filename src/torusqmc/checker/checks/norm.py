"""Laplacians, and a bound on the norm of an integer matrix (Lemmas 12 and 25)."""

from math import isqrt

import numpy as np

ROW_BITS = 28  # a matrix whose rows sum to about 2²⁸ has a square that fits 64 bits


def laplacian_of(matrix: np.ndarray) -> np.ndarray:
    """Lemmas 12 and 25: return the matrix with −λᵢⱼ off the diagonal, and rows that sum to zero."""
    return np.diag(matrix.sum(axis=1)) - matrix


def norm_bound(matrix: np.ndarray, squarings: int) -> int:
    """Bound the norm of a symmetric integer matrix from above, as Lemmas 12 and 25 need."""
    row_sum = int(abs(matrix).sum(axis=1).max())
    if squarings == 0:
        return row_sum
    shift = max(0, row_sum.bit_length() - ROW_BITS)
    rounded = (matrix >> shift).astype(np.int64)
    rounding_error = len(matrix) if shift > 0 else 0
    return (ceiling_root(norm_bound(rounded @ rounded, squarings - 1)) + rounding_error) << shift


def ceiling_root(number: int) -> int:
    """Return ⌈√number⌉."""
    root = isqrt(number)
    return root if root * root == number else root + 1
