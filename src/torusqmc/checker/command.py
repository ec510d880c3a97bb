"""`torusqmc verify`: find the certificates, verify each, and print its theorem or its refusal."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from .checks.certificate import prove, read_certificate
from .checks.evidence import Memo
from .checks.summary import check_row, exact_columns
from .formats.certificate import Certificate, parse_certificate
from .formats.documents import is_of_kind
from .formats.files import inside, read_once, results_folder
from .formats.intervals import Interval, read_interval_certificate
from .formats.tables import INTERVAL_TABLE, SUMMARY, TableRow, case_of, parse_csv, parse_summary
from .methods.intervals.proof import prove_intervals
from .methods.intervals.rows import check_interval_row
from .methods.table import known_keys
from .refusal import NoCompiler, Refusal, checking, need
from .report import note

FOLDERS = ("certificates", "best_known")
INTERVAL_FOLDER = "intervals"


@dataclass(frozen=True)
class Work:
    """What a run has to check."""

    root: Path
    certificates: list[Path]
    rows: list[TableRow]
    given: Certificate | None = None  # the one that was asked for, as it was read to choose the rows
    interval_certificates: list[Path] = field(default_factory=list)
    interval_rows: list[TableRow] = field(default_factory=list)


@dataclass
class Tally:
    """What a run has found so far."""

    failed_claims: set[str] = field(default_factory=set)
    verified: list[str] = field(default_factory=list)  # the SHA-256 of each certificate that passed
    rows_passed: int = 0
    intervals: list[tuple[int, Interval]] = field(default_factory=list)  # each that passed, with its N
    interval_certificates_passed: int = 0
    interval_rows_passed: int = 0

    @contextmanager
    def going_on(self) -> Iterator[None]:
        """Print and count a refusal, and go on after it."""
        try:
            yield
        except NoCompiler:
            raise
        except Refusal as refusal:
            self.failed_claims.add(refusal.claim)
            note(refusal)


def run(path: Path, *, replay: bool = True) -> int:
    r"""Verify a results folder or one certificate, as `torusqmc verify` does.

    Each theorem goes to the standard output. Progress, each refusal and a closing count go to the standard
    error stream. It goes on after a refusal, unless that says that no replay can be compiled.

    Parameters
    ----------
    path : Path
        A results folder, or a certificate or an interval certificate in one, of any space.
    replay : bool, optional
        If false, no search is replayed, and a theorem that needs one says that it is not a full proof.

    Returns
    -------
    int
        The exit status: 0 if every check passes, and 1 if one fails or there is nothing to verify.

    Raises
    ------
    OSError
        Only if it cannot print. A refusal is never raised.

    Examples
    --------
    A results folder with one certificate, which claims only the error of one point:

    >>> import json, tempfile
    >>> from pathlib import Path
    >>> claim = {"format": "torusqmc-certificate", "version": 1, "n": 1, "gamma": "6", "points": "set.csv"}
    >>> claim |= {"method": "heuristic", "status": "best-known", "wce2_upper": "5/4", "wce2_lower": None}
    >>> claim |= {"candidate": {"permutation": [0], "denominator": 1, "x": [0], "y": [0]}}
    >>> claim |= {"lattice_generator": 1, "every_gamma": False}
    >>> claim |= dict.fromkeys(["floor", "plan", "kappa", "convexity", "coordinate_error"])
    >>> claim |= dict.fromkeys(["shards", "witnesses", "rivals", "undecided"], [])
    >>> with tempfile.TemporaryDirectory() as results:
    ...     Path(results, "best_known").mkdir()
    ...     _ = Path(results, "best_known", "one.json").write_text(json.dumps(claim))
    ...     _ = Path(results, "set.csv").write_text("x,y\n0,0\n")
    ...     run(Path(results))
    N = 1, γ = 6: best known, optimality is NOT proved. At γ = 6, a set in the cell (0) has wce² ≤ 1.25.
    0
    """
    try:
        return verify_all(path, replay=replay)
    except NoCompiler as refusal:
        note(refusal)
        return 1


def verify_all(path: Path, *, replay: bool) -> int:
    """Go on after each refusal, and return the exit status."""
    tally = Tally()
    work = Work(root=path, certificates=[], rows=[])
    with tally.going_on(), checking("format", path):
        need(path.exists(), "no such file or folder")
        work = work_in_folder(path, tally) if path.is_dir() else work_for_certificate(path, tally)
        need(work.certificates or work.interval_certificates, "there is nothing to verify")

    memo = Memo()
    for count, file in enumerate(work.certificates, 1):
        note(f"[{count}/{len(work.certificates)}] {file.name}")
        with tally.going_on():
            certificate = work.given if work.given and file == work.given.path else read_certificate(file)
            verdict = prove(certificate, memo, replay=replay)
            tally.verified.append(verdict.certificate)
            tally.intervals += [(certificate.claim.answer.n, interval) for interval in verdict.intervals]
            print(verdict.theorem, flush=True)

    for row in work.rows:
        with tally.going_on(), checking("summary", work.root / SUMMARY):
            check_row(work.root, row, tally.verified)
            tally.rows_passed += 1

    verify_intervals(work, tally, memo, replay=replay)
    note(closing_line(work, tally, replay=replay))
    return 1 if tally.failed_claims else 0


def verify_intervals(work: Work, tally: Tally, memo: Memo, *, replay: bool) -> None:
    """Verify the interval certificates, and then the rows of their table against those that passed."""
    for count, file in enumerate(work.interval_certificates, 1):
        note(f"[{count}/{len(work.interval_certificates)}] {file.name}")
        with tally.going_on():
            verdict = prove_intervals(read_interval_certificate(file), memo, replay=replay)
            tally.intervals += [(verdict.n, interval) for interval in verdict.intervals]
            tally.interval_certificates_passed += 1
            print(verdict.theorem, flush=True)

    for row in work.interval_rows:
        with tally.going_on(), checking("intervals", work.root / INTERVAL_TABLE):
            check_interval_row(row, tally.intervals)
            tally.interval_rows_passed += 1


def work_in_folder(folder: Path, tally: Tally) -> Work:
    """Choose every row of both tables, the certificates that the summary names, and all stored ones."""
    root = folder.resolve()
    named = named_by_summary(root, tally)
    certificates = [file for _, file in named]
    for name in FOLDERS:
        certificates += documents_in(root / name)
    return Work(
        root=root,
        certificates=without_repeats(certificates),
        rows=[row for row, _ in named],
        interval_certificates=without_repeats(documents_in(root / INTERVAL_FOLDER)),
        interval_rows=interval_rows(root, tally),
    )


def documents_in(folder: Path) -> list[Path]:
    """Return a folder's JSON files. Unlike a glob, this fails on a folder that cannot be listed."""
    if not folder.exists():
        return []
    return [file.resolve() for file in sorted(folder.iterdir()) if file.suffix == ".json"]


def interval_rows(root: Path, tally: Tally) -> list[TableRow]:
    """Return the rows of the table of intervals, if there is one. One that cannot be read fails the run."""
    table = root / INTERVAL_TABLE
    rows = []
    if table.exists():
        with tally.going_on(), checking("intervals", table):
            rows = parse_csv(read_once(table).decode())
    return rows


def work_for_certificate(path: Path, tally: Tally) -> Work:
    """Choose one certificate, the rows that name it or its N and space, and the certificates of those."""
    path = path.resolve()
    content = read_once(path)
    if is_of_kind(content, "intervals"):  # no row names it
        return Work(root=results_folder(path), certificates=[], rows=[], interval_certificates=[path])
    given = parse_certificate(path, content, known_keys())
    case = case_of(exact_columns(given))
    certificates = [given.path]
    rows = []
    for row, file in named_by_summary(given.root, tally):
        if file == given.path or case_of(row) == case:
            certificates.append(file)
            rows.append(row)
    return Work(root=given.root, certificates=without_repeats(certificates), rows=rows, given=given)


def named_by_summary(root: Path, tally: Tally) -> list[tuple[TableRow, Path]]:
    """Return each row of the summary with its certificate. A summary that cannot be read fails the run."""
    summary = root / SUMMARY
    if not summary.exists():
        note(f"There is no {SUMMARY}, so no summary is checked.")
        return []
    named = []
    with tally.going_on(), checking("summary", summary):
        rows = parse_summary(read_once(summary).decode())
        named = [(row, inside(root, row["certificate"])) for row in rows]
    return named


def without_repeats(paths: list[Path]) -> list[Path]:
    """Keep the first of each path."""
    return list(dict.fromkeys(paths))


def closing_line(work: Work, tally: Tally, *, replay: bool) -> str:
    """Count what was verified, and name the claims that were refused."""
    line = f"Verified {len(tally.verified)} of {len(work.certificates)} certificates"
    if work.interval_certificates or work.interval_rows:
        line += f", {tally.interval_certificates_passed} of {len(work.interval_certificates)}"
        line += (
            f" interval certificates, {tally.interval_rows_passed} of {len(work.interval_rows)} interval rows"
        )
    line += f" and {tally.rows_passed} of {len(work.rows)} summary rows"
    line += "." if replay else ", without the replay."
    if tally.failed_claims:
        line += f" FAILED: {', '.join(sorted(tally.failed_claims))}. The refusals are above."
    return line
