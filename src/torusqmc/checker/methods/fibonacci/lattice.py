"""The `lattice` check (Lemma 24), and then `pairs` and `curvature` (docs/specification/checks.md)."""

from dataclasses import dataclass
from fractions import Fraction

from ...checks.kernel import kernel_at
from ...formats.answer import Answer
from ...formats.floor import Floor
from ...formats.space import Space
from ...formats.witness import generators_of, lattice_ranks
from ...refusal import Refusal, checking, need
from .curvature import check_curvature
from .pairs import check_pairs


@dataclass(frozen=True)
class Neighbourhood:
    """The constants of Lemma 24."""

    reach: Fraction  # Γ
    radius: Fraction  # ρ


def check_lattice(answer: Answer, floor: Floor, neighbourhood: Neighbourhood) -> None:
    """Lemma 25.2: the candidate and its images are the only optimal sets, for all weights in the reach."""
    n = answer.n
    radius = neighbourhood.radius
    with checking("lattice"):
        generators = generators_of(answer.candidate)
        if generators is None:
            raise Refusal("lattice", "the candidate is not a rank-1 lattice")
        _, generator = generators
        check_reach(answer.space, neighbourhood.reach)
        mu = 1 / neighbourhood.reach
        nu, second_term = floor.terms
        need(second_term == 1 and 0 < nu < mu, "the floor's terms are not (ν, 1) with 0 < ν < 1/Γ")

        excess = kernel_sum(n, generator, nu) - floor.bound  # Δ
        need(0 < 2 * n * radius <= 1, "the radius is outside (0, 1/2N]")
        need(radius**2 * (mu - nu) >= 45 * n * n * excess, "the radius is too small")
    check_pairs(floor, generator, radius, excess)
    check_curvature(n, generator, mu, radius)


def check_reach(space: Space, reach: Fraction) -> None:
    """`lattice` (Lemma 25.2): no weight is above Γ, which therefore is positive."""
    need(max(space.weights) <= reach, "a weight is above the reach", "lattice")


def kernel_sum(n: int, generator: int, nu: Fraction) -> Fraction:
    """Return ΣK over a lattice's ordered pairs. The differences from any of its points are its points."""
    total = Fraction(0)
    for a, b in enumerate(lattice_ranks(n, generator)):
        k_s = kernel_at(2, Fraction(a, n))
        k_t = kernel_at(2, Fraction(b, n))
        total += nu * (k_s + k_t) + k_s * k_t
    return n * total
