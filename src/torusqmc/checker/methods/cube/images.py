"""The 48N images of a cell in three dimensions, and its class's least member, compiled.

A cell is a row of 2N bytes: σ, and then τ. An image is a choice of the point at the origin, and of a
symmetry that says which *direction* each new axis has. Direction 2l is axis l, and 2l + 1 is its reflection.
"""

from itertools import permutations, product

import numpy as np
from numba import boolean, int64, uint8

from ...compiler import helper, kernel

AXES = 3
SYMMETRIES = np.array(
    [
        [2 * axis + reflected for axis, reflected in zip(order, reflections, strict=True)]
        for order in permutations(range(AXES))
        for reflections in product((0, 1), repeat=AXES)
    ],
    np.uint8,
)

# The first index of the tables from which a cell's images are read. The second is the direction.
RANK_OF_POINT = 0
POINT_OF_RANK = 1


def has_lower_image(cells: np.ndarray) -> np.ndarray:
    """Say for each cell whether it is not the least member of its class."""
    answers = np.zeros(len(cells), np.bool_)
    mark_lower_images(cells, empty_tables(cells.shape[1] // 2), answers)
    return answers


def least_members(cells: np.ndarray) -> np.ndarray:
    """Return the least member of each cell's class."""
    members = cells.copy()
    replace_by_least(members, empty_tables(cells.shape[1] // 2))
    return members


def empty_tables(n: int) -> np.ndarray:
    """Return room for `fill_tables`, since kernels do not allocate."""
    return np.zeros((2, 2 * AXES, n), np.int64)


@helper
def fill_tables(cell: np.ndarray, tables: np.ndarray) -> None:
    """Write the rank of each point in each direction, and the point of each rank."""
    n = tables.shape[2]
    for axis in range(AXES):
        for point in range(n):
            rank = point if axis == 0 else int64(cell[(axis - 1) * n + point])
            tables[RANK_OF_POINT, 2 * axis, point] = rank
            tables[POINT_OF_RANK, 2 * axis, rank] = point
            tables[RANK_OF_POINT, 2 * axis + 1, point] = n - 1 - rank
            tables[POINT_OF_RANK, 2 * axis + 1, n - 1 - rank] = point


@helper
def image_value(tables: np.ndarray, symmetry: int, origin: int, axis: int, i: int) -> int:
    """Return the rank on a new axis of the point that has the rank i on the new first axis."""
    n = tables.shape[2]
    first = SYMMETRIES[symmetry, 0]
    other = SYMMETRIES[symmetry, axis]
    rank = tables[RANK_OF_POINT, first, origin] + i
    point = tables[POINT_OF_RANK, first, rank - n if rank >= n else rank]
    value = tables[RANK_OF_POINT, other, point] - tables[RANK_OF_POINT, other, origin]
    return value + n if value < 0 else value


@helper
def image_is_lower(tables: np.ndarray, symmetry: int, origin: int, cell: np.ndarray) -> bool:
    """Say whether an image comes before a cell in lexicographic order. Both start each axis with 0."""
    n = tables.shape[2]
    for axis in range(1, AXES):
        for i in range(1, n):
            value = image_value(tables, symmetry, origin, axis, i)
            if value != cell[(axis - 1) * n + i]:
                return value < cell[(axis - 1) * n + i]
    return False


@helper
def any_image_is_lower(tables: np.ndarray, cell: np.ndarray) -> bool:
    """Say whether one of the 48N images comes before the cell."""
    for symmetry in range(len(SYMMETRIES)):
        for origin in range(tables.shape[2]):
            if image_is_lower(tables, symmetry, origin, cell):
                return True
    return False


@kernel(uint8[:, ::1], int64[:, :, ::1], boolean[::1])
def mark_lower_images(cells: np.ndarray, tables: np.ndarray, answers: np.ndarray) -> None:
    """`replay`, for `exhaustive`: say in `answers` which cells are not their own least member."""
    for k in range(len(cells)):
        fill_tables(cells[k], tables)
        answers[k] = any_image_is_lower(tables, cells[k])


@kernel(uint8[:, ::1], int64[:, :, ::1])
def replace_by_least(cells: np.ndarray, tables: np.ndarray) -> None:
    """`replay`: overwrite each cell with the least of its 48N images."""
    n = tables.shape[2]
    for k in range(len(cells)):
        least = cells[k]
        fill_tables(least, tables)
        for symmetry in range(len(SYMMETRIES)):
            for origin in range(n):
                if image_is_lower(tables, symmetry, origin, least):
                    for axis in range(1, AXES):
                        for i in range(n):
                            least[(axis - 1) * n + i] = image_value(tables, symmetry, origin, axis, i)
