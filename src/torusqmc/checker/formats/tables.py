"""The `format` check on the CSV files: the summary, the table of intervals, and point files."""

import csv
import io
from fractions import Fraction
from pathlib import Path

from ..refusal import checking, need
from .limits import MAX_DOCUMENT_BYTES
from .shapes import DECIMAL

SUMMARY = Path("tables/summary.csv")
INTERVAL_TABLE = Path("tables/intervals.csv")
OLDEST_SPACE = {"dimension": "2", "smoothness": "1"}  # of the rows of a summary that lacks these columns

TableRow = dict[str, str]
Point = tuple[Fraction, ...]


def parse_csv(text: str) -> list[TableRow]:
    """Return the rows under a header, each with one value for each column."""
    need(len(text.encode()) <= MAX_DOCUMENT_BYTES, "the table is past the limit of 16 MiB", "format")
    csv.field_size_limit(MAX_DOCUMENT_BYTES)
    columns, *table = csv.reader(io.StringIO(text, newline=""), strict=True)
    need(len(set(columns)) == len(columns), "a column is repeated")
    return [dict(zip(columns, values, strict=True)) for values in table]


def parse_summary(text: str) -> list[TableRow]:
    """Return the rows of a summary, of which each N and space may have one."""
    rows = [row if row.keys() & OLDEST_SPACE.keys() else row | OLDEST_SPACE for row in parse_csv(text)]
    need(len(set(map(case_of, rows))) == len(rows), "an N and γ have two rows in one space")
    return rows


def case_of(row: TableRow) -> tuple[str, ...]:
    """Return a row's N and space. A closed kernel has no weight, and is told by its measure."""
    kernel = row["gamma"] or row.get("measure", "")
    return row["n"], row["dimension"], row["smoothness"], kernel, row.get("levels", "")


def parse_points(content: bytes, n: int, dimension: int) -> list[Point]:
    """Parse a header that names the axes, and N rows with a decimal for each."""
    with checking("format"):
        text = content.decode()
    names = list("xyz"[:dimension]) if dimension <= 3 else [f"x{axis + 1}" for axis in range(dimension)]
    lines = text.replace("\r\n", "\n").removesuffix("\n").split("\n", n + 1)
    header, *rows = (line.split(",") for line in lines)
    shaped = header == names and len(rows) == n and all(len(row) == dimension for row in rows)
    need(shaped, f"the file is not the header {','.join(names)} and N points")
    return [tuple(DECIMAL.read(value, "a coordinate") for value in row) for row in rows]
