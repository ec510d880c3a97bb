"""The product kernel Π (1 + γk) on arrays of differences, one array for each axis."""

from collections.abc import Iterable
from fractions import Fraction

import gmpy2
import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import Integers


def exact_kernel_sum(distances: Iterable[Integers], denominator: int, gamma: Fraction) -> int:
    """Return Σ Π (1 + γk), each factor times `exact_factor_scale`. Distances lie in [0, denominator]."""
    constant = exact_factor_scale(denominator, gamma) + gamma.numerator * denominator**2
    product = np.ones(1, dtype=object)
    for distance in distances:
        product = product * (distance * (distance - denominator) * (6 * gamma.numerator) + constant)
    return int(product.sum())


def exact_factor_scale(denominator: int, gamma: Fraction) -> int:
    """Return the integer that clears the denominator of 1 + γk."""
    return 12 * denominator**2 * gamma.denominator


def interactions(distances: Iterable[NDArray[np.float64]], gamma: Fraction) -> NDArray[np.float64]:
    """Return Π (1 + γk) − 1 − Σ γk, divided by `interaction_scale`. Distances lie in [0, 1].

    The constant and the linear terms are where digits cancel, so they are never formed. Dividing each
    factor by its largest value keeps the products in [−1, 1] at any γ and in any dimension.
    """
    one, slope = float(12 / (12 + gamma)), float(6 * gamma / (12 + gamma))
    terms = (slope * ((distance - 0.5) ** 2 - 1 / 12) for distance in distances)
    with np.errstate(under="ignore"):
        past_constant, constant = next(terms), one
        past_linear = np.zeros_like(past_constant)
        for term in terms:
            cross = term * past_constant
            past_linear *= one
            past_linear += cross
            past_constant *= one
            past_constant += cross
            past_constant += constant * term
            constant *= one
    return past_linear


def interaction_scale(dimension: int, gamma: Fraction) -> Fraction:
    """Return (1 + γ/12)^d to 100 bits. It may be past the range of a float."""
    with gmpy2.context(precision=128):
        power = gmpy2.mpfr(gmpy2.mpq(1 + gamma / 12)) ** dimension
    return Fraction(*map(int, power.as_integer_ratio()))
