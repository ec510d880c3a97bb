"""Good classes and their sets, against brute force, the best lattice and Newton's method."""

from itertools import permutations

import numpy as np
import pytest
from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.heuristics.classes import best_among, contenders, good_classes, polish_classes
from torusqmc.model.grid import best_lattice, differences, grid_kernel, grid_sum
from torusqmc.model.symmetry import least_member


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


@pytest.mark.parametrize("classes", [[], [()], [(0, 1, 1)], [(0, 1, 5)], [(0, 1), (0, 1, 2)], [(0.0, 1.0)]])
def test_bad_classes_are_refused(classes):
    with pytest.raises(TorusError):
        polish_classes(classes, mpq(1))
    with pytest.raises(TorusError):
        contenders(classes)


@pytest.mark.parametrize("n", [1, 4, 7, 12, 16, 20, 24, 32])
def test_contenders_keep_the_winner_at_every_gamma(n):
    classes = good_classes(n, effort=0.01, keep=16)
    kept = contenders(classes)
    assert kept == sorted(set(kept) & set(classes))
    assert len(kept) <= 4
    assert min(map(grid_sum, kept)) == grid_sum(classes[0])
    for gamma in (mpq(1, 1000), *(mpq(step, 2) for step in (1, 3, 6, 9, 12))):
        assert polish_classes(kept, gamma) == polish_classes(classes, gamma)


def test_past_256_points_the_best_among_classes_is_the_polished_set():
    classes = good_classes(257, effort=0, keep=2)
    assert best_among(classes, mpq(6)) == polish_classes(classes, mpq(6))
