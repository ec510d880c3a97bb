"""The incumbent: a good set, found afresh, whose energy sets the threshold. A poor one only costs time."""

from dataclasses import dataclass
from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.cell import Witness, evaluate
from torusqmc.exact.floor import FloorBound
from torusqmc.exact.grid import grid_energy
from torusqmc.exact.threshold import threshold_for_every_gamma
from torusqmc.files import read_document, write_document
from torusqmc.symmetry import Permutation, is_fibonacci

_SMALL_EFFORT = 0.01


@dataclass(frozen=True)
class Incumbent:
    """The best set known at γ = 6, and the best grid set known."""

    witness: Witness
    best_grid: Permutation

    def write(self, path: Path) -> None:
        content = {
            "n": len(self.best_grid),
            "witness": self.witness.to_document(),
            "best_grid": self.best_grid,
        }
        write_document(path, "incumbent", content)

    @classmethod
    def read(cls, path: Path, n: int) -> "Incumbent":
        stored = read_document(path, "incumbent", n=n)
        return cls(Witness.from_document(stored["witness"]), tuple(stored["best_grid"]))

    def threshold(self, floor: FloorBound) -> mpq:
        energy = evaluate(self.witness, mpq(6)).energy
        return threshold_for_every_gamma(floor, energy, self.witness.spread(), grid_energy(self.best_grid))


def incumbent_effort(n: int) -> float:
    """Return the heuristic's effort, which grows with the tree that a better incumbent would shrink."""
    return _SMALL_EFFORT if is_fibonacci(n) else min(0.5, _SMALL_EFFORT * 1.3 ** max(0, n - 20))
