"""The terms of the sums at a grid set (Lemmas 2 and 8), as tables of integers."""

import numpy as np


def q_table(n: int) -> np.ndarray:
    """Return q(a − b) of Lemma 2, for 0 ≤ a, b < N."""
    values = np.arange(n, dtype=np.int64)
    difference = np.subtract.outer(values, values) % n
    return 6 * difference**2 - 6 * difference * n + n * n - 1


def slope_table(n: int) -> np.ndarray:
    """Return the factors 2((a − b) mod N) − N of Lemma 8. They are 0 for a = b, which the sums leave out."""
    values = np.arange(n, dtype=np.int64)
    slope = 2 * (np.subtract.outer(values, values) % n) - n
    np.fill_diagonal(slope, 0)
    return slope
