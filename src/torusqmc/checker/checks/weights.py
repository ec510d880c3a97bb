"""What floors at some weights say at another (Lemmas 17 and 19.2)."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import prod

from ..formats.floor import Floor, FloorClaim
from ..formats.kernel import kernel_at
from ..formats.space import Space
from ..refusal import need
from .energy import Energies

AT_ZERO = FloorClaim(nu=Fraction(0), bound=Fraction(0))  # E₂ ≥ 0


def check_under(claims: Sequence[FloorClaim], candidate: Energies) -> None:
    """`enclosure`: a floor that is taken as verified must at least hold for the candidate, at its own ν."""
    for claim in claims:
        holds = claim.bound <= candidate.at(claim.nu)
        need(holds, "a lower bound lies above the candidate's own energy", "enclosure")


def best_floor(claims: Sequence[FloorClaim], mu: Fraction) -> Fraction:
    """Lemma 17: return the best bound on E_μ from one floor, or from the chord of two."""
    below = [claim for claim in [AT_ZERO, *claims] if claim.nu <= mu]
    above = [claim for claim in claims if claim.nu > mu]
    bounds = [claim.bound for claim in below]
    for left, right in product(below, above):
        share = (mu - left.nu) / (right.nu - left.nu)
        bounds.append(left.bound + share * (right.bound - left.bound))
    return max(bounds)


def least_wce2(floor: Floor, space: Space) -> Fraction:
    """Lemma 19.2: return a value below which no N points have their wce², given a floor of this d and r."""
    n = floor.n
    least_on_an_axis = n * n * kernel_at(space.smoothness, Fraction(0)) / n ** (2 * space.smoothness)  # X₀
    rising = sorted(space.weights)  # of all sets of j axes, the first j have the least product
    share = min(prod(rising[:j]) / term for j, term in enumerate(floor.terms, 1) if term > 0)
    excess = floor.bound - space.dimension * floor.terms[0] * least_on_an_axis
    return (least_on_an_axis * sum(space.weights) + share * max(Fraction(0), excess)) / n**2
