"""The `witness` check: a point set lies in its closed cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from .documents import check_increasing, open_table
from .files import File
from .refusal import Refusal, checking, need
from .shapes import INTEGER, LIST, RATIONAL, Exactly, Integers, Permutation, PermutationOf, read_fields, spell


@dataclass(frozen=True)
class Witness:
    """A point set in the cell of σ. Point i is (x[i], y[i]) over the denominator."""

    sigma: Permutation
    denominator: int
    x: tuple[int, ...]
    y: tuple[int, ...]


@dataclass(frozen=True)
class WitnessOf:
    """The shape of a witness of N points, as an object."""

    n: int

    def read(self, value: object, name: str) -> Witness:
        fields = read_fields(value, name)
        witness = Witness(
            sigma=fields.get("permutation", PermutationOf(self.n)),
            denominator=fields.get("denominator", INTEGER),
            x=fields.get("x", Integers(self.n)),
            y=fields.get("y", Integers(self.n)),
        )
        check_in_cell(witness)
        return witness


def read_witness_table(file: File, n: int, gamma: Fraction) -> Iterator[Witness]:
    """Yield the rows of a `torusqmc-witnesses` table, each of which has passed `witness`."""
    with checking("format", file.path):
        table = open_table(file, "witnesses")
        table.header.get("n", Exactly(n))
        need(table.header.get("gamma", RATIONAL) == gamma, "the witnesses are for another gamma")
        denominator = table.header.get("denominator", INTEGER)
        permutation = PermutationOf(n)
        coordinates = Integers(n)
        previous: Permutation = ()
        for row in table.rows:
            columns = LIST.read(row, "a row")
            need(len(columns) >= 3, "a row is too short")
            sigma, x, y = columns[:3]
            witness = Witness(
                sigma=permutation.read(sigma, "a permutation"),
                denominator=denominator,
                x=coordinates.read(x, "x"),
                y=coordinates.read(y, "y"),
            )
            check_increasing(previous, witness.sigma)
            check_in_cell(witness)
            previous = witness.sigma
            yield witness


def by_rank(values: Sequence[int], sigma: Permutation) -> list[int]:
    """Put a value for each point in the order of increasing σᵢ."""
    ordered = [0] * len(sigma)
    for i, rank in enumerate(sigma):
        ordered[rank] = values[i]
    return ordered


def check_in_cell(witness: Witness) -> None:
    """`witness` (Lemma 9): 0 = x₀ ≤ x₁ ≤ … ≤ D, and the same for y in the order of increasing σᵢ."""
    need(witness.denominator > 0, "a denominator is not positive", "format")
    for axis in witness.x, by_rank(witness.y, witness.sigma):
        chain = [*axis, witness.denominator]
        if chain[0] != 0 or chain != sorted(chain):
            raise Refusal("witness", f"a witness lies outside its cell ({spell(witness.sigma)})")


def is_grid_set(witness: Witness) -> bool:
    """Say whether the witness is its cell's grid set (i/N, σᵢ/N)."""
    n = len(witness.sigma)
    for i, rank in enumerate(witness.sigma):
        if n * witness.x[i] != i * witness.denominator:
            return False
        if n * witness.y[i] != rank * witness.denominator:
            return False
    return True
