"""The values that the paper prints, errors included. They serve for comparison only."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from torusqmc.files import read_document
from torusqmc.model.symmetry import Permutation

DATA = Path(__file__).with_name("printed.json")


@dataclass(frozen=True)
class PrintedRow:
    """A row of the paper's Table 1. `symmetries[i]` is said to map the first permutation to number i + 1."""

    semi_canonical: int
    wce: Decimal
    d2: Decimal
    lattice: bool
    permutations: tuple[Permutation, ...]
    symmetries: tuple[str, ...]


def printed_rows() -> dict[int, PrintedRow]:
    """Return the rows by N."""
    return {
        row["n"]: PrintedRow(
            row["semi_canonical"],
            Decimal(row["wce"]),
            Decimal(row["d2"]),
            row["lattice"],
            tuple(tuple(map(int, text.split())) for text in row["permutations"]),
            tuple(row["symmetries"]),
        )
        for row in read_document(DATA, "printed-values")["rows"]
    }
