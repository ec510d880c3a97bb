"""Which classes can be optimal between two weights, and as γ → 0 (docs/theory/intervals.md, Lemma 15)."""

from bisect import bisect
from collections.abc import Mapping
from dataclasses import dataclass

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.floors.floor import FloorBound
from torusqmc.methods.plane.threshold import spread_bound
from torusqmc.methods.shared.bounds import row_sum_bound
from torusqmc.model.symmetry import Permutation
from torusqmc.model.witness import Witness

_THIRD = mpq(1, 3)


@dataclass(frozen=True)
class Line:
    """The energy of one set as a function of γ."""

    witness: Witness
    spread: mpq
    at_infinity: mpq  # E₂

    @classmethod
    def of(cls, witness: Witness) -> "Line":
        spread = witness.spread()
        return cls(witness, spread, evaluate(witness, mpq(1)).energy - spread)

    def at(self, gamma: mpq) -> mpq:
        return self.spread / gamma + self.at_infinity


@dataclass(frozen=True)
class Searched:
    """What a search kept: every class under the threshold, but for those that stay above `level`."""

    floor: FloorBound
    threshold: mpq
    level: mpq

    def epsilon(self, line: Line, high: mpq, low: mpq) -> mpq | None:
        """Return the ε of Lemma 15.2, if the search holds every set under `line` for high ≥ γ ≥ low."""
        bound, nu = self.floor.bound, self.floor.nu
        epsilon = row_sum_bound(self.floor.n, spread_bound(self.floor, 1 / high, line.at(high)))
        for gamma in (high, low):
            mu = 1 / gamma
            if bound + (line.at(gamma) - bound) * (mu + nu + epsilon) / (mu - nu) > self.threshold:
                return None
        return epsilon if line.at(low) <= self.level else None


def chord_bound(bounds: Mapping[mpq, mpq], gamma: mpq) -> mpq:
    """Return a lower bound on a cell at γ, from its bounds at other γ, of which one is at least as large."""
    if gamma in bounds:
        return bounds[gamma]
    known = sorted(bounds)
    place = bisect(known, gamma)
    if place == 0:
        return bounds[known[0]]
    low, high = known[place - 1], known[place]
    share = (1 / gamma - 1 / high) / (1 / low - 1 / high)
    return bounds[high] + share * (bounds[low] - bounds[high])


@dataclass(frozen=True)
class Limit:
    """What decides a cell as γ → 0: its grid energy, and the gradient of E₂ at its grid set."""

    n: int
    grid_energy: mpq
    squared_gradient: mpq
    steepest: mpq

    @classmethod
    def of(cls, permutation: Permutation) -> "Limit":
        at_grid = evaluate(Witness.grid(permutation), mpq(1))  # the spread's gradient is zero there
        gradient = [mpq(entry, at_grid.gradient_scale) for entry in at_grid.gradient_x + at_grid.gradient_y]
        return cls(len(permutation), at_grid.energy, sum(g * g for g in gradient), max(map(abs, gradient)))

    def stays_above(self, leader: "Limit", gamma: mpq) -> bool:
        """Tell whether Lemma 15.4 puts this cell above the leader's, at γ < 3 and below."""
        lowest = self.grid_energy - self.squared_gradient / (4 * self.n * (1 / gamma - _THIRD))
        highest = leader.grid_energy - leader.squared_gradient / (4 * self.n * (1 / gamma + _THIRD))
        return self.grid_energy >= leader.grid_energy and lowest > highest

    def can_lead(self, gamma: mpq) -> bool:
        """Tell whether the step of Lemma 15.3 stays in the cell."""
        return self.steepest <= 1 / gamma + _THIRD
