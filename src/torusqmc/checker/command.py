"""`torusqmc verify`: find the certificates, verify each, and print its theorem or its refusal."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from .certificate import Certificate, read_certificate
from .evidence import Memo
from .files import inside, read_once
from .proof import prove
from .refusal import Refusal, checking, need
from .report import note
from .summary import SUMMARY, Row, check_row, parse_summary

FOLDERS = ("certificates", "best_known")


@dataclass(frozen=True)
class Work:
    """What a run has to check."""

    root: Path
    certificates: list[Path]
    rows: list[Row]
    given: Certificate | None = None  # the one that was asked for, as it was read to choose the rows


@dataclass
class Tally:
    """What a run has found so far."""

    failed_claims: set[str] = field(default_factory=set)
    verified: list[str] = field(default_factory=list)  # the SHA-256 of each certificate that passed
    rows_passed: int = 0

    @contextmanager
    def going_on(self) -> Iterator[None]:
        """Print and count a refusal, and go on after it."""
        try:
            yield
        except Refusal as refusal:
            self.failed_claims.add(refusal.claim)
            note(refusal)


def run(path: Path, *, replay: bool = True) -> int:
    """Verify a results folder or one certificate. Return 0 if every check passes, and 1 if not."""
    tally = Tally()
    work = Work(root=path, certificates=[], rows=[])
    with tally.going_on(), checking("format", path):
        need(path.exists(), "no such file or folder")
        work = work_in_folder(path, tally) if path.is_dir() else work_for_certificate(path, tally)
        need(work.certificates, "there is nothing to verify")

    memo = Memo()
    for count, file in enumerate(work.certificates, 1):
        note(f"[{count}/{len(work.certificates)}] {file.name}")
        with tally.going_on():
            certificate = work.given if work.given and file == work.given.path else read_certificate(file)
            verdict = prove(certificate, memo, replay=replay)
            tally.verified.append(verdict.certificate)
            print(verdict.theorem, flush=True)

    for row in work.rows:
        with tally.going_on(), checking("summary", work.root / SUMMARY):
            check_row(work.root, row, tally.verified)
            tally.rows_passed += 1

    note(closing_line(work, tally, replay=replay))
    return 1 if tally.failed_claims else 0


def work_in_folder(folder: Path, tally: Tally) -> Work:
    """Choose every row of the summary, the certificates that they name, and all other stored ones."""
    root = folder.resolve()
    named = named_by_summary(root, tally)
    certificates = [file for _, file in named]
    for name in FOLDERS:
        if (root / name).exists():
            # Unlike a glob, this fails on a folder that cannot be listed.
            stored = sorted((root / name).iterdir())
            certificates += [file.resolve() for file in stored if file.suffix == ".json"]
    return Work(root=root, certificates=without_repeats(certificates), rows=[row for row, _ in named])


def work_for_certificate(path: Path, tally: Tally) -> Work:
    """Choose one certificate, the rows that name it or its N and γ, and the certificates that those name."""
    given = read_certificate(path.resolve())
    case = (str(given.answer.n), str(given.answer.gamma))
    certificates = [given.path]
    rows = []
    for row, file in named_by_summary(given.root, tally):
        if file == given.path or (row["n"], row["gamma"]) == case:
            certificates.append(file)
            rows.append(row)
    return Work(root=given.root, certificates=without_repeats(certificates), rows=rows, given=given)


def named_by_summary(root: Path, tally: Tally) -> list[tuple[Row, Path]]:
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
    line += f" and {tally.rows_passed} of {len(work.rows)} summary rows"
    line += "." if replay else ", without the replay."
    if tally.failed_claims:
        line += f" FAILED: {', '.join(sorted(tally.failed_claims))}. The refusals are above."
    return line
