"""The kick between two polishes of a set that is held by its ranks."""

from torusqmc.heuristics.arrays import Ints
from torusqmc.heuristics.polish.projected import Placed
from torusqmc.heuristics.random_numbers import draw


def kicked(placed: Placed, random: Ints) -> Placed:
    """Shake every point, move one anywhere, or swap a coordinate between points a few ranks apart."""
    n = placed.ranks.shape[1]
    kind, axis, rank, apart, x, y = draw(6, random).tolist()
    if kind % 4 == 0:
        return placed.shaken(0.5 + 1.5 * x / 2**30, random)
    coordinates, order = placed.coordinates(), placed.ranks[axis % 2].argsort()
    a, b = order[rank % n], order[(rank + 1 + apart % 3) % n]
    if kind % 8 == 1:
        coordinates[:, a] = x / 2**30, y / 2**30
    else:
        coordinates[axis % 2, [a, b]] = coordinates[axis % 2, [b, a]]
    return Placed.at(coordinates)
