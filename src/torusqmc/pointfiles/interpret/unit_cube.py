"""Check that coordinates lie in [0, 1], and say what other values may be."""

import numpy as np
from numpy.typing import NDArray

from torusqmc.pointfiles.interpret.levels import count_levels
from torusqmc.pointfiles.interpret.vectors import is_whole_parameter_list, vector_fields
from torusqmc.pointfiles.table import CHOOSE, Table, are_integers

OWN_UNITS = "for a design in its own units, give their limits with --bounds LOW:HIGH,..."


def check_unit_cube(table: Table, chosen: list[int]) -> None:
    """Refuse values that are no coordinates, with the option that may make them some."""
    points = table.values[:, chosen]
    if outside := table.first_outside(chosen, (points >= 0) & (points <= 1)):
        row, place = outside
        field = table.describe_field(row, chosen[place])
        raise table.error(row, f"{field} is outside [0, 1]{_advice(table, points, place)}")
    if len(points) > 1 and are_integers(points) and points.any():
        raise table.error(0, "every value is 0 or 1, as in a two-level design: scale it with --levels 2")


def _advice(table: Table, points: NDArray[np.float64], place: int) -> str:
    if not are_integers(points):
        if are_integers(points[:, place]) and points.shape[1] > 2:
            return f": if that column is an index, {CHOOSE}; {OWN_UNITS}"
        if points.shape[1] > 2 and (np.delete(points, place, axis=1) <= 1).all() and points.min() >= 0:
            return f": if that column is no coordinate, {CHOOSE}; {OWN_UNITS}"
        if are_integers(points[0]) and len(points) > 1 and (points[1:] <= 1).all():
            return f": if this row names the columns, add --header; {OWN_UNITS}"
        return f", and nothing is wrapped: {OWN_UNITS}"
    if points.shape[1] % 2 == 0 and not points[:, ::2].any():
        return ": if the commas are decimal marks, put a semicolon after each value"
    if (
        count_levels(points)
        or count_levels(points.T)
        or count_levels(points[1:] if len(points) > 1 else points)
    ):
        return ": these look like integer design levels; scale them with --levels"
    vector = vector_fields(table)
    if vector and is_whole_parameter_list(vector):
        return ": if these are a lattice's d, N and generators, make the first line `# lattice`"
    levels = "integer design levels, give their number with --levels Q"
    if vector:
        return f": if this is a generating vector, give the number of points with --lattice N; if {levels}"
    return f": if these are {levels}; {OWN_UNITS}"
