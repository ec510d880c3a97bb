"""Decide which of a table's columns are coordinates."""

import re
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import is_integer, shown
from torusqmc.pointfiles.interpret.indices import CHOOSE, is_index, pass_over
from torusqmc.pointfiles.names import INDEX, WEIGHT, are_coordinates, has_x_and_y
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import SEVERAL_SETS, Table, are_integers

MIN_UNEQUAL_WEIGHTS = 5  # fewer coordinates may well add up to 1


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


def used_columns(table: Table) -> list[int]:
    """Return the columns that have a name or any content."""
    is_numeric = np.isnan(table.values).sum(axis=0) < len(table.values)
    used = [
        c
        for c, numeric in enumerate(is_numeric)
        if numeric or table.column_name(c) or any(table.column_text(c))
    ]
    if not used:
        raise table.error(0, "the rows are empty")
    return used


def coordinate_columns(table: Table, options: Options) -> list[int]:
    """Return the columns that hold the coordinates, or with --levels the factors."""
    used = used_columns(table)
    if has_x_and_y(table.names):
        return _named_axes(table, used, options)
    while len(used) > 1 and (
        _is_run_number(table, used, options) if options.levels else _is_row_number(table, used)
    ):
        pass_over(table, used.pop(0), "an index")
    if used[-1] - used[0] >= len(used):
        raise table.error(0, f"an empty column divides the others: {SEVERAL_SETS}, or {CHOOSE}")
    names = [table.column_name(column) for column in used]
    for column, name in zip(used, names, strict=True):
        if name and WEIGHT.fullmatch(name) and not (name == "w" and "v" in names):
            raise _weights_error(table, used, column, "holds weights")
    _note_odd_name(table, used, names)
    return used


def check_unnamed_weights(table: Table, chosen: list[int]) -> None:
    """Refuse a first or last column that adds up to 1 or is all 1, unless its name is a coordinate's."""
    n = len(table.values)
    for column in (chosen[-1], chosen[0]) if len(chosen) > 1 and n > 1 else ():
        values = table.values[:, column]
        if are_coordinates([table.column_name(column)]) or values.min() <= 0:
            continue
        is_constant = values.min() == values.max()
        adds_up = _adds_up_to_one(values, 0.035 if is_constant else 0.002)
        is_telling = n > 2 or len(chosen) > 2
        if (adds_up and (n >= MIN_UNEQUAL_WEIGHTS or (is_constant and is_telling))) or (
            is_constant and values[0] == 1 and n > 2 and len(chosen) > 2
        ):
            raise _weights_error(table, chosen, column, "may hold weights", or_all=True)
        if len(chosen) > 2 and n > 2 and (adds_up or is_constant):
            reason = "is constant" if is_constant else "adds up to 1"
            table.notes.append(f"{table.describe(column)} {reason}, as weights might: if so, {CHOOSE}")


def _adds_up_to_one(values: NDArray[np.float64], tolerance: float) -> bool:
    """Return whether the sum is 1 within the tolerance, and as nearly as the printed digits allow."""
    excess = abs(values.sum() - 1)
    if excess >= tolerance:
        return False
    digits = next((k for k in range(7) if (values.round(k) == values).all()), 7)
    return bool(excess <= len(values) * 10.0**-digits / 2)


def as_option(columns: list[int]) -> str:
    """Return the --columns option that chooses these columns.

    >>> as_option([0, 1]), as_option([1, 2, 3])
    ('--columns 1,2', '--columns 2-4')
    """
    if len(columns) > 2 and columns[-1] - columns[0] == len(columns) - 1:
        return f"--columns {columns[0] + 1}-{columns[-1] + 1}"
    return "--columns " + ",".join(str(column + 1) for column in columns)


def _weights_error(
    table: Table, used: list[int], column: int, cause: str, *, or_all: bool = False
) -> TorusError:
    others = [other for other in used if other != column]
    advice = f": leave it out with {as_option(others)}" if others else ", and nothing else"
    advice += f", or keep it as a coordinate with {as_option(used)}" if or_all else ""
    return table.error(0, f"{table.describe(column)} {cause}, and all points weigh 1/N here{advice}")


def _note_odd_name(table: Table, used: list[int], names: list[str]) -> None:
    """Note a column that is not named like the others, as y is beside x1 and x2."""
    stems = [re.sub(r"\d+", "1", name) for name in names]
    usual, count = Counter(stems).most_common(1)[0]
    if stems[:4] == ["x1", "y1", "x1", "y1"]:
        table.notes.append(
            f"the columns may be several sets side by side: choose one, as with {as_option(used[:2])}"
        )
    elif "1" in usual and 2 <= count < len(used):
        alike = [column for column, stem in zip(used, stems, strict=True) if stem == usual]
        odd = next(column for column in used if column not in alike)
        table.notes.append(
            f"{table.describe(odd)} was read as a coordinate, but may be a response: "
            f"leave it out with {as_option(alike)}"
        )


def _named_axes(table: Table, used: list[int], options: Options) -> list[int]:
    names = [name.lower() for name in table.names or []]
    if names.count("x") > 1 or names.count("y") > 1:
        raise table.error(0, f"the header names x or y twice: {SEVERAL_SETS}, or {CHOOSE}")
    axes = [names.index(axis) for axis in "xyz" if axis in names]
    for column in used:
        if column in axes:
            continue
        values = table.values[:, column]
        is_numbering = bool(INDEX.fullmatch(names[column])) and are_integers(values)
        if options.levels:
            may_be_coordinate = are_integers(values)
        else:
            may_be_coordinate = bool(((values >= 0) & (values <= 1)).any()) and not are_integers(
                values, above=1
            )
        if _may_pair(values, table.values[:, axes]):
            raise table.error(
                0,
                f"x and y both ascend, and {table.describe(column)} may pair them in another order: "
                f"write the pairs out, or confirm them with {as_option(axes)}",
            )
        if may_be_coordinate and not is_numbering:
            advice = f"{CHOOSE}, as in {as_option(axes)}" if axes == sorted(axes) else CHOOSE
            raise table.error(0, f"{table.describe(column)} may or may not be a coordinate: {advice}")
        pass_over(table, column, "an index" if is_numbering else "not a coordinate")
    return axes


def _may_pair(values: NDArray[np.float64], axes: NDArray[np.float64]) -> bool:
    """Return whether the values are a permutation beside axes that were each sorted."""
    ranks = np.sort(values)
    is_permutation = ranks[0] in (0, 1) and (np.diff(ranks) == 1).all() and (ranks != values).any()
    return bool(len(values) > 2 and is_permutation and (np.diff(axes, axis=0) > 0).all())


def _is_row_number(table: Table, used: list[int]) -> bool:
    if is_index(table, used[0]):
        return True
    values = table.values[:, used[0]].tolist() if len(table.values) <= 2 else []
    if len(used) > 2 and values in ([0], [1], [0, 1]) and is_integer(str(table.fields[0][used[0]])):
        raise _index_error(table, used)
    return False


def _is_run_number(table: Table, used: list[int], options: Options) -> bool:
    """Return whether a design's first column numbers its runs. A factor often counts up just the same."""
    column = used[0]
    if not is_index(table, column):
        return False
    values, name = table.values[:, column], table.column_name(column)
    if np.isnan(values).all() or (table.names is not None and INDEX.fullmatch(name)):
        return True
    if (options.levels is not True and len(set(values)) > options.levels) or (
        len(used) > 2 and np.array_equal(values, table.values[:, used[1]])
    ):
        return True  # no factor has so many levels, or repeats another
    is_named_as_factor = bool(name) and (len(name) == 1 or name[-1].isdigit())
    if is_named_as_factor or len(used) == 2 or len(set(values)) < len(values):
        return False
    raise _index_error(table, used)


def _index_error(table: Table, used: list[int]) -> TorusError:
    return table.error(
        0,
        f"{table.describe(used[0])} may be an index or a coordinate: "
        f"leave it out with {as_option(used[1:])}, or keep it with {as_option(used)}",
    )
