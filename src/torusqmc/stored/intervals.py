"""The receipts of the intervals that the checker passed."""

from fractions import Fraction
from pathlib import Path

from torusqmc.checker import Interval, IntervalVerdict
from torusqmc.files import digest, read_document, write_document


def write_interval_verdict(path: Path, verdict: IntervalVerdict) -> None:
    """Write the receipt of an interval certificate."""
    intervals = [[str(each.low), str(each.high), each.classes] for each in verdict.intervals]
    content = {"certificate": verdict.certificate, "theorem": verdict.theorem, "n": verdict.n}
    write_document(path, "interval-verdict", content | {"intervals": intervals})


def read_verified_intervals(certificate: Path, verdict: Path) -> list[tuple[int, Interval]]:
    """Return N with each interval, if the checker passed the certificate as it is now."""
    stored = read_document(verdict, "interval-verdict", certificate=digest(certificate))
    return [
        (stored["n"], Interval(Fraction(low), Fraction(high), tuple(map(tuple, classes))))
        for low, high, classes in stored["intervals"]
    ]
