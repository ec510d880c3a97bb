"""Lemmas 28 to 31, against brute force, and the prover's search before the checker."""

from fractions import Fraction
from functools import cache
from itertools import permutations

import numpy as np
import pytest
from gmpy2 import mpq

from torusqmc import (
    TorusError,
    centered_discrepancy,
    checker,
    l2_star_discrepancy,
    optimal_points,
    wce,
)
from torusqmc.methods.latin import plan as planning
from torusqmc.methods.latin.certify import least_on_the_grid
from torusqmc.methods.latin.limits import usual_cuts
from torusqmc.methods.latin.paths import Paths
from torusqmc.methods.latin.strips import design_cost, least_member, set_cost
from torusqmc.methods.parts import Inputs
from torusqmc.methods.shared.budget import Resources
from torusqmc.model import symmetry
from torusqmc.model.case import Case
from torusqmc.model.grid import grid_energy, grid_kernel, squared_error
from torusqmc.model.space import parse_space
from torusqmc.stored.receipts import checking


def midpoints(ranks):
    return [[Fraction(2 * level + 1, 2 * len(ranks)) for level in run] for run in enumerate(ranks)]


@cache
def all_designs(n):
    if n == 0:
        return np.zeros((1, 0), np.int8)
    fewer = all_designs(n - 1)
    return np.concatenate([np.insert(fewer, place, n - 1, axis=1) for place in range(n)])


@pytest.mark.parametrize("measure", [centered_discrepancy, l2_star_discrepancy])
@pytest.mark.parametrize("n", [1, 2, 5, 8, 13, 30])
def test_lemma_28_the_discrepancy_is_the_cost_and_a_constant(measure, n):
    stated = 16 * n * n + 7 if measure is l2_star_discrepancy else 52 * n * n + (-2 if n % 2 else 7)
    for seed in range(6):
        ranks = np.random.default_rng(seed).permutation(n).tolist()
        square = measure(midpoints(ranks), squared=True, exact=True)
        assert square == Fraction(stated, 288 * n**4) + Fraction(design_cost(ranks), n**6)
        assert design_cost(least_member(ranks)) == design_cost(ranks)


@pytest.mark.parametrize("n", range(1, 11))
def test_lemmas_29_and_30_any_cuts_give_the_optima_of_brute_force(n):
    designs, of_set = all_designs(n), np.array([set_cost(n, levels) for levels in range(2**n)], np.int32)
    costs = of_set[(1 << designs.astype(np.int16)).cumsum(axis=1, dtype=np.int16)].sum(axis=1)
    least = int(costs.min())
    classes = sorted({least_member(each) for each in designs[costs == least].tolist()})
    for cuts in (usual_cuts(n), [0, n], range(n + 1)):
        paths = Paths(list(cuts))
        assert paths.least_cost <= least
        assert paths.optima(least).classes == paths.optima(3 * least).classes == classes
        assert least == 0 or paths.optima(least - 1).classes == []
        assert paths.proposed_threshold(1) >= paths.proposed_threshold(300) == least
    for name, measure in (("CD", centered_discrepancy), ("L2-star", l2_star_discrepancy)):
        shipped = optimal_points(n, measure=name, levels=n)
        assert shipped.squared_discrepancy == measure(midpoints(classes[-1]), squared=True, exact=True)
        assert shipped.optimal_classes == len(classes)


@pytest.mark.parametrize("cuts", [[], [0, 62], [0, 63], [0, 2, 5], [1, 4, 5], [0, 3, 2, 5]])
def test_cuts_that_the_lemmas_or_the_integers_do_not_allow_are_refused(cuts):
    with pytest.raises(TorusError, match="cuts"):
        Paths(cuts)


@pytest.mark.parametrize("n", range(1, 11))
def test_lemma_31_the_planes_entry_has_the_best_periodic_designs(n):
    cells, q = np.insert(all_designs(n - 1) + 1, 0, 0, axis=1), grid_kernel(n)
    sums = np.zeros(len(cells), np.int64)
    for i, j in permutations(range(n), 2):
        sums += q[(i - j) % n] * q[(cells[:, i] - cells[:, j]) % n]
    classes = {symmetry.least_member(each) for each in cells[sums == sums.min()].tolist()}
    for gamma in (Fraction(3, 2), Fraction(40)):
        shipped, best = optimal_points(n, gamma, levels=n), max(classes)
        assert (shipped.status, shipped.optimal_classes) == ("proved", len(classes))
        assert shipped.wce2_upper == wce(midpoints(best), gamma, squared=True, exact=True)
        assert shipped.wce2_upper == squared_error(n, mpq(gamma), grid_energy(best))


def test_a_list_that_is_not_whole_up_to_its_best_class_proves_nothing():
    best = (0, 2, 4, 1, 3)
    assert least_on_the_grid(5, [range(5), best], grid_energy(best), None) == [best]
    for classes in ([range(5)], []):
        with pytest.raises(TorusError, match="nothing is proved"):
            least_on_the_grid(5, classes, 1, grid_energy(best))


def plan_of(n, folder, budget=(2, 8)):
    return planning.plan(Inputs(Case(n, parse_space(measure="CD", levels=n)), folder), 1, Resources(*budget))


def test_the_checker_refuses_a_search_whose_bound_prunes_too_much(tmp_path, monkeypatch):
    plan, plan_file, shard_file = plan_of(20, tmp_path), tmp_path / "plan.json", tmp_path / "shard.jsonl"
    plan.write(plan_file)

    def replay():
        planning.shard(plan, tmp_path, 0).write(shard_file, 20, plan_file, 0)
        with checking():
            return checker.replay_shard(tmp_path, plan_file, shard_file)

    def too_high(cuts):
        paths = Paths(cuts)
        paths._values += paths._values // 100
        return paths

    assert replay()
    monkeypatch.setattr(planning, "Paths", too_high)
    with pytest.raises(TorusError, match=r"replay.*more nodes"):
        replay()


@pytest.mark.parametrize(
    ("n", "budget", "words"),
    [
        (30, (1e-9, 8), r"N = 30 would take about .* core-hours \(.* nodes\) and .* GB, and the budget is"),
        (60, (2, 1), "the bands of N = 60 .* GB, and the budget_gb is 1"),
    ],
)
def test_a_size_over_the_budget_is_stopped_with_an_estimate(n, budget, words, tmp_path):
    with pytest.raises(TorusError, match=words):
        plan_of(n, tmp_path, budget)
