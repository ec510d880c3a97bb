"""What a witness says of its cell, and how far a tangent plane falls within a cell (Lemma 9)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from operator import mul

from ..formats.shapes import Permutation
from ..formats.witness import Witness, by_rank


@dataclass(frozen=True)
class CellBound:
    """Some set in the cell of σ has this energy, and none has one below the bound β."""

    sigma: Permutation
    energy: Fraction
    bound: Fraction
    convexity: Fraction | None = None  # m, if the bound is that of Lemma 12


BoundOfCell = Callable[[Witness, Fraction], CellBound]  # a method's lemma, at a given γ


def fall_on_axis(slopes: Sequence[int], axis: Sequence[int], ranks: Sequence[int], d: int) -> int:
    """Return Σ ∂ᵢxᵢ − min(0, λ₁, …) of Lemma 9 for one axis, times D."""
    return sum(map(mul, slopes, axis)) - d * lowest_vertex(by_rank(slopes, ranks))


def lowest_vertex(slopes: Sequence[int]) -> int:
    """Return min(0, λ₁, …, λ_{N−1}) of Lemma 9, from the derivatives in the order of their ranks."""
    multipliers = accumulate(reversed(slopes[1:]))
    return min([0, *multipliers])
