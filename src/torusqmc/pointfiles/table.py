"""The form to which every format is brought before its rows and columns are judged."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import shown

SEVERAL_SETS = "the file seems to hold several sets; give each its own file"
ELIDED = "the printout leaves some out; print the array in full, or save it as CSV"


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
        name = self.names[column] if self.names else ""
        return f"column {column + 1}" + (f" ({shown(name)})" if name else "")

    def take_header(self) -> None:
        """Make the first row the names of the columns."""
        self.names = [str(name) for name in self.fields[0]]
        self.values, self.fields = self.values[1:], self.fields[1:]
        self.line_numbers = self.line_numbers and self.line_numbers[1:]


def are_integers(values: NDArray[np.float64], *, above: float = -np.inf) -> bool:
    """Return whether all values are integers, and the largest is over `above`."""
    return bool(np.isfinite(values).all() and (values == np.rint(values)).all() and values.max() > above)
