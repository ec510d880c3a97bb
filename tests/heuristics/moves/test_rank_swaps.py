"""Swaps of ranks, against the grid sum itself."""

import numpy as np
import pytest
from heuristics.references import shuffled

from torusqmc.heuristics.moves.rank_swaps import anneal, near_swaps, swap_change
from torusqmc.heuristics.polish.grid_classes import class_of
from torusqmc.heuristics.starts.symmetric_ranks import involutions, symmetric_ranks
from torusqmc.model.grid import grid_kernel, grid_sum


def swapped(ranks, a, b):
    result = ranks.copy()
    result[[a, b]] = ranks[[b, a]]
    return result


@pytest.mark.parametrize("n", [4, 7, 30])
def test_near_swaps_report_their_exact_change(n):
    ranks = shuffled(n)
    for change, a, b in near_swaps(ranks):
        assert change == grid_sum(swapped(ranks, a, b)) - grid_sum(ranks)


def test_nothing_overflows_at_the_highest_grid_sum():
    diagonal = np.arange(1024, dtype=np.int32)
    assert class_of(diagonal).grid_sum == 1024 * sum(int(value) ** 2 for value in grid_kernel(1024))
    assert swap_change(diagonal, 0, 512) == grid_sum(swapped(diagonal, 0, 512)) - grid_sum(diagonal)


@pytest.mark.parametrize("n", [4, 5, 18, 19, 20])
def test_annealing_keeps_each_symmetry_and_an_exact_account(n):
    random = np.array([n])
    for symmetry in involutions(n):
        ranks = symmetric_ranks(symmetry, random)
        before = grid_sum(ranks)
        change = anneal(ranks, (2, 1), 2000, random, symmetry.in_x)
        assert sorted(ranks) == list(range(n))
        assert (ranks[symmetry.in_x] == symmetry.in_y[ranks]).all()
        assert grid_sum(ranks) - before == change <= 0
