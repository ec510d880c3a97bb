"""The product kernel Π (1 + γk) of a space on arrays of differences, one array for each axis."""

from collections.abc import Iterable
from fractions import Fraction
from math import prod

import gmpy2
import numpy as np

from torusqmc.discrepancy.inputs import Floats, Integers
from torusqmc.model.kernel import PEAK_DIVISOR, kernel_scale, scaled_kernel
from torusqmc.model.space import Space

Shares = list[tuple[float, float]]


def exact_kernel_sum(distances: Iterable[Integers], denominator: int, space: Space) -> int:
    """Return Σ Π (1 + γk) times `exact_scale`. Distances lie in [0, denominator]."""
    one = kernel_scale(denominator, space.smoothness)
    product = np.ones(1, dtype=object)
    for gamma, distance in zip(space.weights, distances, strict=True):
        kernel = scaled_kernel(distance, denominator, space.smoothness)
        product = product * (kernel * gamma.numerator + one * gamma.denominator)
    return int(product.sum())


def exact_scale(denominator: int, space: Space) -> int:
    """Return the integer that clears the denominator of Π (1 + γk)."""
    return prod(kernel_scale(denominator, space.smoothness) * gamma.denominator for gamma in space.weights)


def interactions(distances: Iterable[Floats], space: Space) -> Floats:
    """Return Π (1 + γk) − 1 − Σ γk, divided by `interaction_scale`. Distances lie in [0, 1]."""
    return shared_interactions(distances, [axis_shares(space)], space.smoothness)[0]


def shared_interactions(distances: Iterable[Floats], shares: list[Shares], smoothness: int) -> list[Floats]:
    """Return `interactions` for the `axis_shares` of several spaces, which have the values of k in common.

    The constant and the linear terms are where digits cancel, so they are never formed. Dividing each
    factor by its largest value keeps the products in [−1, 1] at any γ and in any dimension.
    """
    axes = zip((scaled_kernel(distance, 1, smoothness) for distance in distances), *shares, strict=True)
    with np.errstate(under="ignore"):
        kernel, *factors = next(axes)
        constants = [one for one, _ in factors]
        past_constants = [wave * kernel for _, wave in factors]
        past_linears = [np.zeros_like(kernel) for _ in factors]
        for kernel, *factors in axes:
            for index, (one, wave) in enumerate(factors):
                past_constant, past_linear, term = past_constants[index], past_linears[index], wave * kernel
                cross = term * past_constant
                past_linear *= one
                past_linear += cross
                past_constant *= one
                past_constant += cross
                term *= constants[index]
                past_constant += term
                constants[index] *= one
    return past_linears


def axis_shares(space: Space) -> Shares:
    """Return the `peak_shares` of each axis."""
    shares = {gamma: peak_shares(gamma, space.smoothness) for gamma in {*space.weights}}
    return [shares[gamma] for gamma in space.weights]


def peak_shares(gamma: Fraction, smoothness: int) -> tuple[float, float]:
    """Return the shares of 1 and of γk(0) in their sum."""
    constant = PEAK_DIVISOR[smoothness] * gamma.denominator
    return constant / (constant + gamma.numerator), gamma.numerator / (constant + gamma.numerator)


def interaction_scale(space: Space) -> Fraction:
    """Return Π (1 + γk(0)) to 100 bits. It may be past the range of a float."""
    with gmpy2.context(precision=160):
        peaks = (gmpy2.mpfr(gmpy2.mpq(1 + gamma / PEAK_DIVISOR[space.smoothness])) for gamma in space.weights)
        product = prod(peaks, start=gmpy2.mpfr(1))
    return Fraction(*map(int, product.as_integer_ratio()))


def largest_interaction(space: Space) -> Fraction:
    """Return Π (1 + γk) − 1 − Σ γk at the origin, where it is largest in size."""
    return interaction_scale(space) * Fraction(interactions(np.zeros((space.dimension, 1)), space)[0])
