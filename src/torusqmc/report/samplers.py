"""The point sets of SciPy's samplers."""

import warnings
from functools import partial
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

Sample = NDArray[np.float64]

SEEDS = range(5)
_SMALL_SIZE = 7
_SHORT_SEARCH = 200  # swaps tried
_ROUNDING = 1e-12


def sobol(n: int, seed: int) -> Sample:
    """Return the first N points of a scrambled Sobol′ sequence."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties of Sobol")  # we compare at every N
        return qmc.Sobol(2, rng=seed).random(n)


def halton(n: int, seed: int) -> Sample:
    """Return the first N points of a scrambled Halton sequence."""
    return qmc.Halton(2, rng=seed).random(n)


def latin_hypercube(n: int, seed: int) -> Sample:
    """Return a Latin hypercube, after SciPy's search for swaps that lower its centred discrepancy."""
    new_engine = partial(qmc.LatinHypercube, 2, rng=seed, optimization="random-cd")
    # At a small N, SciPy takes rounding errors for progress and tries up to 10,000 swaps in vain.
    # The start of the same search gives the same points, if no swap can improve on them.
    if n <= _SMALL_SIZE:
        engine = new_engine()
        if search := getattr(engine, "optimization_method", None):  # SciPy does not document it
            engine.optimization_method = partial(search, n_iters=_SHORT_SEARCH)
        sample = engine.random(n)
        if _every_swap_is_worse(sample):
            return sample
    return new_engine().random(n)


def _every_swap_is_worse(sample: Sample) -> bool:
    discrepancy = qmc.discrepancy(sample)
    for axis, (i, j) in product((0, 1), combinations(range(len(sample)), 2)):
        swapped = sample.copy()
        swapped[[i, j], axis] = sample[[j, i], axis]
        if qmc.discrepancy(swapped) < discrepancy + _ROUNDING:
            return False
    return True


SAMPLERS = {"sobol": sobol, "halton": halton, "latin_hypercube": latin_hypercube}
