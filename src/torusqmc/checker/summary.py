"""The `summary` check: each row says what its certificate says."""

import csv
import io
from collections.abc import Collection
from fractions import Fraction
from pathlib import Path

from .certificate import AnyCertificate, Certificate, read_certificate
from .enclosure import check_order
from .files import inside
from .formal import MAX_DISTANCE, check_formal
from .limits import MAX_DOCUMENT_BYTES
from .refusal import Refusal, checking, need
from .shapes import DECIMAL, spell, spell_axes
from .space_certificate import SpaceCertificate

SUMMARY = Path("tables/summary.csv")
END_TOLERANCE = Fraction(1, 10**25)
WCE_TOLERANCE = Fraction(1, 10**14)
MAX_SPELLED_DIMENSION = 3

Row = dict[str, str]
IN_THE_PLANE = {"dimension": "2", "smoothness": "1"}


def check_summary(root: Path, text: str, *, verified: Collection[str] | None = None) -> None:
    """Run `summary` alone, on the text of a summary. Raises Refusal.

    The certificates are read, not verified. If `verified` is given, it holds the SHA-256s of those that have
    passed, and a row whose certificate has other bytes is refused.
    """
    with checking("summary", root / SUMMARY):
        for row in parse_summary(text):
            check_row(root, row, verified)


def parse_summary(text: str) -> list[Row]:
    """Return the rows of a summary, of which each N and space may have one."""
    rows = [row if row.keys() & IN_THE_PLANE.keys() else row | IN_THE_PLANE for row in parse_csv(text)]
    need(len(set(map(case_of, rows))) == len(rows), "an N and γ have two rows in one space")
    return rows


def case_of(row: Row) -> tuple[str, ...]:
    """Return a row's N and space."""
    return row["n"], row["dimension"], row["smoothness"], row["gamma"]


def parse_csv(text: str) -> list[Row]:
    """Return the rows under a header, each with one value for each column."""
    need(len(text.encode()) <= MAX_DOCUMENT_BYTES, "the table is past the limit of 16 MiB", "format")
    csv.field_size_limit(MAX_DOCUMENT_BYTES)
    columns, *table = csv.reader(io.StringIO(text, newline=""), strict=True)
    need(len(set(columns)) == len(columns), "a column is repeated")
    return [dict(zip(columns, values, strict=True)) for values in table]


def check_row(root: Path, row: Row, verified: Collection[str] | None) -> None:
    """`summary`: compare a row with the certificate that it names."""
    name = row["certificate"]
    certificate = read_certificate(inside(root, name))
    need(certificate.root == root.resolve(), "a certificate belongs to another results folder")
    if verified is not None:
        need(certificate.sha256 in verified, f"the row's certificate {name} was not verified as it is now")
    for column, text in exact_columns(certificate).items():
        need(row[column] == text, f"the column {column} disagrees with {name}")
    for column, agrees in rounded_columns(certificate, row).items():
        need(agrees, f"the column {column} disagrees with {name}")
    check_order(certificate.answer)
    check_mark(certificate, row)


def check_mark(certificate: AnyCertificate, row: Row) -> None:
    """`summary`: the columns `formal` and `formal_distance`, which older summaries lack."""
    mark = row.get("formal", "")
    need(mark in ("true", ""), "the column formal is neither true nor empty")
    if mark == "":
        need(row.get("formal_distance", "") == "", "the column formal_distance is not empty without the mark")
        return
    if not isinstance(certificate, Certificate) or certificate.answer.method != "pruned":
        raise Refusal("formal", "Coq does not check this method")
    need(certificate.answer.status == "proved", "Coq checks only what is proved", "formal")
    distance = check_formal(certificate)
    if "formal_distance" in row:
        stated = DECIMAL.read(row["formal_distance"], "formal_distance")
        need(distance <= stated <= MAX_DISTANCE, "the column formal_distance is under e, or above 1e-20")


def exact_columns(certificate: AnyCertificate) -> Row:
    """`summary`: return the text of each column that can have only one."""
    answer = certificate.answer
    columns = {
        "n": str(answer.n),
        "status": answer.status,
        "points": certificate.points,
        "wce2_exact": str(answer.wce2_upper) if answer.wce2_lower == answer.wce2_upper else "",
    }
    if isinstance(certificate, SpaceCertificate):
        return columns | space_columns(certificate)
    return columns | plane_columns(certificate)


def plane_columns(certificate: Certificate) -> Row:
    """Return the other exact columns for a certificate of the plane."""
    answer = certificate.answer
    return IN_THE_PLANE | {
        "gamma": str(answer.gamma),
        "method": answer.method,
        "lattice_generator": "" if answer.lattice_generator is None else str(answer.lattice_generator),
        "permutation": spell(answer.candidate.sigma),
        "every_gamma": "true" if answer.every_gamma else "",
        "undecided_with": "; ".join(map(spell, answer.undecided)),
    }


def space_columns(certificate: SpaceCertificate) -> Row:
    """Return the other exact columns for a certificate of another space."""
    answer = certificate.answer
    is_spelled = answer.space.dimension <= MAX_SPELLED_DIMENSION
    return {
        "dimension": str(answer.space.dimension),
        "smoothness": str(answer.space.smoothness),
        "gamma": answer.space.gamma,
        "method": certificate.method,
        "lattice_generator": spell(answer.lattice_generator or ()),
        "permutation": spell_axes(answer.candidate.sigma, answer.n) if is_spelled else "",
        "every_gamma": "true" if certificate.every_gamma else "",
        "undecided_with": "; ".join(spell_axes(sigma, answer.n) for sigma in certificate.undecided),
    }


def rounded_columns(certificate: AnyCertificate, row: Row) -> dict[str, bool]:
    """`summary`: say for each rounded column whether it is close, and errs on the safe side."""

    def number(column: str) -> Fraction:
        return DECIMAL.read(row[column], column)

    lower = certificate.answer.wce2_lower
    upper = certificate.answer.wce2_upper
    agrees = {}
    agrees["wce2_upper"] = 0 <= number("wce2_upper") - upper <= END_TOLERANCE * upper
    agrees["wce"] = number("wce") > 0 and abs(number("wce") ** 2 - upper) <= WCE_TOLERANCE * upper

    if lower is None:
        agrees["wce2_lower"] = row["wce2_lower"] == ""
    else:
        agrees["wce2_lower"] = 0 <= lower - number("wce2_lower") <= END_TOLERANCE * abs(lower)

    if certificate.coordinate_error is None:
        agrees["coordinate_error"] = row["coordinate_error"] == ""
    else:
        agrees["coordinate_error"] = number("coordinate_error") >= certificate.coordinate_error

    if lower is None or certificate.answer.status != "best-known":
        agrees["gap"] = row["gap"] == ""
    else:
        agrees["gap"] = number("gap") >= 0 and (1 + number("gap")) ** 2 * lower >= upper
    return agrees
