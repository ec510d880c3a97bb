"""A table of each run's energy at each level of each axis. It prices any swap in four looks."""

from math import inf
from pathlib import Path

import numpy as np
from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.vectors_compiled import DOT_SOURCES, dot

TABLE_SOURCES = (Path(__file__), *DOT_SOURCES)  # what a caller inlines
# The layers of `tables`, each by axis, level and run: the kernel between them, its inverse, and the energy.
FACTOR, INVERSE, ENERGY = range(3)
DIAGONAL, MEAN = range(2)  # the layers of `alone`, by axis and level, and the first rows of `rows`
CHANGE, SHARE, LARGEST, RETURN, ROWS = range(2, 7)  # further rows, of a number for each run
LEVEL, FREED = range(2)  # the first layers of `cells`, by axis and run: its level, and the step that frees it
MEMBERS, COUNT = range(2)  # the layers of `sizes`, by axis and level: its new runs, and all its runs
NOBODY = -1  # in place of a partner, for a move to a level that has one run less


@register_jitable
def best_move(
    pairs: Floats,
    rows: Floats,
    tables: Floats,
    between: Floats,
    cells: Ints,
    members: Ints,
    sizes: Ints,
    levels: Ints,
    reach: int,
    step: int,
    noise: float,
    scanned: Ints,
) -> tuple[float, int, int, int, int]:
    """Return the change, the axis, a run, its new level, and the run that takes its old one.

    A swap that changes nothing is passed over, since equal runs would give a walk no end of them.
    """
    least, best_axis, best_run, best_level, partner = inf, 0, 0, 0, NOBODY
    for k in range(pairs.shape[1]):
        rows[LARGEST, k] = 0.0
    for row in range(len(pairs)):
        for k in range(pairs.shape[1]):
            size = abs(pairs[row, k])
            rows[LARGEST, k] = size if size > rows[LARGEST, k] else rows[LARGEST, k]
    for axis in scanned:
        for a in range(levels[axis]):
            for b in range(a + 1, min(levels[axis], a + reach + 1)):
                ka, kb, kab = between[axis, a, a], between[axis, b, b], between[axis, a, b]
                weight, surplus = 2 * (2 * kab - ka - kb) / kab, sizes[COUNT, axis, a] - sizes[COUNT, axis, b]
                easiest, partners = inf, sizes[MEMBERS, axis, b]
                for place in range(partners):
                    j = np.uintp(members[axis, b, place])
                    back = tables[ENERGY, axis, a, j] - tables[ENERGY, axis, b, j]
                    back = inf if cells[FREED, axis, j] > step else back
                    rows[RETURN, place] = back
                    easiest = back if back < easiest else easiest
                    if surplus < 0 and back < least:
                        least, best_axis, best_run, best_level, partner = (
                            back,
                            axis,
                            members[axis, b, place],
                            a,
                            NOBODY,
                        )
                for own in range(sizes[MEMBERS, axis, a]):
                    i = np.uintp(members[axis, a, own])
                    forth = tables[ENERGY, axis, b, i] - tables[ENERGY, axis, a, i]
                    forth = inf if cells[FREED, axis, i] > step else forth
                    if surplus > 0 and forth < least:
                        least, best_axis, best_run, best_level, partner = (
                            forth,
                            axis,
                            members[axis, a, own],
                            b,
                            NOBODY,
                        )
                    if forth + easiest - abs(weight) * rows[LARGEST, i] >= least:
                        continue
                    for place in range(partners):
                        j = np.uintp(members[axis, b, place])
                        change = forth + rows[RETURN, place] + weight * pairs[i, j]
                        if change < least and abs(change) > noise:
                            least, best_axis, best_run, best_level = change, axis, members[axis, a, own], b
                            partner = members[axis, b, place]
    return least, best_axis, best_run, best_level, partner


@register_jitable
def move(
    pairs: Floats,
    rows: Floats,
    tables: Floats,
    between: Floats,
    alone: Floats,
    cells: Ints,
    members: Ints,
    sizes: Ints,
    levels: Ints,
    axis: int,
    i: int,
    new: int,
) -> float:
    """Put run i on another level, bring all arrays up to date, and return the change in the energy."""
    (n, width), old = pairs.shape, cells[LEVEL, axis, i]
    rise = tables[ENERGY, axis, new, i] - tables[ENERGY, axis, old, i]
    change, share = rows[CHANGE], rows[SHARE]
    for k in range(width):
        share[k] = 2 * pairs[i, k] * tables[INVERSE, axis, old, k]
        change[k] = share[k] * (tables[FACTOR, axis, new, k] - tables[FACTOR, axis, old, k])
        pairs[i, k] += change[k] / 2
    for k in range(n):
        pairs[k, i] = pairs[i, k]
    for level in range(levels[axis]):
        factor = between[axis, level, new] - between[axis, level, old]
        for k in range(width):
            tables[ENERGY, axis, level, k] += factor * share[k]
        tables[FACTOR, axis, level, i] = between[axis, level, new]
        tables[INVERSE, axis, level, i] = 1 / between[axis, level, new]
    diagonal = rows[DIAGONAL, i] * (alone[DIAGONAL, axis, new] / alone[DIAGONAL, axis, old] - 1)
    mean = rows[MEAN, i] * (alone[MEAN, axis, new] / alone[MEAN, axis, old] - 1)
    rows[DIAGONAL, i] += diagonal
    rows[MEAN, i] += mean
    cells[LEVEL, axis, i] = new
    for other in range(len(levels)):
        if other == axis:
            continue
        own = cells[LEVEL, other, i]
        for k in range(width):
            share[k] = change[k] * tables[INVERSE, other, own, k]
        by_diagonal, by_mean = diagonal / alone[DIAGONAL, other, own], 2 * n * mean / alone[MEAN, other, own]
        for level in range(levels[other]):
            factor = between[other, level, own]
            for k in range(width):
                tables[ENERGY, other, level, k] += factor * share[k]
            singly = by_diagonal * alone[DIAGONAL, other, level] - by_mean * alone[MEAN, other, level]
            tables[ENERGY, other, level, i] += singly + dot(share, tables[FACTOR, other, level])
    last = sizes[MEMBERS, axis, old] - 1
    for place in range(last):
        if members[axis, old, place] == i:
            members[axis, old, place] = members[axis, old, last]
    members[axis, new, sizes[MEMBERS, axis, new]] = i
    for layer in range(2):
        sizes[layer, axis, old] -= 1
        sizes[layer, axis, new] += 1
    return float(rise)
