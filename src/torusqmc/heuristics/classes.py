"""The best set from given classes, and the classes that can give it. Nothing here is proved."""

from collections.abc import Iterable, Sequence
from numbers import Integral

import numpy as np
from gmpy2 import mpq
from numpy.polynomial import Chebyshev

from torusqmc.errors import TorusError
from torusqmc.heuristics.anneal_pool import Entry, entry_of
from torusqmc.heuristics.chance import seeded
from torusqmc.heuristics.finish import finish
from torusqmc.heuristics.lattices import checked_size
from torusqmc.heuristics.polish import FINE, Placed, float_mu, polish
from torusqmc.model.grid import energy_of_sum
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.symmetry import Permutation
from torusqmc.model.witness import Witness

_GAMMAS = np.linspace(0, 6, 6001)
_DEGREE = 9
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
    best_grid = float(energy_of_sum(len(entries[0].ranks()), entries[0].grid_sum))
    # A cell's minimum falls as γ rises, so a class must at least beat the best grid set at γ = 6.
    entries = [entry for entry in entries if _minimum(entry, 6) <= best_grid + _MARGIN]
    minima = np.array([_minimum_curve(entry)(_GAMMAS) for entry in entries])
    kept = (minima <= minima.min(axis=0) + _MARGIN).any(axis=1)
    kept[0] = True
    return sorted(entry.permutation() for entry, keep in zip(entries, kept, strict=True) if keep)


def _minimum(entry: Entry, gamma: float) -> float:
    return polish(Placed.on_grid(entry.ranks()), 1 / gamma).energy


def _minimum_curve(entry: Entry) -> Chebyshev:
    """Return the cell's minimum as a polynomial in γ. Away from walls it is smooth, so few values fix it."""
    return Chebyshev.interpolate(np.vectorize(lambda gamma: _minimum(entry, gamma), [float]), _DEGREE, (0, 6))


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
from torusqmc.heuristics.best_known import best_among
from torusqmc.heuristics.anneal import good_classes
__all__=["best_among","good_classes"]
