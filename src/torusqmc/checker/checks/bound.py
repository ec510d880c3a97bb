"""The `bound` check (Lemma 16.2): one floor bounds the energy of the sets of every size."""

from pathlib import Path

from ..formats.bound import parse_bound
from ..formats.files import follow
from ..formats.floor import read_plane_floor
from ..refusal import checking, need
from .floor import check_floor, gap_of, mean_of
from .spline import gap_at


def verify_bound(bound: bytes, root: Path) -> str:
    """Check a bound for every size against its floor (Lemma 16.2).

    Parameters
    ----------
    bound : bytes
        A `torusqmc-bound` document.
    root : Path
        The folder under which its floor lies.

    Returns
    -------
    str
        The bound's claim in words.

    Raises
    ------
    Refusal
        If `format`, `bound` or `floor` fails.

    Examples
    --------
    >>> import shutil, tempfile
    >>> from pathlib import Path
    >>> from importlib.resources import files
    >>> data = files("torusqmc") / "data"
    >>> bound = (data / "bound008_nu1_18.json").read_bytes()
    >>> with tempfile.TemporaryDirectory() as root:
    ...     shutil.unpack_archive(data / "evidence/bound008_nu1_18.tar.xz", root)
    ...     print(verify_bound(bound, Path(root)))  # doctest: +ELLIPSIS
    For every N, every set of N points has E_ν ≥ N²·(...) + N·(...) − ν/6, for ν = 1/18.
    """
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
