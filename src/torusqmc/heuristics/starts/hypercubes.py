"""Where the walkers start: symmetric Latin hypercubes, and the best lattice with some of its symmetries."""

from math import gcd

import numpy as np

from torusqmc.heuristics.lattices.rank_one import RankOneSearch
from torusqmc.heuristics.lattices.tiled import TiledLattice
from torusqmc.heuristics.run import Run
from torusqmc.heuristics.starts.symmetries import (
    Start,
    generated_group,
    inversion,
    random_symmetry,
    symmetric_hypercube,
    translation,
)
from torusqmc.model.space import Space


def symmetric_start(n: int, space: Space, run: Run) -> Start | None:
    """Try for a Latin hypercube under a random group: the shifts of a lattice, and up to two more."""
    between_ranks = bool(run.below(2))
    if run.below(8) == 0:  # every space has this symmetry, and many of the best sets do
        generators = [inversion(n, space.dimension, between_ranks)]
    else:
        order = run.choice([count for count in range(1, n // 2 + 1) if n % count == 0]) if run.below(3) else 1
        generators = [translation(n, _shift_vector(order, space, run), order)] if order > 1 else []
        for _ in range(run.choice([0, 1, 1, 1, 1, 2, 2])):
            generators.append(random_symmetry(n, space, between_ranks, run))
    group = generated_group(n, space.dimension, generators, run)
    return None if group is None else symmetric_hypercube(n, group, run)


def lattice_start(lattice: TiledLattice, run: Run) -> Start:
    """Return a lattice with some of its symmetries: a subgroup of its shifts, and perhaps x → −x."""
    n, points = lattice.n, lattice.numerators() / lattice.n
    if not lattice.is_latin:
        return Start.without_symmetry(points)
    step = run.choice([count for count in range(2, n + 1) if n % count == 0 and n <= 64 * count])
    signs = run.choice([[1], [1, -1]])
    images = np.array([(sign * np.arange(n) + shift) % n for sign in signs for shift in range(0, n, step)])
    return Start(points, np.hstack([images + axis * n for axis in range(len(points))]))


def _shift_vector(order: int, space: Space, run: Run) -> list[int]:
    """Return a good vector, or Korobov's, which a cycle of the axes may keep, or a random one."""
    units = [g for g in range(1, order) if gcd(g, order) == 1]
    kind = run.below(3)
    if kind == 0:
        return RankOneSearch(order, space, run, run.budget).generators
    if kind == 1:
        base = run.choice(units)
        return [pow(base, axis, order) for axis in range(space.dimension)]
    return [run.choice(units) for _ in space.weights]
