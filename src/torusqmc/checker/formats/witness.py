"""A witness, as an object or a row of a table. Each passes the check `witness` as it is read."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..refusal import Refusal, checking, need
from .documents import check_increasing, open_table
from .files import File
from .shapes import (
    INTEGER,
    LIST,
    RATIONAL,
    Exactly,
    Integers,
    ListOf,
    Permutation,
    PermutationOf,
    read_fields,
    spell,
    split_axes,
)


@dataclass(frozen=True)
class Witness:
    """A point set of any dimension, in the cell whose ranks on all axes but the first are `sigma`.

    A design is read into this record too. It has no cell, so its `sigma` is empty.
    """

    sigma: Permutation
    denominator: int
    axes: tuple[tuple[int, ...], ...]  # axes[l][i] is coordinate l of point i, times the denominator
    given: int | None = None  # only a design has it

    @property
    def is_design(self) -> bool:
        """Whether it was read as a design, and so passed `design` in place of `witness`."""
        return self.given is not None


@dataclass(frozen=True)
class WitnessOf:
    """The shape of a witness of N points in dimension d, as an object."""

    n: int
    dimension: int

    def read(self, value: object, name: str) -> Witness:
        fields = read_fields(value, name)
        sigma = fields.get("permutation", PermutationOf(self.n, self.dimension))
        denominator = fields.get("denominator", INTEGER)
        axis = Integers(self.n)
        axes: tuple[tuple[int, ...], ...]
        if self.dimension == 2:
            axes = fields.get("x", axis), fields.get("y", axis)
        else:
            axes = fields.get("coordinates", ListOf(axis, length=self.dimension))
        witness = Witness(sigma, denominator, axes)
        check_in_cell(witness)
        return witness


def read_witness_table(file: File, n: int, gamma: Fraction, dimension: int) -> Iterator[Witness]:
    """Yield the rows of a `torusqmc-witnesses` table, each of which has passed `witness`."""
    with checking("format", file.path):
        table = open_table(file, "witnesses")
        table.header.get("n", Exactly(n))
        if dimension != 2:
            table.header.get("dimension", Exactly(dimension))
        need(table.header.get("gamma", RATIONAL) == gamma, "the witnesses are for another gamma")
        denominator = table.header.get("denominator", INTEGER)
        permutation = PermutationOf(n, dimension)
        coordinates = Integers(n)
        previous: Permutation = ()
        for row in table.rows:
            columns = LIST.read(row, "a row")
            need(len(columns) > dimension, "a row is too short")
            witness = Witness(
                sigma=permutation.read(columns[0], "a permutation"),
                denominator=denominator,
                axes=tuple(map(coordinates.read, columns[1 : dimension + 1], "xyz")),
            )
            check_increasing(previous, witness.sigma)
            check_in_cell(witness)
            previous = witness.sigma
            yield witness


def ranks_of(witness: Witness) -> list[Permutation]:
    """Return the ranks of the points on each axis. On the first, point i has the rank i."""
    n = len(witness.axes[0])
    return [tuple(range(n)), *split_axes(witness.sigma, n)]


def by_rank(values: Sequence[int], sigma: Sequence[int]) -> list[int]:
    """Put a value for each point in the order of increasing σᵢ."""
    ordered = [0] * len(sigma)
    for i, rank in enumerate(sigma):
        ordered[rank] = values[i]
    return ordered


def check_in_cell(witness: Witness) -> None:
    """`witness` (Lemma 9): 0 = x₀ ≤ x₁ ≤ … ≤ D, and the same on each other axis in the order of its ranks."""
    need(witness.denominator > 0, "a denominator is not positive", "format")
    for axis, ranks in zip(witness.axes, ranks_of(witness), strict=True):
        chain = [*by_rank(axis, ranks), witness.denominator]
        if chain[0] != 0 or chain != sorted(chain):
            raise Refusal("witness", f"a witness lies outside its cell ({spell(witness.sigma)})")


def is_grid_set(witness: Witness) -> bool:
    """Say whether the witness is its cell's grid set (i/N, σᵢ/N, …)."""
    n = len(witness.axes[0])
    for axis, ranks in zip(witness.axes, ranks_of(witness), strict=True):
        for coordinate, rank in zip(axis, ranks, strict=True):
            if n * coordinate != rank * witness.denominator:
                return False
    return True


def lattice_ranks(n: int, generator: int) -> Permutation:
    """Return i·g mod N for each i."""
    return tuple(i * generator % n for i in range(n))


def generators_of(witness: Witness) -> tuple[int, ...] | None:
    """Return the g of each axis if the witness is the lattice (i/N, ig/N, …), and None if it is none."""
    if witness.is_design:  # a lattice is defined by its cell
        return None
    n = len(witness.axes[0])
    ranks = ranks_of(witness)
    generators = tuple(axis[1] if n > 1 else 1 for axis in ranks)
    if ranks == [lattice_ranks(n, g) for g in generators] and is_grid_set(witness):
        return generators
    return None
