"""The heuristic search, against brute force, the best lattice and the plain definitions."""

from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

from torusqmc.errors import TorusError
from torusqmc.heuristics.anneal import good_classes
from torusqmc.heuristics.anneal_moves import anneal, near_swaps, swap_change
from torusqmc.heuristics.anneal_pool import Entry, entry_of, leaders
from torusqmc.heuristics.anneal_starts import cut_lattices, random_start, symmetries
from torusqmc.heuristics.chance import draw
from torusqmc.model.grid import best_lattice, differences, grid_kernel, grid_sum
from torusqmc.model.symmetry import lattice, least_member


def shuffled(n):
    return np.random.default_rng(n).permutation(n).astype(np.int32)


def swapped(ranks, a, b):
    result = ranks.copy()
    result[[a, b]] = ranks[[b, a]]
    return result


@pytest.mark.parametrize("n", range(4, 10))
def test_finds_the_lowest_classes_of_brute_force(n):
    q = grid_kernel(n)
    every = np.array([(0, *rest) for rest in permutations(range(1, n))])
    sums = (q[differences(range(n))] * q[(every[:, :, None] - every[:, None, :]) % n]).sum(axis=(1, 2))
    lowest = {least_member(ranks) for ranks in every[sums <= np.unique(sums)[:8].max()]}
    assert lowest <= set(good_classes(n))


@pytest.mark.parametrize("keep", [1, 2, 10])
@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 16, 20, 33, 64])
def test_returns_distinct_sorted_least_members_with_the_best_lattice(n, keep):
    classes = good_classes(n, effort=0.002, keep=keep)
    sums = [grid_sum(ranks) for ranks in classes]
    assert len(set(classes)) == len(classes) <= keep
    assert sums == sorted(sums)
    assert all(sorted(ranks) == list(range(n)) and ranks == least_member(ranks) for ranks in classes)
    assert least_member(best_lattice(n)) in classes


@pytest.mark.parametrize("n", [16, 20, 24, 32, 54, 200])
def test_beats_a_poor_best_lattice(n):
    assert grid_sum(good_classes(n, effort=0.02)[0]) < grid_sum(best_lattice(n))


def test_seeds_agree_on_the_best_class_at_a_size_past_brute_force():
    assert len({good_classes(30, seed=seed, effort=0.02)[0] for seed in (0, 1, -1, 2**70 + 5)}) == 1


def test_the_result_depends_on_the_arguments_alone():
    first, other, again = (good_classes(48, seed=seed, effort=0.002) for seed in (1, 2, 1))
    assert first == again != other


def test_the_largest_size_works_with_no_effort():
    classes = good_classes(1024, effort=0, keep=4)
    sums = [grid_sum(ranks) for ranks in classes]
    assert len(classes) == 4
    assert sums == sorted(sums)
    assert grid_sum(best_lattice(1024)) in sums


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("n", value) for value in (0, -3, 1025, 8.0, "8")],
        *[("effort", value) for value in (-1, float("nan"), float("inf"))],
        *[("keep", value) for value in (0, 1025, 2.5)],
        ("seed", 0.5),
    ],
)
def test_bad_arguments_are_named(name, value):
    with pytest.raises(TorusError, match=f"(?i)^{name} must be"):
        good_classes(**{"n": 8, name: value})


@pytest.mark.parametrize("n", [4, 7, 30])
def test_near_swaps_report_their_exact_change(n):
    ranks = shuffled(n)
    for change, a, b in near_swaps(ranks):
        assert change == grid_sum(swapped(ranks, a, b)) - grid_sum(ranks)


def test_nothing_overflows_at_the_highest_grid_sum():
    diagonal = np.arange(1024, dtype=np.int32)
    assert entry_of(diagonal).grid_sum == 1024 * sum(int(value) ** 2 for value in grid_kernel(1024))
    assert swap_change(diagonal, 0, 512) == grid_sum(swapped(diagonal, 0, 512)) - grid_sum(diagonal)


@pytest.mark.parametrize("n", [4, 5, 18, 19, 20])
def test_annealing_keeps_each_symmetry_and_an_exact_account(n):
    random = np.array([n])
    for symmetry in symmetries(n):
        ranks = random_start(symmetry, random)
        before = grid_sum(ranks)
        change = anneal(ranks, symmetry.in_x, 2 * n**3, n**3, 2000, random)
        assert sorted(ranks) == list(range(n))
        assert (ranks[symmetry.in_x] == symmetry.in_y[ranks]).all()
        assert grid_sum(ranks) - before == change <= 0


def test_the_generator_is_the_congruential_one():
    state, expected = 7, []
    for _ in range(20):
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        expected.append(state >> 34)
    assert draw(20, np.array([7])).tolist() == expected


def test_cut_lattices_are_the_kronecker_orders_once_each():
    n, fine = 12, 1009  # 1/fine is less than any gap between fractions of denominator under N
    orders = {tuple(np.argsort(np.argsort(np.arange(n) * g % fine))) for g in range(1, fine // 2 + 1)}
    assert sorted(tuple(ranks) for ranks in cut_lattices(n, sizes=n - 1, count=fine)) == sorted(orders)


@pytest.mark.parametrize("n", [1, 2, 5, 12, 37])
def test_an_entry_matches_the_definitions(n):
    ranks = shuffled(n).tolist()
    squares = 0
    for i in range(n):
        gaps = [
            (Fraction((i - j) % n, n), Fraction((ranks[i] - ranks[j]) % n, n)) for j in range(n) if j != i
        ]
        for pairs in (gaps, [gap[::-1] for gap in gaps]):
            squares += sum((s - Fraction(1, 2)) * (t * t - t + Fraction(1, 6)) for s, t in pairs) ** 2
    entry = entry_of(shuffled(n))
    assert entry.permutation() == least_member(ranks)
    assert entry.grid_sum == grid_sum(ranks)
    assert abs(entry.grid_sum - entry.estimate - 144 * n**4 * squares * Fraction(6, 4 * n)) <= 1


def test_a_lattice_has_nothing_to_gain_in_its_cell():
    entry = entry_of(np.array(lattice(34, 13), dtype=np.int32))
    assert entry.estimate == entry.grid_sum


def test_leaders_come_from_both_rankings():
    lowest, second, promising = Entry(10, 10, b"a"), Entry(11, 11, b"b"), Entry(12, 5, b"c")
    assert leaders({lowest, second, promising}, 2) == [lowest, promising]
