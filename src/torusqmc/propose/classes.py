"""The best set from given classes, and the classes that can give it. Nothing here is proved."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from numbers import Integral

import numpy as np
from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.exact.cell import Witness
from torusqmc.exact.grid import energy_of_sum
from torusqmc.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.propose.anneal import seeded
from torusqmc.propose.anneal_pool import Entry, entry_of
from torusqmc.propose.finish import finish
from torusqmc.propose.lattices import checked_size
from torusqmc.propose.polish import FINE, Placed, Polished, float_mu, polish
from torusqmc.symmetry import Permutation

_MUS = [24 / step**2 for step in range(12, 0, -1)]  # from γ = 6 down to 1/24
_MARGIN = 1e-9  # above what a rough polish leaves


def polish_classes(classes: Iterable[Sequence[int]], gamma: mpq) -> Witness:
    """Return the best set that descent reaches from these classes, with the guarantees of `search_set`.

    Past γ = 6 the set may lie in another class. The best rank-1 lattice is returned if none is better.
    """
    mu = float_mu(gamma)
    starts = [Placed.on_grid(entry.ranks()) for entry in _entries(classes)]
    if gamma > 6:  # a symmetric start may lead to a saddle
        starts += [start.shaken(0.2, seeded(0)) for start in starts]
    polished = sorted((polish(start, mu) for start in starts), key=lambda found: found.energy)
    close = (
        polish(found.placed, mu, FINE) for found in polished if found.energy <= polished[0].energy + _MARGIN
    )
    return finish(min(close, key=lambda found: found.energy).placed, gamma)


def contenders(classes: Iterable[Sequence[int]]) -> list[Permutation]:
    """Return the least members, in lexicographic order, of the classes that can be best for some γ ≤ 6.

    The class of the lowest grid sum is always among them.
    """
    entries = _entries(classes)
    lowest = float(energy_of_sum(len(entries[0].ranks()), entries[0].grid_sum))
    entries = [entry for entry in entries if _minimum(entry, _MUS[0]).energy <= lowest + _MARGIN]
    lines = np.array([[_minimum_line(entry, mu) for entry in entries] for mu in _MUS])

    # A cell's minimum rises with μ and is concave, so it is above its chords. Each set gives a line above
    # the best minimum. A class is out between two values of μ if a line is under it at both.
    kept = (lines[-1, :, 0] + _MUS[-1] * lines[-1, :, 1]) <= lowest + _MARGIN
    kept[0] = True
    level, spread = lines.reshape(-1, 2).T
    is_beaten = [
        level + mu * spread + _MARGIN < (own[:, 0] + mu * own[:, 1])[:, None]
        for mu, own in zip(_MUS, lines, strict=True)
    ]
    for at_one_end, at_other_end in pairwise(is_beaten):
        kept |= ~(at_one_end & at_other_end).any(axis=1)
    return sorted(entry.permutation() for entry, keep in zip(entries, kept, strict=True) if keep)


def _minimum(entry: Entry, mu: float) -> Polished:
    return polish(Placed.on_grid(entry.ranks()), mu)


def _minimum_line(entry: Entry, mu: float) -> tuple[float, float]:
    """Return E₂ and the spread at the class's minimum for μ. That set's energy is linear in μ."""
    energy, (_, moves), _ = _minimum(entry, mu)
    spread = moves.shape[1] ** 2 * float(moves.var(axis=1).sum())
    return energy - mu * spread, spread


def _entries(classes: Iterable[Sequence[int]]) -> list[Entry]:
    """Return the distinct classes by rising grid sum. The kernels check no index, so this does."""
    members = [list(member) for member in classes]
    if not members:
        raise TorusError("there is no class to choose from")
    n = checked_size(len(members[0]), MAX_BEST_KNOWN_SIZE)
    for member in members:
        if not all(isinstance(rank, Integral) for rank in member) or sorted(member) != list(range(n)):
            raise TorusError(f"each class must be a permutation of 0 … {n - 1}")
    return sorted({entry_of(np.array(member, dtype=np.int32)) for member in members})
