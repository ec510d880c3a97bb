"""Receipts of what the independent checker passed. Each names the bytes that the checker read."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from fractions import Fraction
from pathlib import Path

from torusqmc import checker
from torusqmc.errors import TorusError
from torusqmc.files import Document, Reference, fields_of, read_document, write_document
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.interval_certificate import IntervalCertificate
from torusqmc.stored.seal import read_unchanged


@contextmanager
def checking() -> Iterator[None]:
    """Turn the checker's refusal into the package's own error."""
    try:
        yield
    except checker.Refusal as refusal:
        raise TorusError(f"the checker refuses: {refusal}") from refusal


def write_replay(path: Path, shard_digest: str) -> None:
    """Write the receipt of a shard's replay."""
    write_document(path, "replay", {"shard": shard_digest})


def replayed_shards(receipts: list[Path]) -> set[str]:
    """Return the digests of the shards that these receipts say were replayed."""
    return {read_document(path, "replay")["shard"] for path in receipts}


def write_verdict(path: Path, verdict: checker.Verdict) -> None:
    """Write the receipt of a certificate."""
    write_document(path, "verdict", asdict(verdict) | {"intervals": _spelled(verdict.intervals)})


def read_verified(results: Path, certificate: Path, verdict: Path) -> tuple[Certificate, list[Reference]]:
    """Read a certificate that the checker passed. Also name it and all its files, as they were then."""
    receipt = read_document(verdict, "verdict")
    with fields_of(verdict):
        own = _as_checked(results, certificate, receipt)
        stored = Certificate.parse(read_unchanged(results, own), certificate)
        points = Reference(path=str(stored.points), sha256=receipt["points"])
    return stored, [own, points, *stored.evidence.references, *stored.witnesses]


def write_interval_verdict(path: Path, verdict: checker.IntervalVerdict) -> None:
    """Write the receipt of an interval certificate."""
    content = {"certificate": verdict.certificate, "theorem": verdict.theorem, "n": verdict.n}
    write_document(path, "interval-verdict", content | {"intervals": _spelled(verdict.intervals)})


def read_verified_intervals(
    results: Path, certificate: Path, verdict: Path
) -> tuple[list[tuple[int, checker.Interval]], list[Reference]]:
    """Return N with each interval that the checker passed, and the files as it saw them."""
    receipt = read_document(verdict, "interval-verdict")
    with fields_of(verdict):
        own = _as_checked(results, certificate, receipt)
        stored = IntervalCertificate.parse(read_unchanged(results, own), certificate)
        intervals = _intervals(receipt["n"], receipt)
    return intervals, [own, *stored.evidence.references, *stored.witnesses]


def read_verified_range(
    results: Path, certificate: Path, verdict: Path
) -> tuple[list[tuple[int, checker.Interval]], list[Reference]]:
    """Do the same for the certificate of a case, if that holds on a whole interval."""
    stored, files = read_verified(results, certificate, verdict)
    with fields_of(verdict):
        return _intervals(stored.candidate.n, read_document(verdict, "verdict")), files


def _spelled(intervals: Iterable[checker.Interval]) -> list[list[object]]:
    return [[str(each.low), str(each.high), each.classes] for each in intervals]


def _intervals(n: int, receipt: Document) -> list[tuple[int, checker.Interval]]:
    return [
        (n, checker.Interval(Fraction(low), Fraction(high), tuple(map(tuple, classes))))
        for low, high, classes in receipt["intervals"]
    ]


def _as_checked(results: Path, certificate: Path, receipt: Document) -> Reference:
    return Reference(path=certificate.relative_to(results).as_posix(), sha256=receipt["certificate"])
