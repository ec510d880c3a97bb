"""Lemmas 28 to 30, against brute force."""

from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

from torusqmc import centered_discrepancy, l2_star_discrepancy
from torusqmc.methods.latin.paths import Paths, usual_cuts
from torusqmc.methods.latin.strips import design_cost, least_member, set_cost


@pytest.mark.parametrize("measure", [centered_discrepancy, l2_star_discrepancy])
@pytest.mark.parametrize("n", [1, 2, 5, 8, 13, 30])
def test_lemma_28_the_discrepancy_is_the_cost_and_a_constant(measure, n):
    constants = set()
    for seed in range(6):
        ranks = np.random.default_rng(seed).permutation(n).tolist()
        points = [[Fraction(2 * level + 1, 2 * n) for level in run] for run in enumerate(ranks)]
        constants.add(measure(points, squared=True, exact=True) - Fraction(design_cost(ranks), n**6))
        assert design_cost(least_member(ranks)) == design_cost(ranks)
    assert len(constants) == 1


@pytest.mark.parametrize("n", range(1, 9))
def test_lemmas_29_and_30_any_cuts_give_the_optima_of_brute_force(n):
    designs = np.array(list(permutations(range(n))))
    costs = np.array([set_cost(n, levels) for levels in range(2**n)])[(1 << designs).cumsum(axis=1)].sum(
        axis=1
    )
    least = int(costs.min())
    classes = sorted({least_member(each) for each in designs[costs == least].tolist()})
    for cuts in (usual_cuts(n), [0, n], range(n + 1)):
        paths = Paths(list(cuts))
        assert paths.optima(least).classes == paths.optima(3 * least).classes == classes
        assert least == 0 or paths.optima(least - 1).classes == []
        assert paths.proposed_threshold(1) >= paths.proposed_threshold(100) == least
