"""The form to which every format is brought before its columns are judged."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError

SEVERAL_SETS = "the file seems to hold several sets; give each its own file"


@dataclass
class Table:
    """A file's rows, with all their columns."""

    values: NDArray[np.float64]  # NaN where a field is not a number
    fields: Sequence[Sequence[Any]] | NDArray[Any]  # as written
    names: list[str] | None = None
    line_numbers: Sequence[int] | None = None
    notes: list[str] = field(default_factory=list)
    gamma: Fraction | None = None

    def error(self, row: int, cause: str) -> TorusError:
        """Return an error that says where the row stands in the file."""
        place = f"line {self.line_numbers[row]}" if self.line_numbers else f"row {row + 1}"
        return TorusError(f"{place}: {cause}")

    def column_text(self, column: int) -> list[str]:
        """Return a column as it is written."""
        return [str(row[column]) for row in self.fields]
