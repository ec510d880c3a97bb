"""A certificate's checks, in the order in which they prove its theorem, for every method."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from ..formats.certificate import Certificate, Claim, parse_certificate
from ..formats.files import File, follow, inside, read_once
from ..formats.intervals import Interval
from ..methods.method import Method
from ..methods.table import known_keys, method_with
from ..refusal import checking, given, need
from .enclosure import check_enclosure
from .evidence import Exhibits, Memo, proved_floor, read_search
from .points import check_point_file
from .replay import Trust, replay_search
from .theorem import theorem_of


@dataclass(frozen=True)
class Verdict:
    """What `check_certificate` has proved, and of which bytes.

    Attributes
    ----------
    theorem : str
        The theorem in words, on one line.
    certificate, points : str
        The SHA-256s of the certificate and of the point file, as they were parsed.
    intervals : tuple of Interval
        For a `lattice` certificate of the plane, the γ from 0 to its reach. Otherwise it is empty.
    """

    theorem: str
    certificate: str
    points: str
    intervals: tuple[Interval, ...] = ()


def check_certificate(path: Path, *, replayed: Collection[str] = ()) -> Verdict:
    r"""Run every check but `summary` on a certificate of any space.

    Parameters
    ----------
    path : Path
        The certificate. The parent of its folder is the results folder, which holds all that it names.
    replayed : collection of str, optional
        Receipts that `replay_shard` returned. Those shards are not replayed again, and the theorem says so.

    Returns
    -------
    Verdict
        The theorem, and the digests of the certificate and the point file. What is proved is the
        certificate's own status, which may be `undecided` or `best-known`.

    Raises
    ------
    Refusal
        At the first check that fails, or if a file cannot be read.

    Examples
    --------
    A shipped entry outside the plane is a certificate that lacks only its point file.

    >>> import json, shutil, tempfile
    >>> from pathlib import Path
    >>> from importlib.resources import files
    >>> data = files("torusqmc") / "data"
    >>> entry = json.loads((data / "n005_r2_gamma100.json").read_bytes())
    >>> with tempfile.TemporaryDirectory() as results:
    ...     shutil.unpack_archive(data / "evidence/n005_r2_gamma100.tar.xz", results)
    ...     _ = Path(results, "set.csv").write_text("x,y\n0,0\n0.2,0.4\n0.4,0.8\n0.6,0.2\n0.8,0.6\n")
    ...     path = Path(results, "pruned", "certificate.json")
    ...     _ = path.write_text(json.dumps(entry | {"points": "set.csv"}))
    ...     print(check_certificate(path).theorem)  # doctest: +ELLIPSIS
    N = 5, dimension 2, smoothness 2, γ = 100: proved. ... It is the lattice (i/5, 2i/5). ...
    """
    return prove(read_certificate(path), Memo(), replay=True, replayed=replayed)


def verify_certificate(path: Path, *, replayed: Collection[str] = ()) -> str:
    """Do as `check_certificate` does, and return only the theorem.

    Parameters
    ----------
    path : Path
        The certificate, in its results folder.
    replayed : collection of str, optional
        Receipts that `replay_shard` returned. Those shards are not replayed again, and the theorem says so.

    Returns
    -------
    str
        The theorem in words, on one line.

    Raises
    ------
    Refusal
        At the first check that fails, or if a file cannot be read.

    Examples
    --------
    >>> from pathlib import Path
    >>> from torusqmc.checker import Refusal
    >>> try:
    ...     verify_certificate(Path("elsewhere/certificates/n016_gamma6.json"))
    ... except Refusal as refusal:
    ...     print(refusal.claim, refusal.cause, refusal.file.name, sep=": ")
    format: no such file: n016_gamma6.json
    """
    return check_certificate(path, replayed=replayed).theorem


def read_certificate(path: Path) -> Certificate:
    """`format`: read a certificate, and none of the files that it names."""
    return parse_certificate(path, read_once(path), known_keys())


def prove(certificate: Certificate, memo: Memo, *, replay: bool, replayed: Collection[str] = ()) -> Verdict:
    """Run the checks from `floor` to `points`. The slow one, `replay`, comes last."""
    root = certificate.root
    claim = certificate.claim
    method = method_with(claim.keys)
    with checking("format", certificate.path):
        witnesses = tuple(follow(root, table) for table in certificate.witnesses)
        exhibits = exhibits_of(claim, root, witnesses, memo)
        finding = method.prove(claim, exhibits)
        check_enclosure(claim.answer, finding)
        points = check_point_file(inside(root, certificate.points), claim.answer.candidate)
        check_coordinate_error(claim, method, points.rounding)
        trust = replay_if_searched(exhibits, method, replay=replay, replayed=replayed)
    theorem = theorem_of(claim, method.wording, finding, trust, "point file")
    return Verdict(
        theorem=theorem, certificate=certificate.sha256, points=points.sha256, intervals=finding.intervals
    )


def exhibits_of(claim: Claim, root: Path, witnesses: tuple[File, ...], memo: Memo) -> Exhibits:
    """`floor`, and `format` on the plan: gather the files of a claim."""
    n = claim.answer.n
    space = claim.answer.space
    floor = proved_floor(root, claim.evidence, claim.keys.family, n, space, memo)
    search = read_search(root, claim.evidence, claim.keys.plan_method, n, space, floor)
    return Exhibits(floor=floor, search=search, witnesses=witnesses, memo=memo)


def check_coordinate_error(claim: Claim, method: Method, rounding: Fraction) -> None:
    """`points`: a set within `rounding` of the candidate is within e of the minimiser."""
    error = claim.coordinate_error
    if error is None:
        return
    with checking("points"):
        need(rounding <= error, "coordinate_error is too small")
        check_coordinates = given(method.check_coordinates, "a check of coordinate_error")
        check_coordinates(claim.answer, error, rounding)


def replay_if_searched(
    exhibits: Exhibits, method: Method, *, replay: bool, replayed: Collection[str]
) -> Trust:
    """`replay`, if there is a search. Return what was taken on trust in its place."""
    if exhibits.search is None:
        return Trust()
    replayer = given(method.replayer, "a replay")
    return replay_search(exhibits.search, replayer, exhibits.memo, replay=replay, replayed=replayed)
