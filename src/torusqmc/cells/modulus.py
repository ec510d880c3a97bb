"""The modulus m that bounds a cell past γ = 6, where it need not be convex (Lemma 12)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.cells.hessian import laplacian, norm_bound


def modulus(permutation: Sequence[int], x: Sequence[int], y: Sequence[int], one: int, gamma: mpq) -> mpq:
    """Return m, rounded down, at the points (x[i], y[i])/one. It may be negative."""
    n = len(permutation)
    products = _slopes(range(n), x, one) * _slopes(permutation, y, one)
    return 1 / gamma - mpq(1, 24) - mpq(norm_bound(laplacian(products)), 8 * n * one * one)


def _slopes(ranks: Sequence[int], values: Sequence[int], one: int) -> NDArray[Any]:
    """Return 2·one·k′ for each pair, as unbounded integers, and 0 on the diagonal."""
    column = np.array([int(value) for value in values], dtype=object)
    signs = np.sign(np.subtract.outer(ranks, ranks)).astype(object)
    return 2 * np.subtract.outer(column, column) - int(one) * signs
