"""What the heuristic hands on: a search's incumbent, and the good classes of a best-known size."""

from dataclasses import asdict, dataclass
from pathlib import Path

from gmpy2 import mpq

from torusqmc.files import fields_of, read_document, write_document
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.model.symmetry import Permutation
from torusqmc.model.witness import Witness


@dataclass(frozen=True)
class Incumbent:
    """Good sets, found afresh, whose energies set a search's threshold. Poor ones only cost time."""

    witness: Witness  # the best known at the largest γ of the search at which cells are convex
    best_grid: Permutation  # the class of the least grid energy known
    reach: mpq  # the largest γ of the search
    at_reach: Witness | None = None  # the best known there, if cells are not convex

    def write(self, path: Path) -> None:
        content = {
            "n": self.witness.n,
            "witness": self.witness.to_document(),
            "best_grid": self.best_grid,
            "reach": str(self.reach),
            "at_reach": self.at_reach and self.at_reach.to_document(),
        }
        write_document(path, "incumbent", content)

    @classmethod
    def read(cls, path: Path, n: int) -> "Incumbent":
        """Also read a `cube-incumbent`, which has only a witness and its γ."""
        stored = read_document(path, ("incumbent", "cube-incumbent"), n=n)
        with fields_of(path):
            witness = Witness.from_document(stored["witness"])
            return cls(
                witness,
                best_grid=tuple(stored.get("best_grid", witness.permutation)),
                reach=mpq(stored.get("reach", stored.get("gamma", MAX_CONVEX_GAMMA))),
                at_reach=Witness.from_document(stored["at_reach"]) if stored.get("at_reach") else None,
            )


@dataclass(frozen=True)
class GoodClasses:
    """The classes from which the best-known sets of N are chosen, at every γ ≤ 6."""

    n: int
    seed: int
    effort: float
    classes: list[Permutation]

    def write(self, path: Path) -> None:
        write_document(path, "good-classes", asdict(self))

    @classmethod
    def read(cls, path: Path, n: int) -> "GoodClasses":
        stored = read_document(path, "good-classes", n=n)
        with fields_of(path):
            return cls(n, stored["seed"], stored["effort"], list(map(tuple, stored["classes"])))
