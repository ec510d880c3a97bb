"""The annealer and the tabu search price their moves by formulas. Here each is held to the exact error."""

from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pytest

from torusqmc.catalog.existing import parse_existing
from torusqmc.discrepancy.energy import exact_square
from torusqmc.heuristics.columns.annealer import Annealer
from torusqmc.heuristics.columns.symmetric import symmetric_design
from torusqmc.heuristics.columns.tabu import Gait, Tabu
from torusqmc.heuristics.driver import find_set
from torusqmc.heuristics.recipes.levels import balancing_levels
from torusqmc.heuristics.run import Run
from torusqmc.model.design import Design
from torusqmc.model.measures import MEASURES
from torusqmc.model.space import parse_space

OBJECTIVES = [*({"measure": name} for name in MEASURES), {"gamma": [30, 1, "1/4"]}]
GIVEN = parse_existing([[0.03, 1, 0.5], [0.61, 0.25, 0], [0.9, 0.4, 0.77]])


def start(space, n, given):
    annealer = Annealer(n, space, Run(1, 0), given)
    counts, new = space.levels or [n] * space.dimension, n - annealer.given
    levels = given.levels(counts) if given else [[]] * len(counts)
    taken = [np.bincount(axis, minlength=q + 1)[1:] for axis, q in zip(levels, counts, strict=True)]
    values = np.array([(balancing_levels(each, new) + 0.5) / len(each) for each in taken])
    return annealer, taken, annealer.shuffled(values)


def exact_energy(annealer, axes):
    kernels = annealer.space.axis_kernels
    centre, total = (
        np.prod([each(k) for k in kernels]) for each in (lambda k: 2 * k.alone.constant, lambda k: k.total)
    )
    square = Fraction(str(exact_square(annealer.design(axes), annealer.space)))
    return float(annealer.n**2 * (square - total) / centre)


@pytest.mark.parametrize("objective", OBJECTIVES, ids=str)
@pytest.mark.parametrize("given", [None, GIVEN], ids=["new", "extended"])
def test_a_cold_anneal_of_swaps_ends_where_no_swap_helps(objective, given):
    annealer, _, axes = start(parse_space(dimension=3, levels=[9, 4, 7], **objective), 9, given)
    found = annealer.anneal(axes, np.zeros(300), rounds=20)
    assert found.energy == pytest.approx(least := exact_energy(annealer, found.axes), abs=1e-6)
    for axis, i, j in product(range(3), range(annealer.given, 9), range(annealer.given, 9)):
        swapped = found.axes.copy()
        swapped[axis, [i, j]] = swapped[axis, [j, i]]
        assert i >= j or exact_energy(annealer, swapped) >= least - 1e-6


@pytest.mark.parametrize("objective", OBJECTIVES[:-1], ids=str)
@pytest.mark.parametrize("given", [None, GIVEN], ids=["new", "extended"])
def test_a_cold_anneal_of_orders_ends_where_no_small_step_helps(objective, given):
    annealer, _, axes = start(parse_space(dimension=3, **objective), 9, given)
    found = annealer.anneal(axes, np.zeros(1500))
    assert found.energy == pytest.approx(least := exact_energy(annealer, found.axes), abs=1e-6)
    assert least < exact_energy(annealer, axes)
    for axis, i, step in product(range(3), range(annealer.given, 9), (-1e-4, 1e-4)):
        moved = found.axes.copy()
        moved[axis, i] += step
        assert abs(moved[axis, i]) > 0.5 or exact_energy(annealer, moved) >= least - 1e-9


@pytest.mark.parametrize("objective", OBJECTIVES, ids=str)
@pytest.mark.parametrize("given", [None, GIVEN], ids=["new", "extended"])
def test_a_tabu_walk_knows_its_energy_and_keeps_the_balance(objective, given):
    space = parse_space(dimension=3, levels=[3, 4, 5], **objective)
    annealer, taken, axes = start(space, 11, given)
    found = Tabu(annealer, taken).walk(axes, 500, Gait(reach=3, tenure=4, period=20, heat=1))
    assert found.energy == pytest.approx(exact_energy(annealer, found.axes), abs=1e-6)
    assert found.energy < exact_energy(annealer, axes)
    for levels, q in zip(annealer.design(found.axes).levels(space.levels), space.levels, strict=True):
        assert np.ptp(np.bincount(levels, minlength=q + 1)[1:]) <= 1


@pytest.mark.parametrize(("n", "dimension", "q"), [(12, 4, 3), (16, 5, 4), (9, 3, 9), (10, 2, 5)])
def test_a_walk_keeps_its_symmetry_and_its_balance(n, dimension, q):
    annealer, taken, _ = start(parse_space(dimension=dimension, measure="CD", levels=q), n, None)
    tabu = Tabu(annealer, taken)
    draws = list(filter(None, (symmetric_design(n, dimension, q, True, annealer.run) for _ in range(40))))
    assert len({symmetry.order for symmetry, _ in draws}) > 1
    for symmetry, levels in draws:
        found = tabu.walk(tabu.placed(levels), 60, Gait(6, 3, 20, 1), symmetry)
        levels = ((found.axes[:, :n] + 0.5) * q).astype(int)
        next_axis, mirrors, next_run = symmetry.images
        for axis, column in enumerate(levels):
            assert set(np.bincount(column)) == {n // q}
            assert list(levels[next_axis[axis], next_run[:n]]) == list(
                q - 1 - column if mirrors[axis] else column
            )


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(("n", "q"), [(6, 6), (5, 3)])
def test_the_search_finds_the_optimum_of_brute_force(measure, n, q):
    space = parse_space(measure=measure, levels=q)
    balanced = [
        each
        for each in (permutations(range(q)) if n == q else product(range(q), repeat=n))
        if np.ptp(np.bincount(each, minlength=q)) <= 1
    ]
    columns = [[2 * level + 1 for level in each] for each in balanced]
    firsts = [column for column in columns if column == sorted(column)]
    least = min(exact_square(Design(2 * q, x, y), space) for x in firsts for y in columns)
    assert exact_square(find_set(n, space, effort=0.3), space) == least
