"""The compiled search against brute force, and the planner against the search."""

from functools import cache
from itertools import permutations

import numpy as np
import pytest
from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.errors import TorusError
from torusqmc.floors.solve import tight_floor
from torusqmc.methods.plane.threshold import screen_weight
from torusqmc.methods.walk.enumerate import enumerate_classes
from torusqmc.methods.walk.rules import Screen, build_rules
from torusqmc.methods.walk.sample import estimate_nodes, extend, live_children, root
from torusqmc.methods.walk.split import estimate_tree, split_tree
from torusqmc.model.grid import best_lattice, energy_of_sum, grid_energy, grid_kernel
from torusqmc.model.symmetry import images, least_member
from torusqmc.model.witness import Witness

A006841 = [1, 1, 1, 2, 4, 10, 28, 127, 686, 4975, 42529]


@cache
def brute_force(n):
    """Map each class's least member to its grid sum, by striking out orbits from all permutations."""
    q, i = grid_kernel(n), np.arange(n)
    seen, sums = set(), {}
    for rest in permutations(range(1, n)):
        if (ranks := (0, *rest)) not in seen:
            seen.update(images(ranks))
            sums[ranks] = int((q[(i[:, None] - i) % n] * q[np.subtract.outer(ranks, ranks) % n]).sum())
    return sums


@cache
def floor_of(n):
    return tight_floor(n, mpq(1, 12))


def search(rules, *prefixes):
    return [tuple(ranks) for ranks in enumerate_classes(rules, *prefixes).classes]


@pytest.mark.parametrize("n", range(1, 12))
def test_without_pruning_every_class_is_found_once(n):
    assert len(search(build_rules(n, None))) == A006841[n - 1]


@pytest.mark.parametrize("n", range(1, 11))
@pytest.mark.parametrize("pair_rule", [False, True])
def test_the_search_finds_exactly_the_classes_under_a_threshold(n, pair_rule):
    sums = brute_force(n)
    levels = sorted(set(sums.values()))
    for level in {levels[int(share * (len(levels) - 1))] for share in (0, 0.002, 0.02, 0.1, 0.5, 1)}:
        for limit in (level, level - 1) if n > 1 else (level,):  # a tie is kept, and one unit less drops it
            rules = build_rules(n, energy_of_sum(n, limit), pair_floor=floor_of(n) if pair_rule else None)
            assert search(rules) == [ranks for ranks, total in sums.items() if total <= limit]


@pytest.mark.parametrize("n", [6, 8, 9])
@pytest.mark.parametrize("rank", [0, 3])
def test_the_screen_drops_exactly_what_lemma_8_allows(n, rank):
    level = sorted(map(grid_energy, brute_force(n)))[rank]
    weight = screen_weight(floor_of(n), level)

    def kept(ranks):
        exact = evaluate(Witness.grid(ranks), mpq(6))
        square = mpq(sum(g * g for g in exact.gradient_x + exact.gradient_y), exact.gradient_scale**2)
        return exact.energy - square * n * n / weight <= level

    expected = list(filter(kept, brute_force(n)))
    assert rank < len(expected) < len(brute_force(n))
    assert search(build_rules(n, mpq(1), screen=Screen(level, weight))) == expected


@pytest.mark.parametrize(("n", "threshold"), [(1, None), (3, None), (8, None), (12, "0.056"), (16, "0.058")])
@pytest.mark.parametrize("shards", [2, 7, 32])
def test_shards_share_out_the_leaves(n, threshold, shards):
    rules = build_rules(n, threshold and mpq(threshold))
    whole = enumerate_classes(rules)
    dealt, _ = split_tree(rules, shards, estimate_tree(rules))
    parts = [enumerate_classes(rules, prefixes) for prefixes in dealt]
    assert len(parts) == shards
    assert sorted({ranks for part in parts for ranks in part.classes}) == whole.classes != []
    assert sum(part.leaves for part in parts) == whole.leaves
    if n == 16:
        assert max(part.nodes for part in parts) < 2 * whole.nodes / shards


@pytest.mark.parametrize(("n", "threshold"), [(13, "0.055"), (33, "0.06"), (33, "0.0635"), (70, "0.05")])
def test_the_sampler_counts_the_kernels_nodes_when_it_keeps_them_all(n, threshold):
    for pair_floor in (None, floor_of(n)) if n < 70 else (None,):
        rules = build_rules(n, mpq(threshold), pair_floor=pair_floor)
        counted = estimate_nodes(rules, root(rules), 10**7, np.random.default_rng(0)).sum()
        assert counted == enumerate_classes(rules).nodes
        assert counted > 0 or pair_floor.bound > mpq(threshold)


@pytest.mark.parametrize("n", [32, 33, 40, 41, 48, 49, 52, 53, 64, 65, 96, 97, 144])
@pytest.mark.parametrize("threshold", [None, "0.1"])
def test_every_layout_of_lanes_walks_the_samplers_tree_down_to_the_leaves(n, threshold):
    rules = build_rules(n, threshold and mpq(threshold), screen=lambda leaves: leaves)
    lattice = np.array(best_lattice(n))
    level, nodes, length = root(rules), 0, n - 7
    for position in range(1, n):
        parents, values = live_children(rules, level)
        chosen = (values == lattice[position]) | (position >= length)
        level = extend(rules, level, parents[chosen], values[chosen])
        nodes += len(level.prefixes) * (position >= length - 1)
    shard = enumerate_classes(rules, [lattice[:length].tolist()])
    assert (shard.nodes, shard.leaves) == (nodes, len(level.prefixes))
    assert [list(ranks) for ranks in shard.classes] == sorted(level.prefixes.tolist()) != []


@pytest.mark.parametrize("n", [40, 41, 48, 49, 52, 53, 65, 97, 144])
def test_nodes_without_children_are_counted_at_every_layout_of_lanes(n):
    rules = build_rules(n, mpq("0.058"))
    counted = estimate_nodes(rules, root(rules), 10**7, np.random.default_rng(0)).sum()
    assert counted == enumerate_classes(rules).nodes > 1000


def test_the_estimate_is_near_the_truth():
    rules = build_rules(20, mpq("0.061"))
    assert estimate_tree(rules) == pytest.approx(enumerate_classes(rules).nodes, rel=0.3)


def test_values_past_the_first_block_of_lanes_are_searched():
    fibonacci = best_lattice(34)
    assert search(build_rules(34, grid_energy(fibonacci))) == [least_member(fibonacci)]


@pytest.mark.parametrize("arguments", [(0, None), (145, None), (5, mpq(2)), (5, mpq(-1))])
def test_sizes_and_thresholds_that_could_overflow_are_refused(arguments):
    with pytest.raises(TorusError):
        build_rules(*arguments)


@pytest.mark.parametrize("prefix", [[], [1], [0, 0], [0, 5], [0, -1]])
def test_a_bad_prefix_is_refused(prefix):
    with pytest.raises(TorusError, match="not a prefix"):
        enumerate_classes(build_rules(5, None), [prefix])
