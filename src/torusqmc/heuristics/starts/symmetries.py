"""Random groups of symmetries of the space, and Latin hypercubes that they keep.

A symmetry permutes axes of equal weight, and reflects and shifts each. It is stored as a permutation of the
cells, which are numbered axis·N + rank. A group has a row for each symmetry, and the identity first.
"""

from typing import NamedTuple

import numpy as np

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.run import Run
from torusqmc.model.space import Space

_MOST_ENTRIES = 2**20  # of a group
_MOST_MISSES = 8


class Start(NamedTuple):
    """Points with a row for each axis, and where each symmetry sends the slot axis·N + point."""

    points: Floats
    images: Ints

    @classmethod
    def without_symmetry(cls, points: Floats) -> "Start":
        return cls(points, np.arange(points.size)[None])


def translation(n: int, generators: list[int], order: int) -> Ints:
    """Return the shift by generators/order."""
    dimension = len(generators)
    return _symmetry(n, list(range(dimension)), [1] * dimension, [g * (n // order) for g in generators])


def inversion(n: int, dimension: int, between_ranks: bool) -> Ints:
    """Return x → −x, about a rank or about the middle between two."""
    return _symmetry(n, list(range(dimension)), [-1] * dimension, [-between_ranks] * dimension)


def random_symmetry(n: int, space: Space, between_ranks: bool, run: Run) -> Ints:
    """Return a symmetry whose cycles of axes have one length. Its mirrors may lie `between_ranks`."""
    dimension = space.dimension
    targets = list(range(dimension))
    length = run.choice([1, 2, 3, 1 + run.below(dimension), dimension])
    shuffled = run.order(dimension).tolist()
    for weight in dict.fromkeys(space.weights):
        alike = [axis for axis in shuffled if space.weights[axis] == weight]
        for start in range(0, len(alike) - length + 1, length):
            for step in range(length):
                targets[alike[start + step]] = alike[start + (step + 1) % length]
    signs = run.choice([[1] * dimension, [-1] * dimension, None, None])
    signs = signs or [run.choice([1, -1]) for _ in targets]
    parts = run.choice([count for count in (1, 2, 2, 2, 3, 4, 6, 8) if n % count == 0])
    shifts = [run.below(parts) * (n // parts) - (between_ranks and sign < 0) for sign in signs]
    run.spend(25_000 + 6000 * dimension)
    return _symmetry(n, targets, signs, shifts)


def generated_group(n: int, dimension: int, generators: list[Ints], run: Run) -> Ints | None:
    """Return the group, or None if it is large or one of its members leaves a whole axis in place."""
    identity = np.arange(dimension * n)
    members, known = [identity], {identity.tobytes()}
    for member in members:
        for generator in generators:
            product = generator[member]
            run.spend(1500 + 4 * len(identity))
            if (key := product.tobytes()) in known:
                continue
            run.spend(3000)
            leaves_axis = (product[::n] == identity[::n]) & (product[1::n] == identity[1::n])
            if leaves_axis.any() or len(members) >= min(2 * n * dimension, _MOST_ENTRIES // len(identity)):
                return None
            known.add(key)
            members.append(product)
    return np.array(members)


def symmetric_hypercube(n: int, group: Ints, run: Run) -> Start | None:
    """Return a random Latin hypercube that the group keeps, or None if a few attempts find none."""
    order, size = group.shape
    is_free = np.ones(size, dtype=bool)
    on_mirror = (group[1:] == group[0]).any(axis=0)
    orbits, remaining, misses = [], n, 0
    run.spend(60_000 + 12 * group.size)
    # A cell on a mirror, and what is left over from whole orbits, need points that some symmetry fixes.
    while remaining % order or (on_mirror & is_free).any() or (remaining and order > 1 and not run.below(6)):
        orbit = _short_orbit(n, group, is_free, on_mirror, run)
        if orbit is not None:
            is_free[orbit], remaining = False, remaining - orbit.shape[1]
            orbits.append(orbit)
        elif (misses := misses + 1) > _MOST_MISSES:
            return None
    least, leaders = group.min(axis=0), []
    for first in range(0, size, n):
        cells = first + run.order(n)
        cells = cells[is_free[cells]]
        _, earliest = np.unique(least[cells], return_index=True)
        leaders.append(cells[np.sort(earliest)[: remaining // order]])
        is_free[group[:, leaders[-1]]] = False
        run.spend(30_000 + 100 * n)
    whole = np.sort(
        group[:, np.array(leaders)], axis=1
    )  # sorting puts a point's cells in the order of the axes
    cell_of = np.hstack([*orbits, *whole])
    return Start(cell_of % n / n, cell_of.ravel().argsort()[group[:, cell_of.ravel()]])


def _short_orbit(n: int, group: Ints, is_free: Ints, on_mirror: Ints, run: Run) -> Ints | None:
    """Return the cells of the orbit of a random point that a random symmetry fixes, if they are all free."""
    order, size = group.shape
    run.spend(25_000 + 4 * group.size)
    pending = np.flatnonzero(on_mirror & is_free)
    if len(pending) and run.below(2):
        cell = pending[run.below(len(pending))]
        symmetry = group[np.flatnonzero(group[:, cell] == cell)[1]]
    else:
        symmetry = group[1 + run.below(order - 1)]
    point = np.full(size // n, -1)
    for axis in range(len(point)):
        if point[axis] >= 0:
            continue
        run.spend(15_000)
        cycle = [group[0, axis * n : (axis + 1) * n]]
        while (following := symmetry[cycle[-1]])[0] // n != axis:
            cycle.append(following)
        ranks = np.flatnonzero((following == cycle[0]) & is_free[cycle[0]])
        if not len(ranks):
            return None
        mirrored = ranks[on_mirror[axis * n + ranks]]
        rank = run.choice((mirrored if len(mirrored) else ranks).tolist())
        for cells in cycle:
            point[cells[rank] // n] = cells[rank]
    orbit = np.array(sorted({tuple(sorted(image)) for image in group[:, point].tolist()})).T
    return orbit if len(set(orbit.flat)) == orbit.size and is_free[orbit].all() else None


def _symmetry(n: int, targets: list[int], signs: list[int], shifts: list[int]) -> Ints:
    ranks = (np.outer(signs, np.arange(n)) + np.array(shifts)[:, None]) % n
    return (ranks + n * np.array(targets)[:, None]).ravel()
