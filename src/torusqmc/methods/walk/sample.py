"""Walk the search tree a level at a time, whole or by sampling, to split it and to estimate its size."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from torusqmc.methods.walk.rules import Rules

Integers = NDArray[np.int64]


class Level(NamedTuple):
    """Live prefixes of one length, with the variance rule's v, C and W and the pair rule's sum."""

    prefixes: Integers
    slopes: Integers
    reach: Integers
    walk: Integers
    pairs: Integers

    def subset(self, chosen: NDArray[np.bool_]) -> "Level":
        return Level(*(column[chosen] for column in self))


def root(rules: Rules) -> Level:
    """Return the level that holds the prefix (0), or nothing if even that is not live."""
    zero = np.zeros(1, np.int64)
    empty = Level(np.zeros((1, 0), np.int64), np.zeros((1, rules.n), np.int64), zero, zero, zero)
    return extend(rules, empty, *live_children(rules, empty))


def live_children(rules: Rules, level: Level) -> tuple[Integers, Integers]:
    """Return each live child as its parent's row and the value that it appends."""
    n, length = rules.n, level.prefixes.shape[1]
    room = rules.walk_limits[length + 1] - level.walk - level.reach - (length + 1) * rules.gram[0, 0]
    live = level.slopes <= (room >> 1)[:, None]
    live[:, 1 + (0, n // 2, n)[min(length, 2)] :] = False
    np.put_along_axis(live, level.prefixes, False, axis=1)
    parents, values = np.nonzero(live)
    if rules.pair_costs is None:
        return parents, values
    cheap = _pair_sums(rules, level, parents, values) <= rules.pair_budget
    return parents[cheap], values[cheap]


def extend(rules: Rules, level: Level, parents: Integers, values: Integers) -> Level:
    """Return the level of the given children."""
    placed = level.prefixes.shape[1] + 1
    reach = level.reach[parents] + placed * rules.gram[0, 0] + 2 * level.slopes[parents, values]
    return Level(
        prefixes=np.column_stack([level.prefixes[parents], values]),
        slopes=level.slopes[parents] + (placed * rules.gram)[values],
        reach=reach,
        walk=level.walk[parents] + reach,
        pairs=_pair_sums(rules, level, parents, values),
    )


def estimate_nodes(
    rules: Rules, level: Level, population: int, rng: np.random.Generator
) -> NDArray[np.float64]:
    """Return an unbiased estimate of the nodes at and below each prefix of `level`.

    Each deeper level is thinned to `population` prefixes, and those left stand in for the rest.
    """
    nodes = np.ones(len(level.prefixes))
    ancestors, weight = np.arange(len(nodes)), 1.0
    while len(ancestors) and level.prefixes.shape[1] < rules.n:
        parents, values = live_children(rules, level)
        nodes += weight * np.bincount(ancestors[parents], minlength=len(nodes))
        if len(parents) > population:
            # One pick from each run of neighbours, so that no subtree is lost by bad luck alone.
            stride = len(parents) / population
            picks = np.minimum((np.arange(population) + rng.random(population)) * stride, len(parents) - 1)
            parents, values, weight = parents[picks.astype(int)], values[picks.astype(int)], weight * stride
        level, ancestors = extend(rules, level, parents, values), ancestors[parents]
    return nodes


def _pair_sums(rules: Rules, level: Level, parents: Integers, values: Integers) -> Integers:
    sums = level.pairs[parents]
    if rules.pair_costs is not None:
        for distance, earlier in enumerate(level.prefixes.T[::-1], start=1):
            sums += rules.pair_costs[distance][values - earlier[parents]]  # a negative index wraps mod N
    return sums
