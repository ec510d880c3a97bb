"""Decide which of a table's columns are coordinates, and check their values."""

import re
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.errors import TorusError
from torusqmc.pointfiles.cells import is_integer, is_missing, shown
from torusqmc.pointfiles.table import SEVERAL_SETS, Table

CHOOSE = "name the coordinates with --columns"
MAX_TRANSPOSED = 3  # so few rows under more columns are more likely axes than points

_INDEX_NAME = re.compile(r"|#|unnamed: ?\d+|index|idx|id|[ijkn]|n[or]\.?|row|run|point|name|label")


def coordinates(table: Table, columns: str | None) -> NDArray[np.float64]:
    """Return the points, with 1 reduced to 0. `columns` overrides every guess about the columns."""
    n, width = table.values.shape
    if n > MAX_POINTS:
        raise TorusError(f"{n:,} points are past the limit of {MAX_POINTS:,}")
    chosen = _coordinate_columns(table) if columns is None else parse_columns(columns, width, table.names)
    points = table.values[:, chosen]
    _check_values(table, chosen, points)
    if columns is None and table.names is None and n <= MAX_TRANSPOSED and len(chosen) > max(n, 2):
        raise table.error(
            0,
            f"{n} row{'s' * (n > 1)} of {len(chosen)} values may be transposed: write a point to a row, "
            f"or confirm {len(chosen)} dimensions with --columns {chosen[0] + 1}-{chosen[-1] + 1}",
        )
    return points % 1


def parse_columns(text: str, width: int, names: list[str] | None = None) -> list[int]:
    """Return the places, from 0, of a list of columns that counts from 1.

    >>> parse_columns("y,1-2", 4, ["a", "b", "x", "y"])
    [3, 0, 1]
    """
    lowered = [name.lower() for name in names or []]
    chosen: list[int] = []
    for item in (item.strip() for item in text.split(",")):
        if span := re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", item):
            first, last = int(span[1]), int(span[2] or span[1])
            if not 1 <= first <= last <= width:
                raise TorusError(f"--columns {item}: the columns are numbered from 1 to {width}")
            chosen += range(first - 1, last)
        elif item and lowered.count(item.lower()) == 1:
            chosen.append(lowered.index(item.lower()))
        else:
            raise TorusError(
                f"--columns: no single column is named {shown(item)}; use numbers from 1 to {width}"
            )
    if len(set(chosen)) < len(chosen):
        raise TorusError(f"--columns {text} names a column twice")
    return chosen


def _coordinate_columns(table: Table) -> list[int]:
    names = [name.lower() for name in table.names or [""] * table.values.shape[1]]
    numeric = [not np.isnan(column).all() for column in table.values.T]
    used = [c for c, name in enumerate(names) if name or numeric[c] or any(table.column_text(c))]
    if not used:
        raise table.error(0, "the rows are empty")
    if "x" in names and "y" in names:
        return _named_axes(table, names, used)
    while len(used) > 1 and _is_index(table, used[0], names[used[0]], len(used)):
        _pass_over(table, used.pop(0), "an index")
    if used[-1] - used[0] >= len(used):
        raise table.error(0, f"an empty column divides the others: {SEVERAL_SETS}, or {CHOOSE}")
    for column in used:
        if names[column] in ("weight", "weights"):
            raise table.error(
                0, f"{_label(table, column)} holds weights, and all points weigh 1/N here: {CHOOSE}"
            )
    return used


def _named_axes(table: Table, names: list[str], used: list[int]) -> list[int]:
    if names.count("x") > 1 or names.count("y") > 1:
        raise table.error(0, f"the header names x or y twice: {SEVERAL_SETS}, or {CHOOSE}")
    axes = [names.index(axis) for axis in "xyz" if axis in names]
    for column in used:
        if column in axes:
            continue
        values = table.values[:, column]
        is_index = bool(_INDEX_NAME.fullmatch(names[column])) and _are_integers(values)
        if not is_index and ((values >= 0) & (values <= 1)).any() and not _are_integers(values, above=1):
            raise table.error(0, f"{_label(table, column)} may or may not be a coordinate: {CHOOSE}")
        _pass_over(table, column, "an index" if is_index else "not a coordinate")
    return axes


def _is_index(table: Table, column: int, name: str, width: int) -> bool:
    values, n = table.values[:, column], len(table.values)
    if np.isnan(values).all():
        return all(re.search(r"[^\W\d]", text) and _is_label(text) for text in table.column_text(column))
    if not _are_integers(values):
        return False
    if table.names is not None and _INDEX_NAME.fullmatch(name):
        return True
    if values[0] not in (0, 1):
        return False
    steps = np.diff(values)
    if values.max() > 1:
        return bool(((steps == 1) | (values[1:] == values[0])).all())  # a restart is refused later
    if width > 2 and n <= 2 and (steps == 1).all() and is_integer(str(table.fields[0][column])):
        raise table.error(0, f"{_label(table, column)} may be an index or a coordinate: {CHOOSE}")
    return False


def _is_label(text: str) -> bool:
    """Return whether the text names a row, and is no coordinate in a notation that we do not read."""
    return not is_missing(text) and not re.search(r"\d[.,/]\d|^[+-]?\.\d", text)


def _pass_over(table: Table, column: int, reason: str) -> None:
    """Leave a column out with a note, unless it sorts the rows into several sets."""
    texts = table.column_text(column)
    sizes = Counter(texts)
    if 1 < len(sizes) < len(texts) and "" not in sizes:
        if reason == "an index" and sizes[texts[0]] > 1 and texts[1] != texts[0]:
            row = texts.index(texts[0], 1)
            raise table.error(row, f"the index starts again at {shown(texts[0])}: {SEVERAL_SETS}")
        if reason == "an index" or min(sizes.values()) > 1:
            row = next(row for row, text in enumerate(texts) if text != texts[0])
            cause = f"{_label(table, column)} sorts the rows into groups: {SEVERAL_SETS}, or {CHOOSE}"
            raise table.error(row, cause)
    table.notes.append(f"left out {_label(table, column)}, which is {reason}")


def _check_values(table: Table, chosen: list[int], points: NDArray[np.float64]) -> None:
    inside = (points >= 0) & (points <= 1)
    if inside.all():
        if len(points) > 1 and _are_integers(points) and points.any():
            raise table.error(
                0, "every value is 0 or 1, as in a two-level design: on the torus that is one point"
            )
        return
    row, place = map(int, np.argwhere(~inside)[0])
    text, label = str(table.fields[row][chosen[place]]), _label(table, chosen[place])
    if not text:
        raise table.error(row, f"{label} is empty")
    if np.isnan(points[row, place]):
        raise table.error(row, f"{shown(text)} in {label} is not a finite number")
    raise table.error(row, f"{shown(text)} in {label} is outside [0, 1]{_advice(table, points, place)}")


def _advice(table: Table, points: NDArray[np.float64], place: int) -> str:
    if not _are_integers(points):
        if _are_integers(points[:, place]) and points.shape[1] > 2:
            return f": if that column is an index, {CHOOSE}"
        return "; nothing is rescaled or wrapped"
    if table.values.shape[1] == 1:
        return ": if these are the parameters of a lattice, make the first line `# lattice`"
    if points.shape[1] % 2 == 0 and not points[:, ::2].any():
        return ": if the commas are decimal marks, separate the columns with semicolons"
    return ": these look like integer design levels; scale them first, as with (level - 0.5)/levels"


def _are_integers(values: NDArray[np.float64], *, above: float = -np.inf) -> bool:
    """Return whether all values are integers, and the largest is over `above`."""
    return bool(np.isfinite(values).all() and (values == np.rint(values)).all() and values.max() > above)


def _label(table: Table, column: int) -> str:
    name = table.names[column] if table.names else ""
    return f"column {column + 1}" + (f" ({shown(name)})" if name else "")
