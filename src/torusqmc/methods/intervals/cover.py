"""Choose the knots and the witnesses of an interval certificate (docs/theory/intervals.md).

A stretch of γ is halved until one set's line lies under every other class. Where the leading class
changes, floats find the place. Every comparison that decides is exact, and the checker repeats it.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.cells.select import refine
from torusqmc.errors import TorusError
from torusqmc.files import Document
from torusqmc.methods.intervals.bounds import Limit, Line, Searched, chord_bound
from torusqmc.model.grid import grid_energy
from torusqmc.model.symmetry import Permutation
from torusqmc.model.witness import Witness

WIDTH_OF_A_CHANGE = mpq(1, 10**9)
_KNOT_SPACING = mpq(1, 10**10)  # of the two knots around a change
_COARSEST_DOUBT = mpq(1, 8)  # how closely we enclose the γ at which Lemma 12 gives out
_CLOSE = mpq(1, 10**8)  # a class this close to the leader gets a witness in multiple precision


class Segment(NamedTuple):
    """For high ≥ γ ≥ low, no optimum lies above the line. The tail has low = 0."""

    high: mpq
    low: mpq
    line: Line
    epsilon: mpq


class Intervals:
    """Gathers witnesses at ever more γ, for the classes that can reach the search's level."""

    def __init__(self, searched: Searched, reach: mpq, at_reach: Iterable[Witness]) -> None:
        self.searched, self.reach = searched, reach
        self.bounds: dict[Permutation, dict[mpq, mpq]] = {}
        for witness in at_reach:
            if (bound := evaluate(witness, reach).bound) <= searched.level:
                self.bounds[witness.permutation] = {reach: bound}
        self.further: dict[tuple[mpq, Permutation], Witness] = {}
        self.leaders: dict[mpq, Line] = {}

    def down_to(self, low: mpq) -> Document:
        """Return the certificate's own keys for the γ from the reach down to `low`, which may be 0."""
        tail = self._tail() if low == 0 else None
        segments = list(self._cover(self.reach, tail.high if tail else low))
        knots = [self.reach, *(segment.low for segment in segments)]
        return {
            "knots": [str(knot) for knot in knots],
            "further": [
                {"knot": knots.index(gamma), "witness": witness.to_document()}
                for (gamma, _), witness in sorted(self.further.items())
            ],
            "segments": [
                {
                    "witness": segment.line.witness.to_document(),
                    "epsilon": str(segment.epsilon),
                    "classes": self._under(segment.line, segment.high, segment.low),
                }
                for segment in segments
            ],
            "tail": tail
            and {
                "permutation": tail.line.witness.permutation,
                "epsilon": str(tail.epsilon),
                "classes": self._left_in_tail(tail.line, tail.high),
            },
        }

    def _cover(self, high: mpq, low: mpq) -> Iterator[Segment]:
        ends = self._leader(high), self._leader(low)
        leading = ends[0].witness.permutation
        changes = leading != ends[1].witness.permutation
        # Halving cannot part the leader from a class that is not even excluded at an end.
        doubtful = {
            p for line, gamma in zip(ends, (high, low), strict=True) for p in self._under(line, gamma)
        }
        narrow = high - low <= WIDTH_OF_A_CHANGE
        settled = doubtful if high - low <= _COARSEST_DOUBT else {leading}
        for line in ends:
            epsilon = self.searched.epsilon(line, high, low)
            if epsilon is not None and (narrow or (not changes and self._only(settled, line, high, low))):
                yield Segment(high, low, line, epsilon)
                return
        if narrow:
            raise TorusError(f"the search is too narrow for gamma = {float(high):.9g}: no interval is proved")
        inner = self._around_change(high, low, *ends) if changes else []
        for above, below in pairwise([high, *(inner or [_between(high, low)]), low]):
            yield from self._cover(above, below)

    def _only(self, allowed: set[Permutation], line: Line, high: mpq, low: mpq) -> bool:
        return set(self._under(line, high, low)) <= allowed

    def _under(self, line: Line, *gammas: mpq) -> list[Permutation]:
        """Return the classes that are not shown to lie above the line at each of these γ."""
        heights = [(gamma, line.at(gamma)) for gamma in gammas]
        return sorted(
            permutation
            for permutation, bounds in self.bounds.items()
            if any(chord_bound(bounds, gamma) <= height for gamma, height in heights)
        )

    def _leader(self, gamma: mpq) -> Line:
        """Return the best set at γ. Each class that a chord leaves in doubt there gets a witness."""
        if gamma not in self.leaders:
            # The lines of nearby leaders are the ones that a class will have to clear.
            ceiling = min([self.searched.level, *(line.at(gamma) for line in self.leaders.values())])
            ceiling += (self.searched.level - ceiling) / 2
            near = [p for p, bounds in self.bounds.items() if chord_bound(bounds, gamma) <= ceiling + _CLOSE]
            minima = list(minimize_cells(near, gamma))
            least = min(minimum.energy for minimum in minima)
            best = []
            for witness, energy, _ in minima:
                if energy <= least + _CLOSE:
                    best.append(Line.of(witness := refine(witness, gamma)))
                if gamma != self.reach:
                    self.further[gamma, witness.permutation] = witness
                    self.bounds[witness.permutation][gamma] = evaluate(witness, gamma).bound
            self.leaders[gamma] = min(best, key=lambda line: line.at(gamma))
        return self.leaders[gamma]

    def _around_change(self, high: mpq, low: mpq, upper: Line, lower: Line) -> list[mpq]:
        """Return knots just above and below a γ at which the two classes are equally good."""
        both, above, below = [upper.witness.permutation, lower.witness.permutation], high, low
        while above - below > _KNOT_SPACING / 2:
            middle = (above + below) / 2
            first, second = (Line.of(found.witness).at(middle) for found in minimize_cells(both, middle))
            above, below = (middle, below) if first < second else (above, middle)
        place = below // _KNOT_SPACING * _KNOT_SPACING
        return [knot for knot in (place + 2 * _KNOT_SPACING, place - _KNOT_SPACING) if low < knot < high]

    def _tail(self) -> Segment:
        """Go down in γ until the class of least grid energy, and then of steepest gradient, is alone."""
        least = min(map(grid_energy, self.bounds))
        tied = [permutation for permutation in self.bounds if grid_energy(permutation) == least]
        leading = max(tied, key=lambda permutation: Limit.of(permutation).squared_gradient)
        line, gamma = Line.of(Witness.grid(leading)), mpq(1)
        while True:
            self._leader(gamma)
            epsilon = self.searched.epsilon(line, gamma, gamma)
            holds = epsilon is not None and Limit.of(leading).can_lead(gamma)
            if holds and (gamma <= WIDTH_OF_A_CHANGE or self._left_in_tail(line, gamma) == [leading]):
                return Segment(gamma, mpq(0), line, epsilon)
            if gamma <= WIDTH_OF_A_CHANGE:
                raise TorusError("the search is too narrow for the smallest gamma: no interval is proved")
            self._forget(gamma)
            gamma /= 10

    def _forget(self, gamma: mpq) -> None:
        """Take back a γ that will not be a knot, so that no chord leans on it."""
        del self.leaders[gamma]
        for permutation, bounds in self.bounds.items():
            bounds.pop(gamma, None)
            self.further.pop((gamma, permutation), None)

    def _left_in_tail(self, line: Line, gamma: mpq) -> list[Permutation]:
        leader = Limit.of(line.witness.permutation)
        return [p for p in self._under(line, gamma) if not Limit.of(p).stays_above(leader, gamma)]


def _between(high: mpq, low: mpq) -> mpq:
    """Return a short decimal near the middle."""
    unit = mpq(1)
    while unit > (high - low) / 8:
        unit /= 10
    return (high + low) / 2 // unit * unit
