"""Deal the search tree out to shards of about equal work."""

import heapq

import numpy as np

from torusqmc.methods.walk.rules import Rules
from torusqmc.methods.walk.sample import estimate_nodes, extend, live_children, root

_PIECES_A_SHARD = 12  # enough for the errors of their estimates to average out
_SAMPLES_A_PIECE = 24
_LEAST_POPULATION = 2000
_MAX_POPULATION = 50_000
# A rough estimate can be off by a factor of 2, which matters only for trees that a budget might just allow.
_WORTH_A_CLOSER_LOOK = (5e8, 1e15)

Prefix = list[int]


def estimate_tree(rules: Rules) -> float:
    """Return an estimate of the number of nodes, which is the same on every call."""
    rng = np.random.default_rng(0)
    rough = estimate_nodes(rules, root(rules), _LEAST_POPULATION, rng).sum()
    if not _WORTH_A_CLOSER_LOOK[0] < rough < _WORTH_A_CLOSER_LOOK[1]:
        return float(rough)
    return float(estimate_nodes(rules, root(rules), _MAX_POPULATION, rng).sum())


def split_tree(rules: Rules, shards: int, nodes: float) -> tuple[list[list[Prefix]], list[float]]:
    """Return each shard's prefixes and estimated nodes, for a tree of about `nodes` nodes.

    Every leaf extends exactly one of the prefixes, whatever the estimates are.
    """
    level, rng = root(rules), np.random.default_rng(0)
    if shards == 1:
        return [level.prefixes.tolist()], [nodes]

    pieces: list[tuple[float, Prefix]] = []
    while len(level.prefixes):
        population = min(max(_SAMPLES_A_PIECE * len(level.prefixes), _LEAST_POPULATION), _MAX_POPULATION)
        work = estimate_nodes(rules, level, population, rng)
        # A prefix without children stays listed, so that a checker sees every live prefix covered.
        has_children = np.isin(np.arange(len(work)), live_children(rules, level)[0])
        heavy = has_children & (work > nodes / (shards * _PIECES_A_SHARD))
        light = level.subset(~heavy)
        # Estimated afresh: the first estimate of a prefix that was found light is biased low.
        work = estimate_nodes(rules, light, population, rng)
        pieces += zip(work.tolist(), light.prefixes.tolist(), strict=True)
        level = level.subset(heavy)
        level = extend(rules, level, *live_children(rules, level))

    dealt: list[list[Prefix]] = [[] for _ in range(shards)]
    loads = [(0.0, shard) for shard in range(shards)]
    for estimate, prefix in sorted(pieces, reverse=True):
        load, shard = loads[0]
        dealt[shard].append(prefix)
        heapq.heapreplace(loads, (load + estimate, shard))
    return [sorted(prefixes) for prefixes in dealt], [load for load, _ in sorted(loads, key=lambda x: x[1])]
