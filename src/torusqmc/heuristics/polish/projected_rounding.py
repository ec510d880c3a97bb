"""From a set of the plane to its finalists: a last polish, the least cell of its class, and two roundings."""

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.energy import exact_energy
from torusqmc.heuristics.finish import Finalist, Finalists
from torusqmc.heuristics.polish.grid_classes import image_parts, least_image
from torusqmc.heuristics.polish.projected import FINE, Placed, float_mu, polish
from torusqmc.heuristics.random_numbers import seeded
from torusqmc.model.grid import best_lattice
from torusqmc.model.witness import Witness

_BITS = 44  # so a numerator is about 2⁵⁴ at most, and fits int64
_SHAKES = 8


def finalists_of(placed: Placed, gamma: mpq) -> Finalists:
    """The baseline is the best rank-1 lattice. An exact energy costs only N log N, so all are exact."""
    mu = float_mu(gamma)
    named = least_placing(polish(_loosened(placed, mu) if gamma > 24 else placed, mu, FINE).placed)
    lattice, _ = least_image(np.array(best_lattice(placed.ranks.shape[1]), dtype=np.int32))
    # Rounding to Nths restores a grid set or a tiling exactly.
    witnesses = Witness.grid(lattice.tolist()), _rounded(named, 0), _rounded(named, _BITS)
    baseline, *roundings = (Finalist.exactly(witness, exact_energy(witness, gamma)) for witness in witnesses)
    return Finalists(baseline, roundings)


def least_placing(placed: Placed) -> Placed:
    """Return the image of a set whose permutation is the least member of its class, with point 0 at 0."""
    least, image = least_image(placed.permutation())
    axis, start, direction, sign = image_parts(image)
    n = len(least)
    points = placed.ranks[axis].argsort()[(start + direction * np.arange(n)) % n]
    moves = np.array([direction * placed.moves[axis, points], sign * placed.moves[1 - axis, points]])
    return Placed(Placed.on_grid(least).ranks, moves - moves[:, :1])


def _loosened(placed: Placed, mu: float) -> Placed:
    """Shake up the ranks of equal coordinates, since a point between two others cannot leave them."""
    best, random = polish(placed, mu), seeded(0)
    for _ in range(_SHAKES):
        found = polish(best.placed.shaken(1e-3, random), mu)
        if found.energy < best.energy:
            best = found
    return best.placed


def _rounded(placed: Placed, bits: int) -> Witness:
    denominator = placed.ranks.shape[1] << bits
    axes = []
    for ranks, moves in zip(placed.ranks.astype(np.int64), placed.moves, strict=True):
        numerators = (ranks << bits) + np.rint(moves * denominator).astype(np.int64)
        # Rounding may have pushed a point through the wall that it was on.
        rising = np.maximum.accumulate(numerators[ranks.argsort()]).clip(max=denominator)
        axes.append(tuple(rising[ranks].tolist()))
    witness = Witness(tuple(placed.ranks[1].tolist()), denominator, *axes)
    return Witness.grid(witness.permutation) if witness.is_grid() else witness
