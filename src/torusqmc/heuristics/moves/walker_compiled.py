"""Metropolis annealing over swaps of two points' coordinates on one axis, under a group of symmetries.

A slot is a coordinate of a point, numbered axis·width + point. A cell is a place in an axis's order, numbered
axis·N + rank. A symmetry permutes the slots, and a move swaps the cells of two slots and of all their images.
So its change of energy follows from two rows of the matrix of pairs, whatever the size of the group.
"""

from pathlib import Path

import numpy as np
from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.moves.random_compiled import RANDOM_SOURCES, below
from torusqmc.heuristics.polish import landscape_compiled
from torusqmc.heuristics.polish.landscape_compiled import CUBIC, EARLIER_ONES, ONE, dot
from torusqmc.heuristics.random_numbers import EXPONENTIAL
from torusqmc.jit import kernel

# The rows of `tables`. For each slot: its point, the least slot of its orbit, the symmetry that fixes it, the
# number of its point's orbit, that orbit's size, and its cell. For each cell: its slot.
POINT, LEAST, FIXER, ORBIT, SIZE, CELL, SLOT = range(7)
# The rows of `values`: the slots' coordinates, the best ones met, and the cells' coordinates.
CURRENT, LOWEST, LEVEL = range(3)
# The rows of `rows`: the pairs of the two points, how often a pair counts, and the sums of `blocks`.
FIRST, SECOND, COUNTS, TOTALS = range(4)

_INLINED = *RANDOM_SOURCES, Path(landscape_compiled.__file__)


@register_jitable
def _fill_rows(points: Floats, a: int, b: int, factors: Floats, rows: Floats) -> None:
    for axis in range(len(points)):
        at_a, at_b, one, ones = (
            points[axis, a],
            points[axis, b],
            factors[axis, ONE],
            factors[axis, EARLIER_ONES],
        )
        c0, c1 = factors[axis, CUBIC], factors[axis, CUBIC + 1]
        c2, c3 = factors[axis, CUBIC + 2], factors[axis, CUBIC + 3]
        for j in range(points.shape[1]):
            s, t = abs(points[axis, j] - at_a), abs(points[axis, j] - at_b)
            u, v = s * (1 - s), t * (1 - t)
            wave_a, wave_b = c0 + u * (c1 + u * (c2 + u * c3)), c0 + v * (c1 + v * (c2 + v * c3))
            rows[FIRST, j] = (rows[FIRST, j] * (one + wave_a) if axis else 0.0) + ones * wave_a
            rows[SECOND, j] = (rows[SECOND, j] * (one + wave_b) if axis else 0.0) + ones * wave_b


@register_jitable
def _record(row: Floats, point: int, n: int, tables: Ints, blocks: Floats, totals: Floats) -> None:
    """Renew the sums of the pairs between a point's orbit and each orbit."""
    own, total = tables[ORBIT, point], 0.0
    for orbit in range(len(blocks)):
        totals[orbit] -= blocks[own, orbit]
        blocks[own, orbit] = 0.0
    for j in range(n):
        blocks[own, np.uint64(tables[ORBIT, j])] += tables[SIZE, point] * row[j]
    for orbit in range(len(blocks)):
        blocks[orbit, own] = blocks[own, orbit]
        totals[orbit] += blocks[own, orbit]
        total += blocks[own, orbit]
    totals[own] = total


@kernel(
    "Tuple((f8, i8))(f8[:, ::1], i8, f8[:, ::1], i8[:, ::1], i8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], "
    "f8[::1], f8, f8, f8, i8, i8, i8[::1])",
    *_INLINED,
)
def anneal(
    points: Floats,
    n: int,
    factors: Floats,
    images: Ints,
    tables: Ints,
    values: Floats,
    rows: Floats,
    blocks: Floats,
    heats: Floats,
    first_rate: float,
    last_rate: float,
    noise: float,
    reach: int,
    moves: int,
    random: Ints,
) -> tuple[float, int]:
    """Leave the lowest set after the first quarter of the moves in the row LOWEST.

    Return its energy, and how many moves passed. A move spans at most `reach` ranks.

    Each axis's temperature is steered so that the share of uphill moves that pass falls from `first_rate` to
    `last_rate`, which suits any space. `points` is another view of the row CURRENT, and `blocks` starts at 0.
    """
    dimension, order = len(points), images.shape[1]
    first, second, counts, totals = rows[FIRST], rows[SECOND], rows[COUNTS], rows[TOTALS]
    recorded = 0
    for point in range(n):  # orbits are numbered as they first appear
        if tables[ORBIT, point] == recorded:
            _fill_rows(points, point, point, factors, rows)
            _record(first, point, n, tables, blocks, totals)
            recorded += 1
    steering = 1 / (3 + moves * (first_rate + last_rate) / (100 * dimension))
    energy, lowest, made = 0.0, np.inf, 0
    for orbit in range(recorded):
        energy += totals[orbit]
    for move in range(moves):
        if energy < lowest - noise and 4 * move >= moves:
            lowest = energy
            for slot in range(values.shape[1]):
                values[LOWEST, slot] = values[CURRENT, slot]
        axis, rank = below(random, dimension), below(random, n)
        other = rank + 1 + below(random, 1 + below(random, 1 + below(random, reach)))
        left, right = (
            tables[SLOT, axis * n + rank],
            tables[SLOT, axis * n + (other if other < n else other - n)],
        )
        if tables[FIXER, left] != tables[FIXER, right]:
            continue
        # Within one orbit of slots the images of `left` take every cell, so the move turns that orbit.
        is_swap = tables[LEAST, left] != tables[LEAST, right]
        for symmetry in range(order):
            p, q = images[left, symmetry], images[right, symmetry]
            values[CURRENT, p] = values[LEVEL, tables[CELL, q]]
            if is_swap:
                values[CURRENT, q] = values[LEVEL, tables[CELL, p]]
            counts[tables[POINT, p]] = counts[tables[POINT, q]] = 1.0
        a, b = tables[POINT, left], tables[POINT, right]
        _fill_rows(points, a, b, factors, rows)
        of_a, of_b = tables[ORBIT, a], tables[ORBIT, b]
        change = tables[SIZE, a] * dot(first, counts) - 2 * totals[of_a] + blocks[of_a, of_a]
        if of_a != of_b:
            change += tables[SIZE, b] * dot(second, counts) - 2 * totals[of_b] + blocks[of_b, of_b]
            change += 2 * blocks[of_a, of_b]
        passes = True
        if change > noise:
            rate = first_rate + (last_rate - first_rate) * move / moves
            if heats[axis] == 0:
                heats[axis] = change * rate
            passes = 256 * change < heats[axis] * EXPONENTIAL[below(random, len(EXPONENTIAL))]
            heats[axis] *= 1 + steering * (rate - passes)
        if passes:
            energy, made = energy + change, made + 1
            _record(first, a, n, tables, blocks, totals)
            _record(second, b, n, tables, blocks, totals)
            for symmetry in range(order):
                p, q = images[left, symmetry], images[right, symmetry]
                tables[SLOT, tables[CELL, q]] = p
                if is_swap:
                    tables[SLOT, tables[CELL, p]] = q
            for cell in range(dimension * n):
                tables[CELL, tables[SLOT, cell]] = cell
        for symmetry in range(order):
            p, q = images[left, symmetry], images[right, symmetry]
            values[CURRENT, p], values[CURRENT, q] = (
                values[LEVEL, tables[CELL, p]],
                values[LEVEL, tables[CELL, q]],
            )
            counts[tables[POINT, p]] = counts[tables[POINT, q]] = 2.0
    return lowest, made
