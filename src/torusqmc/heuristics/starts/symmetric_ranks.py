"""Random permutations whose grid set has a half turn, a glide reflection, or no symmetry."""

from typing import NamedTuple

import numpy as np

from torusqmc.heuristics.arrays import Ints, Ranks
from torusqmc.heuristics.random_numbers import draw


class Involution(NamedTuple):
    """The map (i, j) → (in_x[i], in_y[j]) of the grid, which is its own inverse."""

    in_x: Ranks
    in_y: Ranks


def involutions(n: int) -> list[Involution]:
    """Return the identity, a half turn and, for even N, the other half turn and a glide reflection."""
    same = np.arange(n, dtype=np.int32)
    about_point, about_gap = -same % n, n - 1 - same
    found = [Involution(same, same), Involution(about_point, about_point)]
    if n % 2 == 0:
        found += [Involution(about_gap, about_gap), Involution(about_gap, (same + n // 2) % n)]
    return found


def symmetric_ranks(symmetry: Involution, random: Ints) -> Ranks:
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
