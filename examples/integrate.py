"""Integrate a periodic function with 21 optimal points, and with 32 Sobol' points for comparison."""

import numpy as np
from scipy.integrate import qmc_quad
from scipy.special import i0
from scipy.stats import qmc

import torusqmc

EXACT = i0(1) ** 2


def bump(x):
    return np.exp(np.cos(2 * np.pi * x[0]) + np.sin(2 * np.pi * x[1]))


for name, n, engine in [
    ("optimal", 21, torusqmc.OptimalEngine(21, rng=1)),
    ("Sobol'", 32, qmc.Sobol(2, rng=1)),  # Sobol' points need a power of two
]:
    result = qmc_quad(bump, [0, 0], [1, 1], n_points=n, n_estimates=16, qrng=engine)
    error = abs(result.integral - EXACT)
    print(f"{name:8} {n} points x 16: error {error:.1e}, standard error {result.standard_error:.1e}")
