"""The samplers give SciPy's points."""

import numpy as np
import pytest
from scipy.stats import qmc

from torusqmc.report.samplers import latin_hypercube


@pytest.mark.parametrize("n", [1, 2, 3, 7])
def test_the_short_search_gives_scipys_latin_hypercube(n):
    for seed in range(3):
        expected = qmc.LatinHypercube(2, rng=seed, optimization="random-cd").random(n)
        np.testing.assert_array_equal(latin_hypercube(n, seed), expected)
