"""Witnesses: a table with one for each cell, and the selection of the best among them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.minimize import Minimum, witness_denominator
from torusqmc.files import (
    Document,
    fields_of,
    read_document,
    read_header,
    read_rows,
    write_document,
    write_table,
)
from torusqmc.model.witness import Witness
from torusqmc.stored.fields import dimension_key


def write_minima(
    path: Path, n: int, gamma: mpq, dimension: int, minima: Iterable[Minimum], origin: Document | None = None
) -> int:
    """Stream a table. `origin` says where its classes came from. Return the number of rows."""
    header = {"n": n, "gamma": str(gamma), "denominator": witness_denominator(n, gamma)}
    rows = ([witness.permutation, *witness.axes, energy, bound] for witness, energy, bound in minima)
    return write_table(path, "witnesses", header | dimension_key(dimension) | (origin or {}), rows)


def read_minima(path: Path, gamma: mpq) -> Iterator[Minimum]:
    """Stream a table back."""
    denominator = read_header(path, "witnesses", gamma=str(gamma))["denominator"]
    for permutation, *axes, energy, bound in read_rows(path, "witnesses"):
        yield Minimum(Witness(tuple(permutation), denominator, *axes), energy, bound)


@dataclass(frozen=True)
class Selection:
    """The candidate, and refined witnesses for the classes that floats cannot tell from it."""

    gamma: mpq
    candidate: Witness
    rivals: list[Witness]

    def write(self, path: Path) -> None:
        content = {
            "n": self.candidate.n,
            "gamma": str(self.gamma),
            "candidate": self.candidate.to_document(),
            "rivals": [rival.to_document() for rival in self.rivals],
        }
        write_document(path, "selection", content)

    @classmethod
    def read(cls, path: Path, n: int, gamma: mpq) -> "Selection":
        stored = read_document(path, "selection", n=n, gamma=str(gamma))
        with fields_of(path):
            rivals = list(map(Witness.from_document, stored["rivals"]))
            return cls(gamma, Witness.from_document(stored["candidate"]), rivals)
