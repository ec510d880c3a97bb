"""The `summary` check: each row says what its certificate says."""

import csv
import io
from fractions import Fraction
from pathlib import Path

from .certificate import Certificate
from .formats import MAX_DOCUMENT, decimal, inside, spell
from .report import about, need

SUMMARY = Path("tables/summary.csv")


def summary_rows(text: str) -> list[dict[str, str]]:
    need(len(text.encode()) <= MAX_DOCUMENT, "format", "the summary is past the limit of 16 MiB")
    csv.field_size_limit(MAX_DOCUMENT)
    columns, *table = csv.reader(io.StringIO(text, newline=""), strict=True)
    need(len(set(columns)) == len(columns), "summary", "a column is repeated")
    rows = [dict(zip(columns, row, strict=True)) for row in table]
    need(len({(row["n"], row["gamma"]) for row in rows}) == len(rows), "summary", "an N and γ have two rows")
    return rows


def check_row(root: Path, row: dict[str, str]) -> Certificate:
    proof = Certificate(inside(root, row["certificate"]))
    need(proof.root == root.resolve(), "summary", "a certificate belongs to another results folder")
    with about(proof.path):
        texts = {key: proof.data[key] for key in ("n", "status", "method", "points", "lattice_generator")}
    lower, upper, error = proof.lower, proof.upper, proof.error
    texts |= {
        "gamma": proof.gamma,
        "permutation": spell(proof.candidate.sigma),
        "wce2_exact": upper if lower == upper else None,
        "every_gamma": "true" if proof.data["every_gamma"] else None,
        "undecided_with": "; ".join(map(spell, proof.undecided)),
    }
    holds = {key: row[key] == ("" if value is None else str(value)) for key, value in texts.items()}

    def number(column: str) -> Fraction:
        return decimal(row[column], column)

    holds["wce2_upper"] = 0 <= (number("wce2_upper") - upper) * 10**25 <= upper
    holds["wce"] = number("wce") > 0 and abs(number("wce") ** 2 - upper) * 10**14 <= upper
    holds |= {column: not row[column] for column in ("wce2_lower", "coordinate_error", "gap")}
    if error is not None:
        holds["coordinate_error"] = number("coordinate_error") >= error
    if lower is not None:
        holds["wce2_lower"] = 0 <= (lower - number("wce2_lower")) * 10**25 <= abs(lower)
        if proof.status == "best-known":
            holds["gap"] = number("gap") >= 0 and (1 + number("gap")) ** 2 * lower >= upper
    for column, agrees in holds.items():
        need(agrees, "summary", f"the column {column} disagrees with {row['certificate']}")
    return proof


def check_summary(root: Path, text: str) -> None:
    """The `summary` check alone, on the text of a summary. The certificates are read, not verified."""
    with about(root / SUMMARY, "summary"):
        for row in summary_rows(text):
            check_row(root, row)
