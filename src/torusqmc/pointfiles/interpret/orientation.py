"""Decide whether a row of a table is a point or a coordinate."""

import numpy as np

from torusqmc.discrepancy.inputs import is_wide
from torusqmc.errors import TorusError
from torusqmc.pointfiles.documents import ONE_DIMENSION
from torusqmc.pointfiles.interpret.indices import has_index_name, is_index
from torusqmc.pointfiles.labels import weigh_labels
from torusqmc.pointfiles.names import are_coordinates, axis, has_x_and_y
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import Table

FEW_ROWS = 4  # so few rows under more columns are more likely coordinates than points
VERY_WIDE = 4  # and so are any rows with this many columns for each


def oriented(table: Table, options: Options) -> Table:
    """Return the table with a point in each row, as far as the file or the user says."""
    if options.transpose is not None:
        if options.transpose and has_x_and_y(table.names):
            raise TorusError("the header names x and y, so each row is a point: leave out --transpose")
        return _turned(table, options) if options.transpose else table
    if table.labels is None:
        _read_row_names(table, options)
    if table.doubt:
        raise TorusError(table.doubt)
    if table.is_flat and table.values.size > 2 and options.columns is None:
        if table.values.size % 2 == 0 and not table.is_transposed:
            raise TorusError(
                f"a flat list of {table.values.size} values may be pairs of coordinates: "
                "write each point in brackets of its own, or add --transpose for one dimension"
            )
        table.is_transposed, table.guess = True, ONE_DIMENSION.format(table.values.size)
    if table.guess:
        table.notes.append(table.guess)
    return _turned(table, options) if table.is_transposed else table


def check_width(table: Table, chosen: list[int]) -> None:
    """Refuse a table that is more likely transposed than not, and note any other that may be."""
    n, dimension = len(table.values), len(chosen)
    names = [table.names[column] for column in chosen] if table.names else []
    # A first row of zeros is the origin, where our own sets start. No coordinate is 0 at every point.
    if not is_wide(n, dimension) or has_x_and_y(names) or not table.values[0, chosen].any():
        return
    cause = f"{n} row{'s' * (n > 1)} of {dimension} values may be transposed"
    if not _may_stand(table, names, dimension):
        raise table.error(
            0,
            f"{cause}: add --transpose if each column is a point, "
            f"or confirm {dimension} dimensions with --no-transpose",
        )
    table.notes.append(f"{cause}: each row was read as a point; add --transpose if each column is one")


def _may_stand(table: Table, names: list[str], dimension: int) -> bool:
    """Return whether the shape, the names or a count speak for a point in each row of a wide table."""
    n = len(table.values)
    is_very_wide = dimension >= VERY_WIDE * n
    if names and not _only_count(names):
        return True
    if table.has_count and n >= FEW_ROWS:
        return True
    is_named = bool(table.remark) or not all(name.isdigit() or not name for name in names)
    if n == 1:
        return bool(names) and (is_named or not is_very_wide)
    if n == 2:  # two rows are most often x and y
        return is_named and dimension == 3
    return not is_very_wide and (n > FEW_ROWS or is_named or table.has_count)


def _only_count(names: list[str]) -> bool:
    """Return whether names are such as V1, V2, … or A, B, C, D, …, which programs give to any columns."""
    if names and are_coordinates(names) and names[0] != "X1":  # which is R's
        return False
    return all(name[-1:].isdigit() or not name or (len(name) == 1 and len(names) > 3) for name in names)


def _first_used(table: Table) -> int:
    return next((c for c in range(table.values.shape[1]) if any(str(row[c]) for row in table.fields)), 0)


def _row_names(table: Table, column: int) -> list[str]:
    return [axis(label) or label.rstrip(":= ") for label in table.column_text(column)]


def _read_row_names(table: Table, options: Options) -> None:
    """Mark a table whose first column names the rows as coordinates are named."""
    n, width = table.values.shape
    first = _first_used(table)
    if n > 2 * width or n == 1 or not np.isnan(table.values[0, first]) or has_x_and_y(table.names):
        return
    labels = _row_names(table, first)
    if has_x_and_y(labels):
        table.is_transposed, table.guess = (
            True,
            "took each row for a coordinate, as the rows are named x and y",
        )
    elif (
        are_coordinates(labels) and options.columns is None and _only_count((table.names or [])[first + 1 :])
    ):
        weigh_labels(table, labels, int((~np.isnan(table.values[0])).sum()))


def _turned(table: Table, options: Options) -> Table:
    """Return the transposed table. Row names become column names, and empty outer columns go."""
    labels, start, end = table.labels, _first_used(table), table.values.shape[1]
    while end > start + 1 and not any(str(row[end - 1]) for row in table.fields):
        end -= 1
    if labels is None and end > start + 1 and _names_the_rows(table, start, options):
        labels = _row_names(table, start)
        start += 1
        if set(table.column_text(start)) <= {"=", ":"}:
            start += 1
    fields = table.fields if isinstance(table.fields, np.ndarray) else np.array(table.fields, dtype=object)
    values = table.values[:, start:end].T
    if not values.size:
        raise table.error(0, "the rows are empty")
    return Table(values, fields[:, start:end].T, labels, notes=table.notes, gamma=table.gamma)


def _names_the_rows(table: Table, column: int, options: Options) -> bool:
    values = table.values[:, column]
    if has_index_name(table, column):
        return bool(np.isnan(values).all()) or is_index(table, column)
    if options.has_own_units and not np.isnan(values).all():
        return False  # a first point may well have the levels 1, 2, …
    if table.column_text(column) == ["0", "1"] and options.columns is None:
        raise table.error(
            0, "0 and 1 may be the rows' names or a point: delete them, or keep the point with --columns 1,2"
        )
    return is_index(table, column)
