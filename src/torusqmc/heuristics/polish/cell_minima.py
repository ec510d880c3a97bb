"""The minima of the cells of given classes, in floats."""

import numpy as np
from gmpy2 import mpq
from numpy.polynomial import Chebyshev

from torusqmc.heuristics.polish.grid_classes import GridClass, class_of
from torusqmc.heuristics.polish.projected import FINE, Placed, float_mu, polish
from torusqmc.heuristics.random_numbers import seeded
from torusqmc.model.grid import energy_of_sum
from torusqmc.model.symmetry import Permutation

_GAMMAS = np.linspace(0, 6, 6001)
_DEGREE = 9
_MARGIN = 1e-9  # above what a rough polish leaves


def lowest_minimum(members: list[list[int]], gamma: mpq) -> Placed:
    """Return the best set that descent reaches from the grid sets of these permutations."""
    mu = float_mu(gamma)
    starts = [Placed.on_grid(cell.ranks()) for cell in _classes_of(members)]
    if gamma > 6:  # a symmetric start may lead to a saddle
        starts += [start.shaken(0.2, seeded(0)) for start in starts]
    polished = sorted((polish(start, mu) for start in starts), key=lambda found: found.energy)
    close = (
        polish(found.placed, mu, FINE) for found in polished if found.energy <= polished[0].energy + _MARGIN
    )
    return min(close, key=lambda found: found.energy).placed


def best_at_some_gamma(members: list[list[int]]) -> list[Permutation]:
    """Return, sorted, the class of the lowest grid sum and those whose cell is best at some γ ≤ 6."""
    classes = _classes_of(members)
    best_grid = float(energy_of_sum(len(classes[0].ranks()), classes[0].grid_sum))
    # A cell's minimum falls as γ rises, so a class must at least beat the best grid set at γ = 6.
    classes = [cell for cell in classes if _minimum(cell, 6) <= best_grid + _MARGIN]
    minima = np.array([_minimum_curve(cell)(_GAMMAS) for cell in classes])
    kept = (minima <= minima.min(axis=0) + _MARGIN).any(axis=1)
    kept[0] = True
    return sorted(cell.permutation() for cell, keep in zip(classes, kept, strict=True) if keep)


def _minimum(cell: GridClass, gamma: float) -> float:
    return polish(Placed.on_grid(cell.ranks()), 1 / gamma).energy


def _minimum_curve(cell: GridClass) -> Chebyshev:
    """Return the cell's minimum as a polynomial in γ. Away from walls it is smooth, so few values fix it."""
    return Chebyshev.interpolate(np.vectorize(lambda gamma: _minimum(cell, gamma), [float]), _DEGREE, (0, 6))


def _classes_of(members: list[list[int]]) -> list[GridClass]:
    """Return the distinct classes by rising grid sum."""
    return sorted({class_of(np.array(member, dtype=np.int32)) for member in members})
