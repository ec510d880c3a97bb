"""Integer design tables: level k of Q, counted from 1, is the coordinate (k − 0.5)/Q."""

import numpy as np
from numpy.typing import NDArray

from torusqmc.pointfiles.options import Bounds, Options
from torusqmc.pointfiles.table import Table


def count_levels(levels: NDArray[np.float64]) -> list[int] | None:
    """Return each column's number of levels, if the table shows them beyond doubt."""
    steps = _from_zero(levels)
    counts = [len(np.unique(column)) for column in steps.T]
    if any(column.max() + 1 != count for column, count in zip(steps.T, counts, strict=True)):
        return None
    # A column with fewer levels than another may just lack the highest, unless the design is balanced.
    return counts if len(set(counts)) == 1 or is_balanced(steps) else None


def from_levels(
    table: Table, chosen: list[int], options: Options
) -> tuple[NDArray[np.float64], tuple[int, ...], Bounds]:
    """Return the centres of the cells that the levels name, their numbers, and the limits of those cells."""
    levels = table.values[:, chosen]
    is_whole = (levels == np.rint(levels)) & (abs(levels) <= 2**52)
    if outside := table.first_outside(chosen, is_whole):
        row, place = outside
        field = table.describe_field(row, chosen[place])
        raise table.error(row, f"{field} is not an integer, as --levels needs")
    steps = _from_zero(levels)
    counts = count_levels(levels) if options.levels is True else list(options.level_counts)
    if counts is None:
        raise table.error(
            0,
            "some levels do not occur, so they cannot be counted: give their number, as --levels Q, "
            "or use --bounds for a design in its own units",
        )
    if len(counts) not in (1, len(chosen)):
        raise table.error(
            0, f"--levels has {len(counts)} numbers, but {table.describe_all(chosen)} would be read"
        )
    counts = counts * len(chosen) if len(counts) == 1 else counts
    if (beyond := steps >= counts).any():
        row, place = map(int, np.argwhere(beyond)[0])
        raise table.error(
            row,
            f"{levels[row, place]:.0f} in {table.describe(chosen[place])} is past the {counts[place]} levels "
            f"that start at {min(levels.min(), 1):.0f}",
        )
    if options.levels is True:
        numbers = str(counts[0]) if len(set(counts)) == 1 else ", ".join(map(str, counts))
        table.notes.append(f"counted {numbers} levels, from {min(levels.min(), 1):.0f}")
    first, step = _coding(levels)
    limits = tuple((first - step / 2, first + step * (count - 0.5)) for count in counts)
    return (steps + 0.5) / counts, tuple(counts), limits


def _coding(levels: NDArray[np.float64]) -> tuple[float, int]:
    """Return the first level and the step. Levels start at 0 or 1, or are centred: −1, 0, 1 or −1, 1."""
    least = float(levels.min())
    return min(least, 1.0), 2 if least < 0 and (levels % 2 == 1).all() else 1


def _from_zero(levels: NDArray[np.float64]) -> NDArray[np.float64]:
    first, step = _coding(levels)
    return (levels - first) / step


def is_balanced(levels: NDArray[np.float64]) -> bool:
    """Return whether each column has each of its levels equally often."""
    return all(len(set(np.unique(column, return_counts=True)[1])) == 1 for column in levels.T)
