"""The `format` check on a floor of any space, and what it says at any weights (Lemma 19.2)."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, permutations
from math import prod

import numpy as np

from .documents import parse_document
from .files import File
from .floor import SpaceFloor, check_cuts, read_cuts
from .limits import MAX_SPACE_FLOOR_N
from .refusal import checking, need
from .shapes import INTEGER, RATIONAL, Between, Exactly, Integers, ListOf
from .space import Space, kernel_at


def parse_space_floor(file: File, content: bytes, n: int, space: Space) -> SpaceFloor:
    """Parse a `torusqmc-space-floor` for this N, d and r, and run the part of `floor` on its terms."""
    with checking("format", file.path):
        fields = parse_document(content, "space-floor")
        fields.get("n", Exactly(n))
        fields.get("dimension", Exactly(space.dimension))
        fields.get("smoothness", Exactly(space.smoothness))
        dimension = fields.get("dimension", Between(2, 3))
        fields.get("n", Between(1, MAX_SPACE_FLOOR_N[dimension]))

        indices = list(combinations_with_replacement(range(n + 1), dimension))
        floor = SpaceFloor(
            file=file,
            n=n,
            smoothness=fields.get("smoothness", Between(1, 2)),
            terms=fields.get("terms", ListOf(RATIONAL, length=dimension)),
            bound=fields.get("bound", RATIONAL),
            cuts=read_cuts(fields),
            denominator=fields.get("denominator", INTEGER),
            coefficients=symmetric_array(n, indices, fields.get("coefficients", Integers(len(indices)))),
        )
        need(floor.denominator > 0, "a denominator is not positive")
        need(dimension == 2 or not floor.cuts, "a floor in three dimensions has cuts")
    with checking("floor", file.path):
        need(min(floor.terms) >= 0 and max(floor.terms) > 0, "a term is negative, or all are zero")
        check_cuts(floor.cuts)
    return floor


def symmetric_array(n: int, indices: Sequence[tuple[int, ...]], values: Sequence[int]) -> np.ndarray:
    """Return the array that has each value at all orders of its indices, which are in 0 … N."""
    array = np.zeros([n + 1] * len(indices[0]), dtype=object)
    for index, value in zip(indices, values, strict=True):
        for order in permutations(index):
            array[order] = value
    return array


def least_wce2(floor: SpaceFloor, space: Space) -> Fraction:
    """Lemma 19.2: return a value below which no N points have their wce², given a floor of this d and r."""
    n = floor.n
    least_on_an_axis = n * n * kernel_at(space.smoothness, Fraction(0)) / n ** (2 * space.smoothness)  # X₀
    rising = sorted(space.weights)  # of all sets of j axes, the first j have the least product
    share = min(prod(rising[:j]) / term for j, term in enumerate(floor.terms, 1) if term > 0)
    excess = floor.bound - space.dimension * floor.terms[0] * least_on_an_axis
    return (least_on_an_axis * sum(space.weights) + share * max(Fraction(0), excess)) / n**2
