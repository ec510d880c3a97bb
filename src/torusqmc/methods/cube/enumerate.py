"""The search in three dimensions: cells are built from the plane's own classes (Lemma 22)."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

import numpy as np
from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.methods.cube import compiled
from torusqmc.methods.cube.bounds import GAMMA_UNIT, CubeScreen, most_projection_sum
from torusqmc.methods.cube.limits import MAX_SIZE
from torusqmc.methods.walk.enumerate import enumerate_classes
from torusqmc.methods.walk.leaf import Array
from torusqmc.methods.walk.rules import build_rules
from torusqmc.model.grid import energy_of_sum, grid_kernel
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.stored.plan import Plan
from torusqmc.stored.shards import Shard

_FIRSTS_A_CALL = 2048
_SAMPLES = 400
_MOST_SAMPLED_PAIRS = 10**11  # past this the tables alone take gigabytes, and the search takes weeks
_LANES = 16


@dataclass(frozen=True)
class Projections:
    """The plane's classes that can be a cell's best or second best projection, by rising grid sum."""

    n: int
    classes: Array
    sums: Array
    limits: Array

    @classmethod
    def of(cls, plan: Plan) -> "Projections":
        n, gamma, threshold = plan.n, mpq(plan.gamma), mpq(plan.threshold)
        if not (n <= MAX_SIZE and gamma <= MAX_CONVEX_GAMMA and 0 <= threshold <= 1):
            raise TorusError("the size, gamma or threshold of a search in three dimensions is out of range")
        most = most_projection_sum(n, gamma, threshold)
        classes, sums = _plane_classes(n, most // 3)
        if len(sums):
            classes, sums = _plane_classes(n, (most - int(sums[0])) // 2)
        screen = (0, 0, 0, 0) if plan.screen_level is None else CubeScreen.of(n, gamma, plan.screen_level)
        scaled = [gamma * GAMMA_UNIT // 1, threshold * GAMMA_UNIT * 1728 * n**6 // 1]
        return cls(n, classes, sums, np.array([most, *map(int, scaled), *screen], np.int64))

    def partners(self) -> Array:
        """Return for each class how many classes can be the best projection if it is the second best."""
        fitting = np.searchsorted(self.sums, self.limits[compiled.MOST_PROJECTIONS] - 2 * self.sums, "right")
        return np.minimum(fitting, np.arange(len(self.sums)) + 1)


class _Joiner:
    """Runs the kernel, and gathers what it finds."""

    def __init__(self, projections: Projections) -> None:
        self.projections, n = projections, projections.n
        best = projections.classes[: projections.partners().max(initial=0)]
        self.firsts = np.stack([best, best.argsort().astype(np.uint8)], axis=1)  # each class and its inverse
        self.distinct = np.stack([np.ones(len(best), bool), (best != self.firsts[:, 1]).any(axis=1)], axis=1)
        self.first_pairs = _pairs(self.firsts)
        self.own_pairs = _pairs(np.arange(n))
        self.found = np.empty((2 * _FIRSTS_A_CALL * 8 * n, 2 * n), np.uint8)
        self.counters = np.zeros(2, np.int64)
        self.classes: set[bytes] = set()

    def join(self, first_classes: Array, second_class: int) -> None:
        classes, sums = self.projections.classes, self.projections.sums
        seconds = _half_of_the_images(classes[second_class])
        second = seconds, _pairs(seconds), int(sums[second_class])
        for start in range(0, len(first_classes), _FIRSTS_A_CALL):
            chosen = first_classes[start : start + _FIRSTS_A_CALL]
            place, side = np.nonzero(self.distinct[chosen])
            first = (
                self.firsts[chosen[place], side],
                self.first_pairs[chosen[place], side],
                sums[chosen[place]],
            )
            count = compiled.join(
                *first, *second, self.own_pairs, self.projections.limits, self.found, self.counters
            )
            self.classes.update(map(bytes, self.found[:count]))

    def outcome(self) -> Shard:
        nodes, leaves = self.counters[[compiled.NODES, compiled.LEAVES]].tolist()
        return Shard(sorted(self.classes), nodes, leaves)


def pruned_shard(
    plan: Plan, results: Path, index: int, progress: Callable[[int], None] | None = None
) -> Shard:
    """Search one shard of a plan."""
    projections = Projections.of(plan)
    joiner, partners = _Joiner(projections), projections.partners()
    for second in range(index, len(partners), len(plan.shards)):
        joiner.join(np.arange(partners[second]), second)
        if progress:
            progress(int(joiner.counters[compiled.NODES]))
    return joiner.outcome()


def estimate_search(plan: Plan) -> tuple[float, float]:
    """Estimate the nodes and the leaves of a whole search, from a sample of its pairs of classes."""
    projections = Projections.of(plan)
    partners = projections.partners()
    if not 0 < partners.sum() < _MOST_SAMPLED_PAIRS:
        return 8.0 * plan.n * partners.sum(), 0
    joiner, random = _Joiner(projections), np.random.default_rng(0)
    for second in random.choice(len(partners), _SAMPLES, p=partners / partners.sum()):
        joiner.join(random.integers(partners[second], size=1), second)
    sampled, share = joiner.outcome(), int(partners.sum()) / _SAMPLES
    return sampled.nodes * share, sampled.leaves * share


def _plane_classes(n: int, most: int) -> tuple[Array, Array]:
    """Return the least members with a grid sum of at most `most`, and their sums."""
    found = enumerate_classes(build_rules(n, min(max(energy_of_sum(n, most), mpq(0)), mpq(1)))).classes
    classes = np.frombuffer(b"".join(found), np.uint8).reshape(-1, n)
    own = _pairs(np.arange(n)).astype(np.int64)
    halves = [_pairs(part) @ own for part in np.array_split(classes, 1 + len(classes) // 2**16)]
    sums = n * (n * n - 1) ** 2 + 2 * np.concatenate(halves)
    order = np.argsort(sums, kind="stable")[: np.count_nonzero(sums <= most)]
    return classes[order], sums[order]


def _pairs(ranks: Array) -> Array:
    """Return q at the difference of each pair i > j, and zeros that fill the last vector register."""
    n = ranks.shape[-1]
    i, j = np.nonzero(np.tri(n, k=-1))
    pairs = np.zeros((*ranks.shape[:-1], -(-len(i) // _LANES) * _LANES), np.int16)
    signed = ranks.astype(np.int8)
    pairs[..., : len(i)] = grid_kernel(n).astype(np.int16)[signed[..., i] - signed[..., j]]
    return pairs


def _half_of_the_images(ranks: Array) -> Array:
    """Return the distinct images τ with 2τ₁ ≤ N. Reflecting z gives the others."""
    n = len(ranks)
    both = np.array([ranks, ranks.argsort()], np.int64)
    shifted = np.concatenate([both, both[:, ::-1]])[:, np.add.outer(range(n), range(n)) % n].reshape(-1, n)
    shifted -= shifted[:, :1].copy()
    images = (np.concatenate([shifted, -shifted]) % n).astype(np.uint8)
    distinct = dict.fromkeys(map(bytes, images[2 * images[:, 1 % n] <= n]))
    return np.frombuffer(bytearray(b"".join(distinct)), np.uint8).reshape(-1, n)


def exhaustive_shard(plan: Plan, results: Path, index: int, progress: object = None) -> Shard:
    """Go through every pair of permutations of one shard, with no lemma."""
    n, count = plan.n, len(plan.shards)
    everything = np.array([(0, *rest) for rest in permutations(range(1, n))], np.uint8)
    found = np.empty((len(everything), 2 * n), np.uint8)
    classes: list[bytes] = []
    for first in everything[index::count]:
        classes += map(bytes, found[: compiled.own_least_members(first, everything, found)])
    return Shard(classes, len(everything[index::count]) * len(everything), len(classes))
