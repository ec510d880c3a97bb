"""`torusqmc verify`: find the certificates, verify each, and print its theorem or its refusal."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .certificate import read_certificate, verify
from .formats import inside, read_text
from .report import Refusal, checking, need, note
from .summary import SUMMARY, check_row, summary_rows


def find(path: Path) -> tuple[Path, list[Path], list[dict[str, str]]]:
    """The results folder, the certificates to verify, and the summary's rows about them."""
    need(path.exists(), "no such file or folder")
    root = path.resolve() if path.is_dir() else path.resolve().parent.parent
    stored = sorted([*root.glob("certificates/*.json"), *root.glob("best_known/*.json")])
    if not (root / SUMMARY).exists():
        note(f"There is no {SUMMARY}, so no summary is checked.")
        return root, stored if path.is_dir() else [path], []
    with checking("summary", root / SUMMARY):
        rows = summary_rows(read_text(root / SUMMARY))
        named = [inside(root, row["certificate"]) for row in rows]
    if path.is_dir():
        for other in sorted({file.resolve() for file in stored} - set(named)):
            note(f"Not checked, because the summary has no row for it: {other}")
        return root, named, rows
    cert = read_certificate(path)
    case, pairs = (str(cert.n), str(cert.gamma)), zip(rows, named, strict=True)
    return root, [path], [r for r, file in pairs if (r["n"], r["gamma"]) == case or file == path.resolve()]


def run(path: Path, *, replay: bool = True) -> int:
    """Verify a results folder or one certificate. Return 0 if every check passes, and 1 if not."""
    failed: set[str] = set()
    passed: set[tuple[str, str]] = set()

    @contextmanager
    def going_on() -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            failed.add(refusal.claim)
            note(refusal)

    with going_on(), checking("format", path):
        root, certificates, rows = find(path)
        need(certificates, "there is nothing to verify")
    if failed:
        return 1
    for row in rows:
        with going_on(), checking("summary", root / SUMMARY):
            check_row(root, row)
    for count, certificate in enumerate(certificates, 1):
        note(f"[{count}/{len(certificates)}] {certificate.name}")
        with going_on():
            print(verify(read_certificate(certificate), passed, replay=replay), flush=True)
    if failed:
        note(f"FAILED: {', '.join(sorted(failed))}. The refusals are above.")
    return 1 if failed else 0
