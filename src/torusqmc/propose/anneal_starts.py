"""The permutations that annealing starts from: cut lattices, and random ones with a symmetry."""

from math import gcd
from typing import NamedTuple

import numpy as np

from torusqmc.exact.grid import grid_kernel
from torusqmc.propose.anneal_moves import Ints, Ranks, draw


class Symmetry(NamedTuple):
    """The map (i, j) → (in_x[i], in_y[j]) of the grid, which is its own inverse."""

    in_x: Ranks
    in_y: Ranks


def symmetries(n: int) -> list[Symmetry]:
    """Return the identity, a half turn and, for even N, the other half turn and a glide reflection."""
    same = np.arange(n, dtype=np.int32)
    about_point, about_gap = -same % n, n - 1 - same
    found = [Symmetry(same, same), Symmetry(about_point, about_point)]
    if n % 2 == 0:
        found += [Symmetry(about_gap, about_gap), Symmetry(about_gap, (same + n // 2) % n)]
    return found


def random_start(symmetry: Symmetry, random: Ints) -> Ranks:
    """Return a random permutation whose grid set has the symmetry."""

    def by_orbit(twin: Ranks) -> Ints:
        """Shuffle the ranks so that twins are side by side, and those without a twin come last."""
        keys = draw(len(twin), random)
        same = np.arange(len(twin))
        lower = np.minimum(same, twin)
        return np.lexsort((keys % 1024, lower, keys[lower] // 1024, twin == same))

    ranks = np.empty_like(symmetry.in_x)
    ranks[by_orbit(symmetry.in_x)] = by_orbit(symmetry.in_y)
    return ranks


def cut_lattices(n: int, sizes: int, count: int) -> list[Ranks]:
    """Return up to `count` rank orders of the first N points of lattices of N … N+sizes−1 points.

    With N − 1 sizes the choice is among all rank orders of Kronecker sets (i/N, iα), up to reflection.
    They are chosen by the energy E₂ of the Kronecker set, which costs N steps and not N².
    """
    steps = np.arange(1, n)
    weights = (n - steps) * (grid_kernel(n)[1:] + 1)
    scored = []
    for size in range(n, n + sizes):
        # Fractions g/size next to one of denominator ≥ N repeat the order of a smaller size.
        generators = [
            g for g in range(1, size // 2 + 1) if gcd(g, size) == 1 and size - n < pow(g, -1, size) < n
        ]
        heights = np.arange(size)
        arch = heights * (heights - size) * 6 + size * size
        for g in generators:  # under N⁴·(2N)²/2 ≤ 2⁶¹
            scored.append((int(weights @ arch[steps * g % size]) // size**2, size, g))
    return [
        np.argsort(np.argsort(np.arange(n) * g % size)).astype(np.int32)
        for _, size, g in sorted(scored)[:count]
    ]
