"""What floors at some weights say at another (Lemma 17)."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from .cell import energies_of
from .floor import FloorClaim
from .refusal import need
from .witness import Witness

AT_ZERO = FloorClaim(nu=Fraction(0), bound=Fraction(0))  # E₂ ≥ 0


def check_under(claims: Sequence[FloorClaim], candidate: Witness) -> None:
    """`enclosure`: a floor that is taken as verified must at least hold for the candidate, at its own ν."""
    energies = energies_of(candidate)
    for claim in claims:
        holds = claim.bound <= energies.at(claim.nu)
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
