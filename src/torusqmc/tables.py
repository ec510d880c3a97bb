"""Tables whose every entry is text, so that no digit is lost or added. An entry that is absent is empty."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from torusqmc.errors import TorusError


def as_text(value: object) -> str:
    """Return a value as an entry."""
    return "" if value is None else str(value)


def text_table(columns: Sequence[str], rows: Iterable[Iterable[object]]) -> pd.DataFrame:
    """Return a table of these values. They become text first, or pandas would make floats of some."""
    return pd.DataFrame([list(map(as_text, row)) for row in rows], columns=list(columns), dtype=str)


def left_join(left: pd.DataFrame, right: pd.DataFrame, on: list[str]) -> pd.DataFrame:
    """Give each row on the left, in its order, the entries of the one row on the right that matches it."""
    return left.merge(right, how="left", on=on, validate="many_to_one").fillna("")


def read_csv(path: Path, columns: Iterable[str] = ()) -> pd.DataFrame:
    """Read a CSV file whose header has at least these columns."""
    with reading(path), path.open(encoding="utf-8", newline="") as stream:
        # With a header pandas would take the start of a long row for an index, and its C engine would pad
        # a short one with empty text.
        lines = pd.read_csv(stream, header=None, dtype=str, keep_default_na=False, engine="python")
        header, is_short = lines.iloc[0], lines.isna().any(axis="columns")
        if is_short.any():
            raise TorusError(f"row {is_short.idxmax()} has too few entries")
        if not header.is_unique:
            raise TorusError("a column is repeated")
        table = lines.iloc[1:].set_axis(list(header), axis="columns").reset_index(drop=True)
        for column in columns:
            if column not in table:
                raise KeyError(column)
    return table


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turn a missing column, or an entry that cannot be read, into one line that names the file."""
    try:
        yield
    except KeyError as error:
        raise TorusError(f"{path} has no column {error}: delete it and run again") from error
    except OSError as error:
        raise TorusError(f"cannot read {path}: {error.strerror or error}") from error
    except (ValueError, ZeroDivisionError) as error:
        raise TorusError(f"cannot read {path}: {error}") from error


def csv_text(table: pd.DataFrame) -> str:
    """Return the table as CSV."""
    return table.to_csv(index=False, lineterminator="\n")


def markdown_text(table: pd.DataFrame) -> str:
    """Return a pipe table. Unlike `to_markdown`, this pads nothing and needs no further package."""
    lines = [table.columns, ["---"] * len(table.columns), *table.itertuples(index=False)]
    escaped = ([entry.replace("|", r"\|") for entry in line] for line in lines)
    return "".join(f"| {' | '.join(line)} |\n" for line in escaped)
