"""From a table to points in [0, 1), or to the reason why its values are none."""

import re

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import ELLIPSIS, shown
from torusqmc.pointfiles.interpret.columns import (
    check_unnamed_weights,
    coordinate_columns,
    parse_columns,
    used_columns,
)
from torusqmc.pointfiles.interpret.indices import CHOOSE
from torusqmc.pointfiles.interpret.levels import count_levels, drop_numeric_header, scaled
from torusqmc.pointfiles.interpret.orientation import check_width
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import ELIDED, Table, are_integers
from torusqmc.pointfiles.tables.lattices import is_whole_parameter_list, vector_fields


def coordinates(table: Table, options: Options) -> NDArray[np.float64]:
    """Return the points, with 1 reduced to 0. --columns overrides every guess about the columns."""
    if options.levels:
        drop_numeric_header(table, options)
    n, width = table.values.shape
    if n > MAX_POINTS:
        raise TorusError(f"{n:,} points are past the limit of {MAX_POINTS:,}")
    if options.columns is None:
        chosen = coordinate_columns(table, options)
    else:
        chosen = parse_columns(options.columns, width, table.names)
    if not options.levels:
        _check_unit_cube(table, chosen)
    if options.columns is None and options.transpose is None:
        check_width(table, chosen)
    if options.levels:
        return scaled(table, chosen, options)
    if options.columns is None:
        check_unnamed_weights(table, chosen)
    return table.values[:, chosen] % 1


def _check_unit_cube(table: Table, chosen: list[int]) -> None:
    points = table.values[:, chosen]
    inside = (points >= 0) & (points <= 1)
    if inside.all():
        if len(points) > 1 and are_integers(points) and points.any():
            raise table.error(0, "every value is 0 or 1, as in a two-level design: scale it with --levels 2")
        return
    row, place = map(int, np.argwhere(~inside)[0])
    text, label = str(table.fields[row][chosen[place]]), table.describe(chosen[place])
    if not text:
        raise table.error(row, f"{label} is empty")
    if re.fullmatch(ELLIPSIS, text):
        raise table.error(row, f"{shown(text)} stands for numbers: {ELIDED}")
    if np.isnan(points[row, place]):
        is_text = len(chosen) > 2 and np.isnan(points[:, place]).all()
        advice = f": if that column is no coordinate, {CHOOSE}" if is_text else ""
        raise table.error(row, f"{shown(text)} in {label} is not a finite number{advice}")
    raise table.error(row, f"{shown(text)} in {label} is outside [0, 1]{_advice(table, points, place)}")


def _advice(table: Table, points: NDArray[np.float64], place: int) -> str:
    if not are_integers(points):
        if are_integers(points[:, place]) and points.shape[1] > 2:
            return f": if that column is an index, {CHOOSE}"
        if points.shape[1] > 2 and (np.delete(points, place, axis=1) <= 1).all() and points.min() >= 0:
            return f"; nothing is rescaled or wrapped, and if that column is no coordinate, {CHOOSE}"
        if are_integers(points[0]) and len(points) > 1 and (points[1:] <= 1).all():
            return ": if this row names the columns, add --header"
        return "; nothing is rescaled or wrapped"
    if points.shape[1] % 2 == 0 and not points[:, ::2].any():
        return ": if the commas are decimal marks, put a semicolon after each value"
    if (
        count_levels(points)
        or count_levels(points.T)
        or count_levels(points[1:] if len(points) > 1 else points)
    ):
        return ": these look like integer design levels; scale them with --levels"
    vector = vector_fields(table, used_columns(table))
    if vector and is_whole_parameter_list(vector):
        return ": if these are a lattice's d, N and generators, make the first line `# lattice`"
    levels = "integer design levels, give their number with --levels Q"
    if vector:
        return f": if this is a generating vector, give the number of points with --lattice N; if {levels}"
    return f": if these are {levels}"
