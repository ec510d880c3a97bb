"""A set's exact wce², and its energy in the plane, from the definitions. All integers are unbounded."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import prod

import numpy as np

from ..formats.kernel import KERNELS
from ..formats.space import Space
from ..formats.witness import Witness, generators_of


@dataclass(frozen=True)
class Factor:
    """1 + γ·k_r(s/D) on one axis, as a polynomial in s(D − s)."""

    coefficients: tuple[int, ...]  # times `unit`, from the highest power down
    unit: int


def exact_wce2(witness: Witness, space: Space) -> Fraction:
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


@dataclass(frozen=True)
class Energies:
    """The energy of one set of the plane at every μ (Lemma 1)."""

    spread: Fraction
    at_zero: Fraction  # E₂

    def at(self, mu: Fraction) -> Fraction:
        """Return E_μ."""
        return mu * self.spread + self.at_zero


def energies_of(witness: Witness) -> Energies:
    """Return E_μ from its definition, for a witness that lies in its cell."""
    n = len(witness.sigma)
    d = witness.denominator
    k_zero = d * d
    # Values of k are held times 12D². The sums start with the pairs i = j.
    sums = 2 * n * k_zero
    products = n * k_zero * k_zero
    for (x, y), (other_x, other_y) in combinations(zip(*witness.axes, strict=True), 2):
        s = abs(x - other_x)
        t = abs(y - other_y)
        k_s = 6 * s * (s - d) + k_zero
        k_t = 6 * t * (t - d) + k_zero
        sums += 2 * (k_s + k_t)
        products += 2 * k_s * k_t
    unit = 12 * d * d
    return Energies(spread=Fraction(sums, unit) - Fraction(1, 6), at_zero=Fraction(products, unit**2))


def energy_of(witness: Witness, gamma: Fraction) -> Fraction:
    """Return E_μ at μ = 1/γ."""
    return energies_of(witness).at(1 / gamma)


def wce2_of(energy: Fraction, n: int, space: Space) -> Fraction:
    """Return the wce² of N points with this energy, for smoothness 1 and one weight."""
    gamma = space.gamma
    return (gamma**2 * energy + space.dimension * gamma / 12) / n**2
