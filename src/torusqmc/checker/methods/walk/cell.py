"""What a witness says of its cell in the plane, by the lemma that holds at its γ."""

from fractions import Fraction

from ...checks.tangent import CellBound
from ...formats.limits import CONVEX_GAMMA
from ...formats.witness import Witness
from .laplacian import laplacian_bound
from .tangent import tangent_bound


def bound_cell(witness: Witness, gamma: Fraction) -> CellBound:
    """`witness`: return the energy and the bound β of Lemma 9, or of Lemma 12 past γ = 6."""
    if gamma <= CONVEX_GAMMA:
        return tangent_bound(witness, gamma)
    return laplacian_bound(witness, gamma)
