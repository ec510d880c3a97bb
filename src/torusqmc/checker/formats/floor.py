"""The `format` check on a floor, in any of its three formats, and part 1 of `floor`."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, permutations
from math import lcm

import numpy as np

from ..refusal import checking, need
from .documents import check_kind, check_size, parse
from .files import File, read_bytes
from .kernel import kernel_coefficients
from .limits import (
    MAX_CROSS_DENOMINATOR,
    MAX_CROSS_FLOOR_N,
    MAX_CUT_DENOMINATOR,
    MAX_CUT_FLOOR_N,
    MAX_CUTS,
    MAX_DOCUMENT_BYTES,
    MAX_FLOOR_BYTES,
    MAX_N,
    MAX_SPACE_FLOOR_N,
)
from .shapes import INTEGER, RATIONAL, Between, Exactly, Fields, Integers, ListOf, read_fields
from .space import Space

ONE = 2**62  # the denominator of the coefficients in a `torusqmc-floor`
CROSS_FORMAT = "torusqmc-cross-floor"


@dataclass(frozen=True)
class FloorClaim:
    """What a floor of smoothness 1 says of the energy: every set has E_ν ≥ B."""

    nu: Fraction
    bound: Fraction


@dataclass(frozen=True)
class Cross:
    """The parts of a `torusqmc-cross-floor`: P[a, b] = u[a]·u[b]/unit² − D[a, b]/denominator − a constant."""

    u: np.ndarray
    unit: int
    distances: np.ndarray  # D, which is symmetric
    denominator: int
    row_count: int  # D[a, b] is 0 unless a or b is below this


@dataclass(frozen=True)
class Floor:
    """A floor in any format: every set of N points has ΣK ≥ `bound`."""

    file: File
    n: int
    smoothness: int
    terms: tuple[Fraction, ...]  # one for each axis
    bound: Fraction
    cuts: tuple[Fraction, ...]
    denominator: int
    coefficients: np.ndarray  # P times the denominator, with each index in 0 … N; it is symmetric
    cross: Cross | None = None  # the same P in parts, whose transforms are quicker

    @property
    def claim(self) -> FloorClaim:
        """ν and B, for the terms (ν, 1, …) at smoothness 1. In dimension d, E_ν = ΣK − dν/12."""
        nu = self.terms[0]
        return FloorClaim(nu=nu, bound=self.bound - len(self.terms) * nu / 12)


def read_plane_floor(file: File, n: int) -> Floor:
    """Read a floor of the plane for N points. In either format |P| ≤ 1, as the pair rule's ranges need."""
    with checking("format", file.path):
        Between(1, MAX_N).read(n, "a floor's n")
        content = read_bytes(file, MAX_FLOOR_BYTES)
        fields = read_fields(parse(content), "the file")
        if fields.values.get("format") == CROSS_FORMAT:
            check_size(content)
            return read_cross_floor(file, fields, n, smoothness=1)
        check_kind(fields, "floor")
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
        check_nu_range(nu)
        check_cuts(floor.cuts)
    return floor


def parse_space_floor(file: File, content: bytes, n: int, space: Space) -> Floor:
    """Parse a floor of another space than the plane, for this N, d and r."""
    with checking("format", file.path):
        fields = read_fields(parse(content), "the file")
        if fields.values.get("format") == CROSS_FORMAT:
            need(space.dimension == 2, "a cross-floor is of dimension 2")
            return read_cross_floor(file, fields, n, space.smoothness)
        check_kind(fields, "space-floor")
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


def read_cross_floor(file: File, fields: Fields, n: int, smoothness: int) -> Floor:
    """Read a `torusqmc-cross-floor` for this N and r, and work out its P."""
    check_kind(fields, "cross-floor")
    fields.get("n", Exactly(n))
    fields.get("smoothness", Exactly(smoothness))
    fields.get("smoothness", Between(1, 2))
    fields.get("n", Between(1, MAX_CROSS_FLOOR_N[smoothness]))
    nu = fields.get("nu", RATIONAL)
    bound = fields.get("bound", RATIONAL)
    cuts = read_cuts(fields)
    denominator = fields.get("denominator", Between(1, MAX_CROSS_DENOMINATOR))
    small = Between(-(denominator // 4), denominator // 4)
    offset = fields.get("offset", small)
    rows = fields.get("rows", ListOf(ListOf(small), max_length=n + 1))
    distances = np.zeros((n + 1, n + 1), dtype=object)
    for a, row in enumerate(rows):
        need(a + len(row) <= n + 1, "a row runs past the index N")
        distances[a, a : a + len(row)] = distances[a : a + len(row), a] = np.array(row, dtype=object)
    with checking("floor"):
        check_nu_range(nu)
        check_cuts(cuts)

    # With k_r's coefficients g, G[a, b] = ν(g[a] + g[b]) + g[a]·g[b] = (ν + g[a])(ν + g[b]) − ν².
    g = kernel_coefficients(smoothness, n, range(n + 1))
    unit = lcm(nu.denominator, *(value.denominator for value in g))
    u = np.array([int((nu + value) * unit) for value in g], dtype=object)
    constant = int(nu * unit) ** 2 * denominator + offset * unit**2
    return Floor(
        file=file,
        n=n,
        smoothness=smoothness,
        terms=(nu, Fraction(1)),
        bound=bound,
        cuts=cuts,
        denominator=denominator * unit**2,
        coefficients=np.outer(u * denominator, u) - (distances * unit**2 + constant),
        cross=Cross(u=u, unit=unit, distances=distances, denominator=denominator, row_count=len(rows)),
    )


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
        need(cut.denominator <= MAX_CUT_DENOMINATOR, f"a cut is past the limit of {MAX_CUT_DENOMINATOR}")
    return cuts


def check_nu_range(nu: Fraction) -> None:
    """`floor`, part 1, where the terms are (ν, 1)."""
    need(0 <= nu <= Fraction(1, 6), "nu is outside [0, 1/6]")


def check_cuts(cuts: tuple[Fraction, ...]) -> None:
    """`floor`, part 1: the cuts increase strictly inside (0, 1)."""
    for left, right in pairwise([Fraction(0), *cuts, Fraction(1)]):
        need(left < right, "the cuts do not increase")
