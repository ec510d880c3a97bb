"""A polish that spends on each set by its promise, and adds the best to the run's pool."""

from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.polish.landscape import Design, Landscape

_HOPELESS = 1.1  # times the best excess


class Polisher:
    """The pool starts with the set `baseline`. `usual_work` is what a rough polish has lately cost."""

    def __init__(self, landscape: Landscape, baseline: Floats) -> None:
        self.landscape, self.run = landscape, landscape.run
        self.baseline = landscape.evaluated(baseline)
        self.run.pool.add(self.baseline)
        self.usual_work = 8 * landscape.evaluation_work
        self._large_gain = self.excess
        self._most_steps = 25 * landscape.space.smoothness**2

    @property
    def excess(self) -> float:
        """The part of the best energy that equal spacing does not explain, which sets every scale."""
        return self.run.pool.best.energy - self.landscape.spacing_energy

    @property
    def tolerance(self) -> float:
        """Sets whose energies are this close count as one."""
        return max(self.landscape.noise, 2e-4 * self.excess / self.landscape.n)

    def polished_if_promising(self, design: Design) -> Design:
        """Polish a set, unless even a large gain would leave it far behind."""
        if design.energy - self._large_gain > self.landscape.spacing_energy + _HOPELESS * self.excess:
            return design
        found = self.polished(design.points)
        gain = design.energy - found.energy
        self._large_gain = max(gain, (7 * self._large_gain + gain) / 8)
        return found

    def polished(self, points: Floats) -> Design:
        """Polish roughly, and go on if the set may be the best so far."""
        landscape, pool, tolerance, begin = self.landscape, self.run.pool, self.tolerance, self.run.spent
        found = landscape.polished(points, self._most_steps, 5 * tolerance)
        self.usual_work += (self.run.spent - begin - self.usual_work) // 4
        if found.energy < pool.best.energy + 20 * tolerance:
            found = landscape.refined(found, 2 * self._most_steps, max(landscape.noise, tolerance / 100))
            if found.energy < pool.best.energy - landscape.noise:
                pool.add(found)
        return found
