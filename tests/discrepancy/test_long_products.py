"""Sums of long products against Python's integers."""

import math

import numpy as np
import pytest

from torusqmc.discrepancy.long_products import LEAST_PRODUCTS, MOST_FACTORS, sum_of_products


@pytest.mark.parametrize("count", [1, 2, 5, MOST_FACTORS, MOST_FACTORS + 1])
@pytest.mark.parametrize(
    ("low", "high"), [(0, 0), (0, 3), (0, 2**63 - 1), (2**63 - 2, 2**63 - 1), (-9, 2**40)]
)
def test_no_limb_overflows(count, low, high):
    factors = np.random.default_rng(count).integers(low, high, (count, LEAST_PRODUCTS), endpoint=True)
    assert sum_of_products(list(factors)) == sum(map(math.prod, factors.T.tolist()))
