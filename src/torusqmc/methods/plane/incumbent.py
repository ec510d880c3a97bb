"""The incumbent: a good set, found afresh, whose energy sets the threshold. A poor one only costs time."""

from dataclasses import dataclass
from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.cells.select import best_set
from torusqmc.errors import TorusError
from torusqmc.files import read_document, write_document
from torusqmc.floors.floor import FloorBound
from torusqmc.methods.plane.threshold import round_up, threshold_for_every_gamma
from torusqmc.model.grid import grid_energy
from torusqmc.model.limits import out_of_reach
from torusqmc.model.symmetry import Permutation, is_fibonacci
from torusqmc.model.witness import Witness

_SIX = mpq(6)
_SMALL_EFFORT = 0.01
_SPARE = mpq(1, 2**24)  # so that a witness found near γ = 6 stays under the level too


@dataclass(frozen=True)
class Incumbent:
    """The best set known at γ = 6 and the best grid set known. A wide search adds the best at its reach."""

    witness: Witness
    best_grid: Permutation
    reach: mpq = _SIX
    at_reach: Witness | None = None

    def write(self, path: Path) -> None:
        content = {
            "n": len(self.best_grid),
            "witness": self.witness.to_document(),
            "best_grid": self.best_grid,
            "reach": str(self.reach),
            "at_reach": self.at_reach and self.at_reach.to_document(),
        }
        write_document(path, "incumbent", content)

    @classmethod
    def read(cls, path: Path, n: int) -> "Incumbent":
        stored = read_document(path, "incumbent", n=n)
        at_reach = Witness.from_document(stored["at_reach"]) if stored.get("at_reach") else None
        reach = mpq(stored.get("reach", _SIX))
        return cls(Witness.from_document(stored["witness"]), tuple(stored["best_grid"]), reach, at_reach)

    def level(self) -> mpq:
        """Return θ₀, which no optimum exceeds at any γ that the search serves."""
        on_grid = grid_energy(self.best_grid)
        if self.at_reach is None:
            return on_grid
        return min(on_grid, round_up(evaluate(self.witness, _SIX).energy + _SPARE))

    def threshold(self, floor: FloorBound) -> mpq:
        best = self.at_reach or self.witness
        energy = evaluate(best, self.reach).energy
        return threshold_for_every_gamma(floor, energy, best.spread(), self.level(), 1 / self.reach)


def choose_incumbent(classes: list[Permutation], reach: mpq) -> Incumbent:
    """Return the best that these classes hold, of which the first has the least grid energy."""
    at_six = best_set(classes, _SIX)
    if reach == _SIX:
        return Incumbent(at_six, classes[0])
    at_reach = best_set(classes, reach)
    if (evaluate(at_reach, reach).modulus or 0) <= 0:
        raise TorusError(out_of_reach(len(classes[0]), reach))
    return Incumbent(at_six, classes[0], reach, at_reach)


def incumbent_effort(n: int) -> float:
    """Return the heuristic's effort, which grows with the tree that a better incumbent would shrink."""
    return _SMALL_EFFORT if is_fibonacci(n) else min(0.5, _SMALL_EFFORT * 1.3 ** max(0, n - 20))
