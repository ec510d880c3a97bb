"""Tables of witnesses: a row for each cell, with float estimates of its energy and its bound."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.minimize import Minimum, witness_denominator
from torusqmc.files import Document, read_header, read_rows, write_table
from torusqmc.model.witness import Witness


def write_minima(path: Path, n: int, gamma: mpq, origin: Document, minima: Iterable[Minimum]) -> int:
    """Stream a table whose header says where its classes came from. Return the number of rows."""
    header = {"n": n, "gamma": str(gamma), "denominator": witness_denominator(n, gamma), **origin}
    rows = ([witness.permutation, *witness.axes, energy, bound] for witness, energy, bound in minima)
    return write_table(path, "witnesses", header, rows)


def read_minima(path: Path, gamma: mpq) -> Iterator[Minimum]:
    """Stream a table back."""
    denominator = read_header(path, "witnesses", gamma=str(gamma))["denominator"]
    for permutation, *axes, energy, bound in read_rows(path, "witnesses"):
        yield Minimum(Witness(tuple(permutation), denominator, *axes), energy, bound)
