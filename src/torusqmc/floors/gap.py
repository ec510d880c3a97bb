"""Lower bounds at other sizes and weights than a floor's own (Lemmas 16 and 17)."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.floors.floor import FloorBound, shortened_bound


@dataclass(frozen=True)
class SplineBound:
    """The claim that E_ν ≥ n²·`mean` + n·`origin` − ν/6 for every n, and every set of n points."""

    nu: mpq
    mean: mpq
    origin: mpq

    def at(self, n: int) -> FloorBound:
        """Return the claim for n points. At the spline's own N it is that of its floor."""
        return FloorBound(n, self.nu, shortened_bound(n * n * self.mean + n * self.origin - self.nu / 6))


def least_energy(floors: Iterable[FloorBound], mu: mpq) -> mpq:
    """Return the best lower bound on E_μ that follows from floors of one n. It is never negative."""
    floors = list(floors)
    if mu <= 0:
        raise TorusError(f"a gap needs μ > 0, not μ = {mu}")
    if len(sizes := {floor.n for floor in floors}) > 1:
        raise TorusError(f"a gap needs floors of one size, not of {sorted(sizes)}")
    below = [(mpq(0), mpq(0))] + [(floor.nu, floor.bound) for floor in floors if floor.nu <= mu]
    above = [(floor.nu, floor.bound) for floor in floors if floor.nu > mu]
    chords = [
        left_bound + (right_bound - left_bound) * (mu - left_nu) / (right_nu - left_nu)
        for (left_nu, left_bound), (right_nu, right_bound) in product(below, above)
    ]
    return max([bound for _, bound in below] + chords)
