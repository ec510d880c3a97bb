"""The `lattice` check (Lemmas 24 and 27): the budget Δ, which bounds the pairs of a competitor's cell."""

from dataclasses import dataclass
from fractions import Fraction

from ...formats.answer import Answer
from ...formats.floor import Floor
from ...formats.kernel import kernel_at
from ...formats.shapes import Permutation
from ...formats.space import Space
from ...formats.witness import generators_of, lattice_ranks
from ...refusal import Refusal, checking, need
from ..walk.threshold import least_threshold


@dataclass(frozen=True)
class Lattice:
    """A candidate (i/N, ig/N), with a floor that lies under it."""

    n: int
    generator: int  # g, which is coprime to N since the candidate has a permutation
    mu: Fraction  # 1/Γ
    floor: Floor
    excess: Fraction  # its ΣK less the floor's bound, which is positive

    @property
    def images(self) -> set[Permutation]:
        """The members of its class. Shifts keep a lattice, a reflection negates g, and a swap inverts it."""
        inverse = pow(self.generator, -1, self.n)
        return {lattice_ranks(self.n, g) for g in (self.generator, -self.generator, inverse, -inverse)}


def lattice_of(answer: Answer, floor: Floor, reach: Fraction) -> Lattice:
    """`lattice`: what both smoothnesses ask of the candidate, the weights and the floor."""
    with checking("lattice"):
        generators = generators_of(answer.candidate)
        if generators is None:
            raise Refusal("lattice", "the candidate is not a rank-1 lattice")
        _, generator = generators
        check_reach(answer.space, reach)
        mu = 1 / reach
        nu, second_term = floor.terms
        need(second_term == 1 and 0 < nu < mu, "the floor's terms are not (ν, 1) with 0 < ν < 1/Γ")
        excess = kernel_sum(floor, generator) - floor.bound
        need(excess > 0, "the budget is not positive")
    return Lattice(n=answer.n, generator=generator, mu=mu, floor=floor, excess=excess)


def check_reach(space: Space, reach: Fraction) -> None:
    """`lattice`: no weight is above Γ, which therefore is positive."""
    need(max(space.weights) <= reach, "a weight is above the reach", "lattice")


def kernel_sum(floor: Floor, generator: int) -> Fraction:
    """Return ΣK over a lattice's ordered pairs. The differences from any of its points are its points."""
    n = floor.n
    nu, _ = floor.terms
    k = [kernel_at(floor.smoothness, Fraction(a, n)) for a in range(n)]
    total = Fraction(0)
    for a, b in enumerate(lattice_ranks(n, generator)):
        total += nu * (k[a] + k[b]) + k[a] * k[b]
    return n * total


def plane_budget(lattice: Lattice, answer: Answer) -> Fraction:
    """`lattice` and `threshold` in the plane (Lemmas 5 and 7): return Δ = T − B."""
    floor = lattice.floor.claim
    theta = floor.bound + lattice.excess  # a grid set has no spread, so its energy at μ is that at ν
    return least_threshold(answer, lattice.mu, theta, floor) - floor.bound


def smooth_budget(lattice: Lattice, radius: Fraction) -> Fraction:
    """`lattice` at smoothness 2 (Lemma 24): return Δ, once the radius has passed."""
    n = lattice.n
    nu, _ = lattice.floor.terms
    with checking("lattice"):
        need(0 < 2 * n * radius <= 1, "the radius is outside (0, 1/2N]")
        need(radius**2 * (lattice.mu - nu) >= 45 * n * n * lattice.excess, "the radius is too small")
    return lattice.excess
