"""The `format` check on a bound for every size."""

from dataclasses import dataclass
from fractions import Fraction

from ..refusal import checking
from .documents import parse_given
from .files import REFERENCE, Reference
from .floor import FloorClaim
from .limits import MAX_N
from .shapes import RATIONAL, Between


@dataclass(frozen=True)
class Bound:
    """A `torusqmc-bound` document."""

    n: int  # the floor's, which only sets its knots
    nu: Fraction
    mean: Fraction
    origin: Fraction
    floor: Reference


def parse_bound(content: bytes) -> Bound:
    """Parse a bound, and leave its floor unread."""
    with checking("format"):
        fields = parse_given(content, "bound")
        return Bound(
            n=fields.get("n", Between(1, MAX_N)),
            nu=fields.get("nu", RATIONAL),
            mean=fields.get("mean", RATIONAL),
            origin=fields.get("origin", RATIONAL),
            floor=fields.get("floor", REFERENCE),
        )


def claim_for_size(bound: Bound, n: int) -> FloorClaim:
    """Return the ν and B that a bound gives the sets of N points (Lemma 16.2)."""
    return FloorClaim(nu=bound.nu, bound=n * n * bound.mean + n * bound.origin - bound.nu / 6)
