"""The `format` check on a floor, in either format, and part 1 of `floor`."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, permutations

import numpy as np

from ..refusal import checking, need
from .documents import parse_document
from .files import File, read_bytes
from .limits import (
    MAX_CUT_DENOMINATOR,
    MAX_CUT_FLOOR_N,
    MAX_CUTS,
    MAX_DOCUMENT_BYTES,
    MAX_FLOOR_BYTES,
    MAX_N,
    MAX_SPACE_FLOOR_N,
)
from .shapes import INTEGER, RATIONAL, Between, Exactly, Fields, Integers, ListOf
from .space import Space

ONE = 2**62  # the denominator of the coefficients in a `torusqmc-floor`


@dataclass(frozen=True)
class FloorClaim:
    """What a floor of smoothness 1 says of the energy: every set has E_ν ≥ B."""

    nu: Fraction
    bound: Fraction


@dataclass(frozen=True)
class Floor:
    """A `torusqmc-floor` or `torusqmc-space-floor` document: every set of N points has ΣK ≥ `bound`."""

    file: File
    n: int
    smoothness: int
    terms: tuple[Fraction, ...]  # one for each axis
    bound: Fraction
    cuts: tuple[Fraction, ...]
    denominator: int
    coefficients: np.ndarray  # P times the denominator, with each index in 0 … N; it is symmetric

    @property
    def claim(self) -> FloorClaim:
        """ν and B, for the terms (ν, 1, …) at smoothness 1. In dimension d, E_ν = ΣK − dν/12."""
        nu = self.terms[0]
        return FloorClaim(nu=nu, bound=self.bound - len(self.terms) * nu / 12)


def read_plane_floor(file: File, n: int) -> Floor:
    """Read a `torusqmc-floor` for N points. The pair rule's ranges rest on the limits here."""
    with checking("format", file.path):
        Between(1, MAX_N).read(n, "a floor's n")
        content = read_bytes(file, MAX_FLOOR_BYTES)
        fields = parse_document(content, "floor")
        fields.get("n", Exactly(n))
        nu = fields.get("nu", RATIONAL)
        row = ListOf(Between(-ONE, ONE), length=n + 1)
        floor = Floor(
            file=file,
            n=n,
            smoothness=1,
            terms=(nu, Fraction(1)),
            bound=fields.get("bound", RATIONAL) + nu / 6,
            cuts=read_cuts(fields),
            denominator=ONE,
            coefficients=np.array(fields.get("coefficients", ListOf(row, length=n + 1)), dtype=object),
        )
        if floor.cuts:
            need(n <= MAX_CUT_FLOOR_N, "a floor with cuts is past the limit of N = 144")
            need(len(content) <= MAX_DOCUMENT_BYTES, "a floor with cuts is past the limit of 16 MiB")
    with checking("floor", file.path):
        need((floor.coefficients == floor.coefficients.T).all(), "the coefficients are not symmetric")
        need(0 <= nu <= Fraction(1, 6), "nu is outside [0, 1/6]")
        check_cuts(floor.cuts)
    return floor


def parse_space_floor(file: File, content: bytes, n: int, space: Space) -> Floor:
    """Parse a `torusqmc-space-floor` for this N, d and r."""
    with checking("format", file.path):
        fields = parse_document(content, "space-floor")
        fields.get("n", Exactly(n))
        fields.get("dimension", Exactly(space.dimension))
        fields.get("smoothness", Exactly(space.smoothness))
        dimension = fields.get("dimension", Between(2, 3))
        fields.get("n", Between(1, MAX_SPACE_FLOOR_N[dimension]))

        indices = list(combinations_with_replacement(range(n + 1), dimension))
        floor = Floor(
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


def read_cuts(fields: Fields) -> tuple[Fraction, ...]:
    """`format`: read cuts that are within the limits."""
    cuts = fields.get("cuts", ListOf(RATIONAL, max_length=MAX_CUTS))
    for cut in cuts:
        need(cut.denominator <= MAX_CUT_DENOMINATOR, "a cut is past the limit of 1024")
    return cuts


def check_cuts(cuts: tuple[Fraction, ...]) -> None:
    """`floor`, part 1: the cuts increase strictly inside (0, 1)."""
    for left, right in pairwise([Fraction(0), *cuts, Fraction(1)]):
        need(left < right, "the cuts do not increase")
