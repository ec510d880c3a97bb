"""The `bound` check (Lemma 16.2): one floor bounds the energy of the sets of every size."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from .documents import parse_document
from .files import REFERENCE, Reference, follow
from .floor import FloorClaim, check_floor, gap_of, mean_of, read_floor
from .limits import MAX_DOCUMENT_BYTES, MAX_FLOOR_N
from .refusal import checking, need
from .shapes import RATIONAL, Between
from .spline import gap_at


@dataclass(frozen=True)
class Bound:
    """A `torusqmc-bound` document."""

    n: int  # the floor's, which only sets its knots
    nu: Fraction
    mean: Fraction
    origin: Fraction
    floor: Reference


def read_bound(content: bytes) -> Bound:
    """Parse a bound, and leave its floor unread."""
    with checking("format"):
        need(len(content) <= MAX_DOCUMENT_BYTES, "the bound is past the limit of 16 MiB")
        fields = parse_document(content, "bound")
        return Bound(
            n=fields.get("n", Between(1, MAX_FLOOR_N)),
            nu=fields.get("nu", RATIONAL),
            mean=fields.get("mean", RATIONAL),
            origin=fields.get("origin", RATIONAL),
            floor=fields.get("floor", REFERENCE),
        )


def verify_bound(bound: bytes, root: Path) -> str:
    """Lemma 16.2: check a bound against its floor under `root`, and return its claim. Raises Refusal."""
    parsed = read_bound(bound)
    with checking("format", root):
        floor = read_floor(follow(root, parsed.floor), parsed.n)
    with checking("bound", floor.file.path):
        need(parsed.nu == floor.claim.nu, "the bound's nu is not its floor's")
        need(parsed.mean <= mean_of(floor), "the mean is above that of the coefficients")
        need(parsed.origin <= gap_at(gap_of(floor), 0, 0), "the origin is above K − p at (0, 0)")
    check_floor(floor)
    return (
        f"For every N, every set of N points has E_ν ≥ N²·({parsed.mean}) + N·({parsed.origin}) − ν/6, "
        f"for ν = {parsed.nu}."
    )


def claim_for_size(bound: Bound, n: int) -> FloorClaim:
    """Return the ν and B that a bound gives the sets of N points (Lemma 16.2)."""
    return FloorClaim(nu=bound.nu, bound=n * n * bound.mean + n * bound.origin - bound.nu / 6)
