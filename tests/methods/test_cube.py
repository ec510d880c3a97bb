"""Lemmas 20 to 23 of docs/theory/cube.md, and the search in three dimensions against brute force."""

from collections import Counter
from functools import cache
from itertools import permutations, product
from math import factorial, prod

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from space_reference import cube_images, from_zero, points_of, sets, sets_in_cell, square_by_definition

from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.cells.select import refine
from torusqmc.checker import replay_shard
from torusqmc.files import digest, reference
from torusqmc.methods.cube.bounds import (
    cube_distance,
    cube_threshold,
    energy_of_sums,
    least_triple_sum,
    pair_curvature,
)
from torusqmc.methods.cube.enumerate import estimate_search, exhaustive_shard, pruned_shard
from torusqmc.methods.cube.floor import floor as cube_floor
from torusqmc.model.case import Case
from torusqmc.model.grid import differences, grid_kernel, squared_error
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness
from torusqmc.stored.plan import Plan

SEEDED = settings(max_examples=40, deadline=None, derandomize=True)
gammas = st.sampled_from([mpq(1, 100), mpq(1), mpq(3, 2), mpq(5), mpq(6)])
any_sets = st.integers(1, 6).flatmap(lambda n: sets(n, 3))


@cache
def floor_of(n, gamma):
    return cube_floor(Case(n, Space.of(gamma, 3)))


def plan_of(n, gamma, threshold=None, level=None, shards=1, floor=None):
    method = "exhaustive" if threshold is None else "pruned"
    pruning = {"floor": floor, "threshold": threshold, "screen_level": level}
    return Plan(n, method, dimension=3, gamma=gamma, shards=list(range(shards)), **pruning)


def search(n, gamma, threshold=None, level=None, shards=1):
    plan, shard = (
        plan_of(n, gamma, threshold, level, shards),
        exhaustive_shard if threshold is None else pruned_shard,
    )
    return {tuple(cell) for index in range(shards) for cell in shard(plan, None, index).classes}


def grid_sums(cell):
    """R, the sum of the three projections' grid sums, and the triple sum S₃."""
    n = len(cell) // 2
    x, y, z = (grid_kernel(n)[differences(ranks)] for ranks in (range(n), cell[:n], cell[n:]))
    return int((x * y + x * z + y * z).sum()), int(np.sum((x + 1) * (y + 1) * (z + 1)))


@cache
def every_class(n):
    return sorted(search(n, mpq(1)))


@cache
def minima(n, gamma):
    found = minimize_cells(every_class(n), gamma, dimension=3)
    return {minimum.witness.permutation: evaluate(minimum.witness, gamma) for minimum in found}


def grid_energy(cell, gamma):
    return energy_of_sums(len(cell) // 2, gamma, *grid_sums(cell))


def burnside_count(n):
    """Count the classes as the mean number of Latin sets on the grid that a symmetry of the grid fixes."""
    maps = [(sign, shift) for sign in (1, -1) for shift in range(n)]
    grid, fixed = list(product(range(n), repeat=3)), Counter()
    # Up to conjugation a symmetry is known by its order of the axes, and the map of each cycle of axes.
    for order, count in (((0, 1, 2), 1), ((1, 0, 2), 3), ((1, 2, 0), 2)):
        free = {(0, 1, 2): (0, 1, 2), (1, 0, 2): (0, 2), (1, 2, 0): (0,)}[order]
        kinds = Counter((sign, np.gcd(shift, n if sign == 1 else np.gcd(n, 2))) for sign, shift in maps)
        for chosen in product(kinds, repeat=len(free)):
            on_axis = [dict(zip(free, chosen, strict=True)).get(axis, (1, 0)) for axis in range(3)]
            image = {
                p: tuple((s * p[a] + t) % n for a, (s, t) in zip(order, on_axis, strict=True)) for p in grid
            }
            weight = count * prod(kinds[kind] for kind in chosen) * (2 * n) ** (3 - len(free))
            fixed[order] += weight * invariant_sets(image, n)
    return mpq(sum(fixed.values()), 48 * n**3)


def invariant_sets(image, n):
    """Count the unions of orbits that meet each plane of the grid once."""
    orbits = set()
    for point in image:
        orbit = {point}
        while (point := image[point]) not in orbit:
            orbit.add(point)
        planes = [axis * n + each[axis] for each in orbit for axis in range(3)]
        if len(set(planes)) == len(planes):
            orbits.add((frozenset(orbit), sum(1 << plane for plane in planes)))

    @cache
    def completions(taken):
        first_free = ~taken & (taken + 1)
        if first_free >> n:
            return 1
        return sum(completions(taken | mask) for _, mask in orbits if mask & first_free and not mask & taken)

    return completions(0)


@SEEDED
@given(any_sets, gammas)
def test_the_energy_is_the_error(witness, gamma):
    square = square_by_definition(points_of(witness), Space.of(gamma, 3))
    assert squared_error(witness.n, gamma, evaluate(witness, gamma).energy, 3) == square
    on_grid = Witness.grid(witness.permutation, 3)
    assert evaluate(on_grid, gamma).energy == grid_energy(witness.permutation, gamma)


@SEEDED
@given(any_sets, gammas, st.data())
def test_lemma_20_bounds_any_other_set_in_the_cell(witness, gamma, data):
    other, own = data.draw(sets_in_cell(witness.ranks)), evaluate(witness, gamma)
    z, e = np.array(witness.axes) * mpq(1, 60), (np.array(other.axes) - np.array(witness.axes)) * mpq(1, 60)
    curved = sum(
        pair_curvature(gamma, abs(z[axis, i] - z[axis, j]) * (1 - abs(z[axis, i] - z[axis, j])))
        * (e[axis, i] - e[axis, j]) ** 2
        for axis in range(3)
        for i, j in permutations(range(witness.n), 2)
    )
    tangent = own.energy + (np.array(own.gradients) * e).sum() / own.gradient_scale
    assert evaluate(other, gamma).energy >= tangent + curved
    assert tangent >= own.bound


@pytest.mark.parametrize("gamma", [mpq(1), mpq(6)])
def test_lemma_20_bounds_the_distance_from_the_minimiser(gamma):
    (rough,) = minimize_cells([(0, 2, 4, 1, 5, 3, 0, 3, 1, 4, 2, 5)], gamma, delta=1e-4, dimension=3)
    exact, at_rough = refine(rough.witness, gamma), evaluate(rough.witness, gamma)
    assert evaluate(exact, gamma).energy - evaluate(exact, gamma).bound < 1e-30
    distance = abs(np.array(points_of(rough.witness)) - np.array(points_of(exact))).max()
    assert 0 < distance**2 <= cube_distance(rough.witness, gamma, at_rough.energy - at_rough.bound)


@pytest.mark.parametrize("gamma", [mpq(1, 10), mpq(3, 2), mpq(6)])
@pytest.mark.parametrize("n", [2, 3, 4, 5, 6])
def test_lemma_21_holds_at_the_minimum_of_every_cell(n, gamma):
    for cell, minimum in minima(n, gamma).items():
        assert grid_energy(cell, gamma) <= cube_threshold(floor_of(n, gamma), gamma, minimum.energy)


@SEEDED
@given(st.integers(1, 13).flatmap(lambda n: sets(n, 3)))
def test_lemma_22_misses_only_the_sum_of_a_positive_definite_kernel(witness):
    n, (projections, triple) = witness.n, grid_sums(witness.permutation)
    reduced = [6 * a * a - 6 * a * n + n * n + 2 - 3 * n * (a == 0) for a in range(n)]
    missed = sum(
        prod(reduced[ranks[i] - ranks[j]] for ranks in witness.ranks) for i in range(n) for j in range(n)
    )
    assert triple - least_triple_sum(n, projections) == missed >= 0


@pytest.mark.parametrize("gamma", [mpq(1, 2**20), mpq(3, 2), mpq(6)])
@pytest.mark.parametrize("n", range(1, 8))
def test_lemma_22_the_search_finds_the_classes_under_the_threshold(n, gamma):
    energies = {cell: grid_energy(cell, gamma) for cell in every_class(n)}
    levels = sorted(energies.values())
    for threshold in {levels[0], levels[len(levels) // 10], levels[len(levels) // 2]}:
        found = search(n, gamma, threshold, shards=3)
        assert found >= {cell for cell, energy in energies.items() if energy <= threshold}
        assert all(energies[cell] <= threshold + 1e-6 for cell in found)


@pytest.mark.parametrize("gamma", [mpq(1, 64), mpq(3, 2), mpq(6)])
@pytest.mark.parametrize("n", [4, 5, 6])
def test_lemma_23_drops_no_cell_that_reaches_the_level_and_most_others(n, gamma):
    energies = {cell: minimum.energy for cell, minimum in minima(n, gamma).items()}
    for level in sorted(energies.values())[:: 1 + len(energies) // 12]:
        found = search(n, gamma, mpq(1), level)
        assert found >= {cell for cell, energy in energies.items() if energy <= level}
        assert all(energies[cell] <= level + 0.004 for cell in found)


@pytest.mark.parametrize("n", range(1, 6))
def test_the_exhaustive_method_lists_the_least_member_of_every_class(n):
    assert every_class(n) == sorted({min(cube_images(y + z)) for y, z in product(from_zero(n), repeat=2)})
    assert search(n, mpq(1), shards=3) == set(every_class(n))


@pytest.mark.parametrize("n", range(1, 8))
def test_the_number_of_classes_is_that_of_burnsides_lemma(n):
    assert len(every_class(n)) == burnside_count(n) >= factorial(n - 1) ** 2 / (48 * n)


def test_the_estimate_is_near_the_search():
    plan = plan_of(8, mpq(6), mpq(1, 5))
    found = pruned_shard(plan, None, 0)
    assert estimate_search(plan) == pytest.approx((found.nodes, found.leaves), rel=0.3)


@pytest.mark.parametrize(("n", "gamma", "level"), [(8, mpq(6), "18/100"), (9, mpq(3, 2), "16/100")])
def test_the_checker_replays_a_search_with_many_classes_near_its_level(n, gamma, level, tmp_path):
    floor, plan, shard = (tmp_path / name for name in ("floor.json", "plan.json", "shard.jsonl"))
    floor_of(n, gamma).write(floor)
    stated = plan_of(n, gamma, mpq(19, 100), mpq(level), shards=2, floor=reference(tmp_path, floor))
    stated.write(plan)
    found = pruned_shard(stated, tmp_path, 1)
    found.write(shard, n, plan, 1)
    assert 50 < len(found.classes) < found.leaves / 2
    assert replay_shard(tmp_path, plan, shard) == digest(shard)
