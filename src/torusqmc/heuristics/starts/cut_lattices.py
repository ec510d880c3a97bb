"""Cut lattices: the first N points of a rank-1 lattice of N … 2N−2 points are a lattice with one seam."""

from itertools import islice

import numpy as np

from torusqmc.heuristics.arrays import Ranks
from torusqmc.heuristics.lattices.continued_fractions import convergent_sums
from torusqmc.model.grid import grid_kernel

_SCORED = 8192  # more than there are up to N = 230


def cut_lattices(n: int, sizes: int, count: int) -> list[Ranks]:
    """Return up to `count` rank orders of the first N points of lattices of N … N+sizes−1 points.

    With N − 1 sizes the choice is among all rank orders of Kronecker sets (i/N, iα), up to reflection.
    They are chosen by the energy E₂ of the Kronecker set, which costs N steps and not N².
    """
    steps = np.arange(1, n)
    weights = (n - steps) * (grid_kernel(n)[1:] + 1)
    scored = []
    for size, g in _promising_fractions(n, sizes):
        heights = steps * g % size
        arch = heights * (heights - size) * 6 + size * size
        scored.append((int(weights @ arch) // size**2, size, g))  # under N⁴·(2N)²/2 ≤ 2⁶¹
    return [
        np.argsort(np.argsort(np.arange(n) * g % size)).astype(np.int32)
        for _, size, g in sorted(scored)[:count]
    ]


def _promising_fractions(n: int, sizes: int) -> list[tuple[int, int]]:
    """Return pairs (size, g), one for each rank order, or those with the best continued fractions."""
    size, g = (axis.ravel() for axis in np.mgrid[n : n + sizes, 1:n])
    wanted = (2 * g <= size) & (np.gcd(g, size) == 1)
    size, g = size[wanted], g[wanted]
    ranked = np.argsort(convergent_sums(g, size), kind="stable")
    pairs = zip(size[ranked].tolist(), g[ranked].tolist(), strict=True)
    # Fractions g/size next to one of denominator ≥ N repeat the order of a smaller size.
    return list(islice(((size, g) for size, g in pairs if size - n < pow(g, -1, size) < n), _SCORED))
