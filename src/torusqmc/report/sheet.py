"""A small table of text, as CSV or Markdown."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Sheet:
    """Named columns and their rows. None is an empty entry."""

    columns: Sequence[str]
    rows: Sequence[Sequence[object]]

    def csv(self) -> str:
        """Return the CSV text."""
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([self.columns, *self.rows])
        return text.getvalue()

    def markdown(self) -> str:
        """Return a pipe table."""
        lines = [self.columns, ["---"] * len(self.columns), *self.rows]
        return "".join(f"| {' | '.join(map(_markdown_entry, line))} |\n" for line in lines)


def _markdown_entry(entry: object) -> str:
    return "" if entry is None else str(entry).replace("|", r"\|")
