"""The exact wce² of a set in any space, from its definition. Arrays hold unbounded integers."""

from dataclasses import dataclass
from fractions import Fraction
from math import prod

import numpy as np

from .space import KERNELS, Space
from .witness import SpaceWitness, generators_of


@dataclass(frozen=True)
class Factor:
    """1 + γ·k_r(s/D) on one axis, as a polynomial in s(D − s)."""

    coefficients: tuple[int, ...]  # times `unit`, from the highest power down
    unit: int


def exact_wce2(witness: SpaceWitness, space: Space) -> Fraction:
    """Return −1 + Σᵢⱼ Πₗ (1 + γₗ·k_r(xᵢₗ − xⱼₗ))/N², for a witness whose coordinates are in [0, 1]."""
    d = witness.denominator
    factors = [factor_of(weight, space.smoothness, d) for weight in space.weights]
    axes = np.array(witness.axes, dtype=object)
    n = axes.shape[1]
    if generators_of(witness) is not None:  # the differences from any point of a lattice are its points
        total = n * sum_of_products(axes, factors, d)
    else:
        total = n * prod(factor.coefficients[-1] for factor in factors)  # the pairs i = j
        for i in range(1, n):
            total += 2 * sum_of_products(abs(axes[:, :i] - axes[:, [i]]), factors, d)
    return Fraction(total, n * n * prod(factor.unit for factor in factors)) - 1


def factor_of(weight: Fraction, smoothness: int, d: int) -> Factor:
    """Return the factor of an axis with this weight, for distances over D."""
    kernel = KERNELS[smoothness]
    unit = weight.denominator * kernel.denominator * d ** (2 * smoothness)
    coefficients = [
        weight.numerator * coefficient * d ** (2 * (smoothness - power))
        for power, coefficient in enumerate(kernel.coefficients)
    ]
    coefficients[0] += unit
    return Factor(coefficients=tuple(reversed(coefficients)), unit=unit)


def sum_of_products(distances: np.ndarray, factors: list[Factor], d: int) -> int:
    """Sum the product of the factors over some pairs. `distances` has a row for each axis."""
    values = []
    for s, factor in zip(distances, factors, strict=True):
        u = s * (d - s)
        leading, *others = factor.coefficients
        value = np.array([leading], dtype=object)
        for coefficient in others:  # Horner's rule
            value = value * u + coefficient
        values.append(value)
    return np.prod(values, axis=0).sum()
