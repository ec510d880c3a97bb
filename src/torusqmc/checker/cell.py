"""What a witness says of its cell: its energy at any γ, and a bound by the lemma that holds at that γ."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from .laplacian import laplacian_bound
from .limits import CONVEX_GAMMA
from .tangent import CellBound, tangent_bound
from .witness import Witness


@dataclass(frozen=True)
class Energies:
    """The energy of one set of the plane at every μ (Lemma 1)."""

    spread: Fraction
    at_zero: Fraction  # E₂

    def at(self, mu: Fraction) -> Fraction:
        """Return E_μ."""
        return mu * self.spread + self.at_zero


def bound_cell(witness: Witness, gamma: Fraction) -> CellBound:
    """`witness`: return the energy and the bound β of Lemma 9, or of Lemma 12 past γ = 6."""
    if gamma <= CONVEX_GAMMA:
        return tangent_bound(witness, gamma)
    return laplacian_bound(witness, gamma)


def energy_of(witness: Witness, gamma: Fraction) -> Fraction:
    """Return E_μ at μ = 1/γ."""
    return energies_of(witness).at(1 / gamma)


def energies_of(witness: Witness) -> Energies:
    """Return E_μ from its definition, for a witness that lies in its cell."""
    n = len(witness.sigma)
    d = witness.denominator
    k_zero = d * d
    # Values of k are held times 12D². The sums start with the pairs i = j.
    sums = 2 * n * k_zero
    products = n * k_zero * k_zero
    for (x, y), (other_x, other_y) in combinations(zip(witness.x, witness.y, strict=True), 2):
        s = abs(x - other_x)
        t = abs(y - other_y)
        k_s = 6 * s * (s - d) + k_zero
        k_t = 6 * t * (t - d) + k_zero
        sums += 2 * (k_s + k_t)
        products += 2 * k_s * k_t
    unit = 12 * d * d
    return Energies(spread=Fraction(sums, unit) - Fraction(1, 6), at_zero=Fraction(products, unit**2))
