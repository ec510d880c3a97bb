"""Columns that name the rows."""

import re

import numpy as np
from numpy.typing import NDArray

from torusqmc.pointfiles.fields import is_integer, is_missing
from torusqmc.pointfiles.names import INDEX
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import Table, are_integers, as_option

_ROW_MARK_OR_DATE = re.compile(r"\d+[:)]|\[\d+\]|\(\d+\)|\d{4}-\d\d-\d\d(?:[ T].*)?")
_NUMBER_INSIDE = re.compile(r"\d[.,/]\d|^[+-]?\.\d|(?:\)|pi|π) ?[/*] ?\d|sqrt|√")


def is_index(table: Table, column: int) -> bool:
    """Return whether a column holds labels, integers under a name such as `id`, or a count from 0 or 1."""
    values = table.values[:, column]
    if np.isnan(values).all():
        return all(map(is_label, table.column_text(column)))
    if not are_integers(values):
        return False
    if has_index_name(table, column):
        return True
    counts_on = (np.diff(values) == 1) | (values[1:] == values[0])  # a restart is refused later
    return values[0] in (0, 1) and values.max() > 1 and bool(counts_on.all())


def has_index_name(table: Table, column: int) -> bool:
    """Return whether a header names the column as an index, or leaves only it without a name."""
    return table.names is not None and bool(INDEX.fullmatch(table.column_name(column)))


def is_label(text: str) -> bool:
    """Return whether the text names a row, and is no coordinate in a notation that we do not read."""
    if _ROW_MARK_OR_DATE.fullmatch(text):
        return True
    return bool(re.search(r"[^\W\d]", text)) and not is_missing(text) and not _NUMBER_INSIDE.search(text)


def is_numbering(values: NDArray[np.float64]) -> bool:
    """Return whether the values count the rows from 0 or 1, in any order."""
    ranks = np.sort(values)
    return bool(ranks[0] in (0, 1) and (np.diff(ranks) == 1).all())


def starts_with_index(table: Table, used: list[int], options: Options) -> bool:
    """Return whether the first of these columns names the rows. Refuse it if it may be either."""
    column, values = used[0], table.values[:, used[0]]
    if is_index(table, column):
        is_number = options.has_own_units and not np.isnan(values).all()
        answer = _is_run_number(table, used, options) if is_number else True
    else:
        is_short = len(values) <= 2 and values.tolist() in ([0], [1], [0, 1]) and not options.has_own_units
        answer = None if is_short and len(used) > 2 and is_integer(str(table.fields[0][column])) else False
    if answer is None:
        raise table.error(
            0,
            f"{table.describe(column)} may be an index or a coordinate: "
            f"leave it out with {as_option(used[1:])}, or keep it with {as_option(used)}",
        )
    return answer


def _is_run_number(table: Table, used: list[int], options: Options) -> bool | None:
    """Tell a design's run number from its first factor, which may count up just the same. None is doubt."""
    values, name = table.values[:, used[0]], table.column_name(used[0])
    is_named = has_index_name(table, used[0])
    if is_named and (options.levels or not name.isalpha() or len(name) > 1):  # n or k may well have units
        return True
    if len(used) > 2 and np.array_equal(values, table.values[:, used[1]]):
        return True  # no factor repeats another
    if (
        options.levels
        and options.levels is not True
        and len(set(values)) > max(options.level_counts, default=1)
    ):
        return True
    if name and not is_named and (len(name) == 1 or name[-1].isdigit()):
        return False
    if options.levels:
        return False if len(used) == 2 or len(set(values)) < len(values) else None
    low, high = options.limits[0]
    if len(options.limits) == len(used) or values[0] not in (0, 1):
        return False
    return True if len(options.limits) > 1 or values.min() < low or values.max() > high else None
