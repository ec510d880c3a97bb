"""Interpret a table as points: find its header, its rows and its columns, and bring it to the unit cube."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.pointfiles.interpret.bounds import bounds_of, from_bounds
from torusqmc.pointfiles.interpret.columns import coordinate_columns, parse_columns
from torusqmc.pointfiles.interpret.header import confirm_remark, drop_numeric_header
from torusqmc.pointfiles.interpret.levels import from_levels
from torusqmc.pointfiles.interpret.orientation import check_width, oriented
from torusqmc.pointfiles.interpret.unit_cube import check_unit_cube
from torusqmc.pointfiles.interpret.vectors import vector_lattice
from torusqmc.pointfiles.interpret.weights import check_unnamed_weights
from torusqmc.pointfiles.options import Bounds, Options
from torusqmc.pointfiles.table import Table


class Units(NamedTuple):
    """A file's own values, and the limits in which they lie. Integer levels have their `level_counts`."""

    values: NDArray[np.float64]
    limits: Bounds
    level_counts: tuple[int, ...] = ()


class Interpretation(NamedTuple):
    """The points in [0, 1), and what their coordinates were in the file."""

    points: NDArray[np.float64] | Lattice
    names: tuple[str, ...] | None = None
    bounds: Bounds | None = None
    at_upper_limit: NDArray[np.bool_] | None = None
    units: Units | None = None


def interpret(content: Table | Lattice, options: Options) -> Interpretation:
    """Return the points. What is inferred or left out on the way goes into the table's notes."""
    if isinstance(content, Lattice):
        return _lattice(content, options)
    if options.lattice:
        table = oriented(content, options) if options.transpose or content.is_transposed else content
        return _lattice(vector_lattice(table, options.lattice, options), options)
    confirm_remark(content)
    table = oriented(content, options)
    drop_numeric_header(table, options)
    n, width = table.values.shape
    if n > MAX_POINTS:
        raise TorusError(f"{n:,} points are past the limit of {MAX_POINTS:,}")
    names = table.names or table.remark
    if options.columns is None:
        chosen = coordinate_columns(table, options)
    else:
        chosen = parse_columns(options.columns, width, names)
    if not options.has_own_units:
        check_unit_cube(table, chosen)
    if options.columns is None and options.transpose is None:
        check_width(table, chosen)
    bounds, values = bounds_of(table, chosen, options), table.values[:, chosen]
    if options.levels:
        points, counts, limits = from_levels(table, chosen, options)
        units: Units | None = Units(values, limits, counts)
    else:
        points = from_bounds(table, chosen, bounds, closed=options.closed) if bounds else values
        units = Units(values, bounds) if bounds else None
        if options.columns is None:
            check_unnamed_weights(table, chosen)
    found = Interpretation(points % 1, None, bounds, points == 1, units)
    if not names or not any(names[column] for column in chosen):
        return found
    return found._replace(names=tuple(names[c] or f"column {c + 1}" for c in chosen))


def _lattice(lattice: Lattice, options: Options) -> Interpretation:
    if options.bounds:
        raise TorusError("the file holds a lattice's parameters, which have no units: leave out --bounds")
    if options.columns is None:
        return Interpretation(lattice)
    chosen = parse_columns(options.columns, len(lattice.generators))
    return Interpretation(Lattice(lattice.n, tuple(lattice.generators[place] for place in chosen)))
