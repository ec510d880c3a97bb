"""The form to which every format is brought before its rows and columns are judged."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import ELLIPSIS, shown

SEVERAL_SETS = "the file seems to hold several sets; give each its own file"
CHOOSE = "name the coordinates with --columns"
ELIDED = "the printout leaves some out; print the array in full, or save it as CSV"
MAX_DESCRIBED = 8  # columns in one message


@dataclass
class Table:
    """A file's rows, with all their columns."""

    values: NDArray[np.float64]  # NaN where a field is not a number
    fields: Sequence[Sequence[Any]] | NDArray[Any]  # as written
    names: list[str] | None = None  # of the columns
    line_numbers: Sequence[int] | None = None
    notes: list[str] = field(default_factory=list)
    gamma: Fraction | tuple[Fraction, ...] | None = None
    labels: list[str] | None = None  # of the rows, where the format keeps them apart from the values
    remark: list[str] | None = None  # a word for each column, from a line that may be a header or prose
    has_count: bool = False  # the file gives the number of rows as N
    is_transposed: bool = False  # the file shows that each row is a coordinate
    is_flat: bool = False  # the one row was a list, with no sign that it is a point
    guess: str | None = None  # the note, unless an option says what a row is
    doubt: str | None = None  # why the file is refused unless an option says what a row is

    def error(self, row: int, cause: str) -> TorusError:
        """Return an error that says where the row stands in the file."""
        place = f"line {self.line_numbers[row]}" if self.line_numbers else f"row {row + 1}"
        return TorusError(f"{place}: {cause}")

    def column_text(self, column: int) -> list[str]:
        """Return a column as it is written."""
        return [str(row[column]) for row in self.fields]

    def column_name(self, column: int) -> str:
        """Return a column's name in lower case, or "" if it has none."""
        return self.names[column].lower() if self.names else ""

    def describe(self, column: int) -> str:
        """Return a column as a message names it."""
        return self.describe_all([column])

    def describe_all(self, columns: list[int]) -> str:
        """Return columns as a message names them."""
        header = self.names or self.remark
        names = [header[column] for column in columns if header and header[column]]
        listed = ", ".join(map(shown, names[:MAX_DESCRIBED])) + ", ..." * (len(names) > MAX_DESCRIBED)
        return f"column{'s' * (len(columns) > 1)} {_numbers(columns)}" + (f" ({listed})" if names else "")

    def describe_field(self, row: int, column: int) -> str:
        """Return a field as a message names it."""
        return f"{shown(str(self.fields[row][column]))} in {self.describe(column)}"

    def used_columns(self) -> list[int]:
        """Return the columns that have a name or any content."""
        is_numeric = np.isnan(self.values).sum(axis=0) < len(self.values)
        used = [
            c for c, each in enumerate(is_numeric) if each or self.column_name(c) or any(self.column_text(c))
        ]
        if not used:
            raise self.error(0, "the rows are empty")
        return used

    def first_outside(self, chosen: list[int], is_inside: NDArray[np.bool_]) -> tuple[int, int] | None:
        """Return the row and the place in `chosen` of the first value outside. Refuse it if it is none."""
        if is_inside.all():
            return None
        row, place = map(int, np.argwhere(~is_inside)[0])
        column = chosen[place]
        text = str(self.fields[row][column])
        if not text:
            raise self.error(row, f"{self.describe(column)} is empty")
        if re.fullmatch(ELLIPSIS, text):
            raise self.error(row, f"{shown(text)} stands for numbers: {ELIDED}")
        if np.isnan(self.values[row, column]):
            is_text = len(chosen) > 1 and np.isnan(self.values[:, column]).all()
            advice = f": if that column is no coordinate, {CHOOSE}" if is_text else ""
            raise self.error(row, f"{self.describe_field(row, column)} is not a finite number{advice}")
        return row, place

    def take_header(self) -> None:
        """Make the first row the names of the columns."""
        self.names = [str(name) for name in self.fields[0]]
        self.values, self.fields = self.values[1:], self.fields[1:]
        self.line_numbers = self.line_numbers and self.line_numbers[1:]


def as_option(columns: list[int]) -> str:
    """Return the --columns option that chooses these columns.

    >>> as_option([0, 1]), as_option([1, 2, 3])
    ('--columns 1,2', '--columns 2-4')
    """
    return f"--columns {_numbers(columns)}"


def _numbers(columns: list[int]) -> str:
    if len(columns) > 2 and columns == list(range(columns[0], columns[-1] + 1)):
        return f"{columns[0] + 1}-{columns[-1] + 1}"
    return ",".join(str(column + 1) for column in columns)


def are_integers(values: NDArray[np.float64], *, above: float = -np.inf) -> bool:
    """Return whether all values are integers, and the largest is over `above`."""
    return bool(np.isfinite(values).all() and (values == np.rint(values)).all() and values.max() > above)
