"""A class's name, grid sum and estimate, against the definitions."""

from fractions import Fraction

import numpy as np
import pytest
from heuristics.references import (
    shuffled,
)

from torusqmc.heuristics.polish.grid_classes import class_of
from torusqmc.model.grid import grid_sum
from torusqmc.model.symmetry import lattice, least_member


@pytest.mark.parametrize("n", [1, 2, 5, 12, 37])
def test_a_class_matches_the_definitions(n):
    ranks = shuffled(n).tolist()
    squares = 0
    for i in range(n):
        gaps = [
            (Fraction((i - j) % n, n), Fraction((ranks[i] - ranks[j]) % n, n)) for j in range(n) if j != i
        ]
        for pairs in (gaps, [gap[::-1] for gap in gaps]):
            squares += sum((s - Fraction(1, 2)) * (t * t - t + Fraction(1, 6)) for s, t in pairs) ** 2
    found = class_of(shuffled(n))
    assert found.permutation() == least_member(ranks)
    assert found.grid_sum == grid_sum(ranks)
    assert abs(found.grid_sum - found.estimate - 144 * n**4 * squares * Fraction(6, 4 * n)) <= 1


def test_a_lattice_has_nothing_to_gain_in_its_cell():
    found = class_of(np.array(lattice(34, 13), dtype=np.int32))
    assert found.estimate == found.grid_sum
