"""The intervals that the checker passed: their receipts, and intervals.csv."""

import csv
import io
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from torusqmc.checker import Interval, IntervalVerdict
from torusqmc.files import digest, read_document, write_document
from torusqmc.model.symmetry import format_permutation

_MAX_PLACES = 60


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


def intervals_csv(verified: Iterable[tuple[int, Interval]]) -> str:
    """Return the table, with neighbours of the same classes joined."""
    joined: list[tuple[int, Interval]] = []
    for n, interval in sorted(verified, key=lambda pair: (pair[0], pair[1].low)):
        last_n, last = joined[-1] if joined else (0, interval)
        if (last_n, last.high, last.classes) == (n, interval.low, interval.classes):
            joined[-1] = n, replace(last, high=interval.high)
        else:
            joined.append((n, interval))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["n", "gamma_low", "gamma_high", "status", "permutation"])
    for n, interval in joined:
        status = "proved" if len(interval.classes) == 1 else "undecided"
        classes = "; ".join(map(format_permutation, interval.classes))
        writer.writerow([n, _exactly(interval.low), _exactly(interval.high), status, classes])
    return text.getvalue()


def _exactly(value: Fraction) -> str:
    """Write a decimal where there is one, since that is what a spreadsheet reads.

    >>> _exactly(Fraction(6)), _exactly(Fraction(1, 80)), _exactly(Fraction(20, 3))
    ('6', '0.0125', '20/3')
    """
    for places in range(_MAX_PLACES):
        if (scaled := value * 10**places).denominator == 1:
            whole, digits = divmod(scaled.numerator, 10**places)
            return f"{whole}.{digits:0{places}d}" if places else str(whole)
    return str(value)
