"""The `summary` check: each row says what its certificate says."""

import csv
import io
from fractions import Fraction
from pathlib import Path

from .certificate import read_certificate
from .formats import DECIMAL, MAX_DOCUMENT, inside, read, spell
from .report import checking, need

SUMMARY = Path("tables/summary.csv")


def summary_rows(text: str) -> list[dict[str, str]]:
    need(len(text.encode()) <= MAX_DOCUMENT, "the summary is past the limit of 16 MiB", "format")
    csv.field_size_limit(MAX_DOCUMENT)
    columns, *table = csv.reader(io.StringIO(text, newline=""), strict=True)
    need(len(set(columns)) == len(columns), "a column is repeated")
    rows = [dict(zip(columns, row, strict=True)) for row in table]
    need(len({(row["n"], row["gamma"]) for row in rows}) == len(rows), "an N and γ have two rows")
    return rows


def check_row(root: Path, row: dict[str, str]) -> None:
    def number(column: str) -> Fraction:
        return read(row[column], DECIMAL, column)

    cert = read_certificate(inside(root, row["certificate"]))
    need(cert.root == root.resolve(), "a certificate belongs to another results folder")
    lower, upper, error = cert.wce2_lower, cert.wce2_upper, cert.coordinate_error
    texts = {
        key: vars(cert)[key] for key in ("n", "gamma", "status", "method", "points", "lattice_generator")
    }
    texts["permutation"] = spell(cert.candidate.sigma)
    texts["wce2_exact"] = upper if lower == upper else None
    texts["every_gamma"] = "true" if cert.every_gamma else None
    texts["undecided_with"] = "; ".join(map(spell, cert.undecided))
    holds = {key: row[key] == ("" if value is None else str(value)) for key, value in texts.items()}
    holds["wce2_upper"] = 0 <= (number("wce2_upper") - upper) * 10**25 <= upper
    holds["wce"] = number("wce") > 0 and abs(number("wce") ** 2 - upper) * 10**14 <= upper
    holds |= {column: not row[column] for column in ("wce2_lower", "coordinate_error", "gap")}
    if error is not None:
        holds["coordinate_error"] = number("coordinate_error") >= error
    if lower is not None:
        holds["wce2_lower"] = 0 <= (lower - number("wce2_lower")) * 10**25 <= abs(lower)
        if cert.status == "best-known":
            holds["gap"] = number("gap") >= 0 and (1 + number("gap")) ** 2 * lower >= upper
    for column, agrees in holds.items():
        need(agrees, f"the column {column} disagrees with {row['certificate']}")


def check_summary(root: Path, text: str) -> None:
    """The `summary` check alone, on the text of a summary. The certificates are read, not verified."""
    with checking("summary", root / SUMMARY):
        for row in summary_rows(text):
            check_row(root, row)
