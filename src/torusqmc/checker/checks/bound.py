"""The `bound` check (Lemma 16.2): one floor bounds the energy of the sets of every size."""

from pathlib import Path

from ..formats.bound import parse_bound
from ..formats.files import follow
from ..formats.floor import read_plane_floor
from ..refusal import checking, need
from .floor import check_floor, gap_of, mean_of
from .spline import gap_at


def verify_bound(bound: bytes, root: Path) -> str:
    """Lemma 16.2: check a bound against its floor under `root`, and return its claim. Raises Refusal."""
    parsed = parse_bound(bound)
    with checking("format", root):
        floor = read_plane_floor(follow(root, parsed.floor), parsed.n)
    with checking("bound", floor.file.path):
        need(parsed.nu == floor.claim.nu, "the bound's nu is not its floor's")
        need(parsed.mean <= mean_of(floor), "the mean is above that of the coefficients")
        need(parsed.origin <= gap_at(gap_of(floor), 0, 0), "the origin is above K − p at (0, 0)")
    check_floor(floor)
    return (
        f"For every N, every set of N points has E_ν ≥ N²·({parsed.mean}) + N·({parsed.origin}) − ν/6, "
        f"for ν = {parsed.nu}."
    )
