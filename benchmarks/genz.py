"""Test integrands on the unit cube with known integrals: Genz's six families, and two in more dimensions."""

from collections.abc import Callable
from math import factorial
from typing import NamedTuple

import numpy as np
from scipy.integrate import quad
from scipy.special import erf, gammaln, ndtr, ndtri


class Problem(NamedTuple):
    f: Callable[[np.ndarray], np.ndarray]
    dimension: int
    exact: float


def _oscillatory(a, u):
    phase = 2 * np.pi * u[0]
    return lambda x: np.cos(phase + x @ a), np.cos(phase + a.sum() / 2) * np.sinc(a / (2 * np.pi)).prod()


def _product_peak(a, u):
    exact = ((np.arctan(a * (1 - u)) + np.arctan(a * u)) / a).prod()
    return lambda x: 1 / (1 + (a * (x - u)) ** 2).prod(axis=1), exact


def _corner_peak(a, u):
    d = len(a)  # a power of 1 + a·x is a mixture of exponentials, and those are products
    mixed = quad(lambda t: np.exp(-t) * (-np.expm1(-a * t) / a).prod(), 0, np.inf, epsabs=0, epsrel=1e-13)
    return lambda x: (1 + x @ a) ** -(d + 1.0), mixed[0] / factorial(d)


def _gaussian(a, u):
    exact = (np.sqrt(np.pi) / (2 * a) * (erf(a * (1 - u)) + erf(a * u))).prod()
    return lambda x: np.exp(-((x - u) ** 2) @ a**2), exact


def _kink(a, u):
    return lambda x: np.exp(-abs(x - u) @ a), (-(np.expm1(-a * u) + np.expm1(a * (u - 1))) / a).prod()


def _jump(a, u):
    ends = np.where(np.arange(len(a)) < 2, u, 1)
    return lambda x: np.exp(x @ a) * (x[:, :2] < u[:2]).all(axis=1), (np.expm1(a * ends) / a).prod()


# Each family with its difficulty, the sum of its coefficients.
CONTINUOUS = {
    "oscillatory": (_oscillatory, 9.0),
    "product peak": (_product_peak, 7.25),
    "corner peak": (_corner_peak, 1.85),
    "Gaussian": (_gaussian, 7.03),
    "kink": (_kink, 20.4),
}
FAMILIES = CONTINUOUS | {"discontinuous": (_jump, 4.3)}


def genz(family: str, dimension: int, random: np.random.Generator) -> Problem:
    """Draw a member of a family."""
    make, difficulty = FAMILIES[family]
    a, u = random.random((2, dimension))
    f, exact = make(a * difficulty / a.sum(), u)
    return Problem(f, dimension, float(exact))


def keister(dimension: int) -> Problem:
    """The mean of cos|z| for a normal z of variance 1/2: Keister's integral over π^(d/2)."""
    d = dimension
    exact = quad(lambda r: 2 * np.cos(r) * np.exp((d - 1) * np.log(r) - r * r - gammaln(d / 2)), 0, 20)[0]
    return Problem(lambda x: np.cos(np.sqrt((ndtri(x) ** 2).sum(axis=1) / 2)), d, exact)


def asian_call(dimension: int, *, principal: bool) -> Problem:
    """A call at the money on the geometric mean of d prices, built in steps or from principal components."""
    spot, rate, volatility, times = 100, 0.05, 0.2, np.arange(1, dimension + 1) / dimension
    covariance = np.minimum.outer(times, times)
    variances, directions = np.linalg.eigh(covariance)
    factor = (directions * np.sqrt(variances))[:, ::-1] if principal else np.linalg.cholesky(covariance)
    drift, loads = (rate - volatility**2 / 2) * times.mean(), volatility * factor.mean(axis=0)
    spread, scale = np.linalg.norm(loads), spot * np.exp(-rate)
    exact = np.exp(drift + spread**2 / 2) * ndtr(drift / spread + spread) - ndtr(drift / spread)
    return Problem(
        lambda x: scale * np.maximum(np.expm1(drift + ndtri(x) @ loads), 0), dimension, scale * exact
    )
