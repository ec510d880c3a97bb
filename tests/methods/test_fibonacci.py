"""The measures at a higher smoothness, and Lemmas 24 to 27 of docs/theory/fibonacci.md."""

from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import pi, sqrt

import numpy as np
import pytest
from floors.test_spaces import spline_at
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from space_reference import from_zero, kernels, points_of, sets, square_by_definition

from torusqmc import TorusError, optimal_points, wce
from torusqmc.discrepancy.energy import exact_energy, exact_square
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.methods.fibonacci import pairs, plane
from torusqmc.methods.fibonacci.pairs import WHOLE_BUDGET, cheap_permutations, pair_costs
from torusqmc.methods.fibonacci.smooth import (
    box_cost,
    lattice_slack,
    least_curvature,
    prove_lattice,
    remainder,
)
from torusqmc.methods.fibonacci.smooth import floor as lattice_floor
from torusqmc.methods.plane.floor import solved
from torusqmc.model.case import Case
from torusqmc.model.grid import best_lattice, grid_energy
from torusqmc.model.space import Space, parse_space
from torusqmc.model.symmetry import images, lattice, lattice_generators, least_member
from torusqmc.model.witness import Witness

SEEDED = settings(max_examples=25, deadline=None, derandomize=True)
MU, FINE = mpq(1, 100), 10**6


@cache
def floor_of(n):
    return lattice_floor(Case(n, Space.of(100, smoothness=2)))


def energy(witness):
    return exact_square(witness, Space.of(1 / MU, 2, 2)) * (witness.n * MU) ** 2


@st.composite
def near(draw, permutation, most):
    """A set whose coordinates are within `most` of the grid set's."""
    n = len(permutation)
    moves = st.lists(st.integers(-int(most * n * FINE), int(most * n * FINE)), min_size=n, max_size=n)
    axes = [np.array(ranks) * FINE + draw(moves) for ranks in (range(n), permutation)]
    return Witness.at(np.transpose(axes), n * FINE)


@SEEDED
@given(st.integers(1, 4), st.integers(1, 3), st.data())
def test_the_measure_is_its_definition(dimension, smoothness, data):
    points = points_of(data.draw(sets(5, dimension)))
    weight = st.sampled_from([Fraction(1, 9), 1, 6, 1500])
    weights = data.draw(st.lists(weight, min_size=dimension, max_size=dimension))
    expected = square_by_definition(points, parse_space(weights, dimension, smoothness))
    assert wce(points, weights, smoothness=smoothness, squared=True, exact=True) == expected
    assert wce(np.array(points, float), weights, smoothness=smoothness) == pytest.approx(
        sqrt(expected), rel=1e-11
    )


@pytest.mark.parametrize("smoothness", [2, 3])
def test_the_measure_is_the_p_alpha_criterion_of_a_lattice(smoothness):
    n, generator, weights, alpha = 13, 5, (1, 0.25), 2 * smoothness
    h = np.arange(-1500, 1501)
    first, second = (np.where(h == 0, 1, w / np.maximum(abs(h), 1.0) ** alpha) for w in weights)
    in_dual = np.add.outer(h, generator * h) % n == 0
    in_dual[1500, 1500] = False
    gammas = [w * (2 * pi) ** alpha for w in weights]
    square = wce(Lattice(n, (1, generator)).points(), gammas, smoothness=smoothness, squared=True)
    assert square == pytest.approx(np.outer(first, second)[in_dual].sum(), rel=1e-7)


@pytest.mark.parametrize(("smoothness", "n", "generator"), [(2, 1597, 610), (3, 377, 144)])
def test_ten_digits_are_kept_on_a_large_fibonacci_lattice(smoothness, n, generator):
    fibonacci, space = Lattice(n, (1, generator)), Space.of(100, 2, smoothness)
    expected = fibonacci.exact_squared_error(space)
    assert abs(fibonacci.squared_errors([space])[0] / expected - 1) < 1e-10
    assert abs(wce(fibonacci.points(), 100, smoothness=smoothness, squared=True) / expected - 1) < 1e-10


@pytest.mark.parametrize("n", [5, 8])
@SEEDED
@given(data=st.data())
def test_lemma_24_confines_a_set_by_its_energy(n, data):
    """The lemma's proof, with the set's own excess over the floor in the place of Δ."""
    floor, best = floor_of(n), best_lattice(n)
    witness = data.draw(near(best, 0.2 / n))
    slack = lattice_slack(floor, best) + energy(witness) - energy(Witness.grid(best))
    assert 0 <= lattice_slack(floor, best) < 1e-7 * floor.kernel_bound
    for axis, ranks in zip(witness.axes, witness.ranks, strict=True):
        moves = [
            mpq(value, witness.denominator) - mpq(rank, n) for value, rank in zip(axis, ranks, strict=True)
        ]
        assert (max(moves) - min(moves)) ** 2 <= 45 * n * n * slack / (MU - floor.nu)


@pytest.mark.parametrize("n", [5, 8])
def test_lemma_24_costs_lie_under_the_slack_on_their_squares(n):
    floor, radius = floor_of(n), mpq(1, 300)
    cost = box_cost(floor, radius)
    for a, b in product(range(1, n), repeat=2):
        slacks = []
        for s, t in product((-radius, 0, radius / 3, radius), repeat=2):
            point = [mpq(a, n) + s, mpq(b, n) + t]
            along_x, along_y = kernels(point, [0, 0], 2)
            slacks.append(float(floor.nu * (along_x + along_y) + along_x * along_y) - spline_at(floor, point))
        assert min(slacks) / 2 - 1e-10 <= max(0, cost(min(a, n - a), min(b, n - b))) <= min(slacks) + 1e-19


def cost_of(prefix, table, n):
    return sum(table[abs(i - j)][(prefix[i] - prefix[j]) % n] for i, j in permutations(range(len(prefix)), 2))


@pytest.mark.parametrize(("n", "seed", "nearest"), [(5, 0, 8), (6, 1, 2), (7, 2, 1), (7, 3, 8)])
def test_lemma_26_keeps_a_member_of_every_cheap_class_and_little_else(n, seed, nearest, monkeypatch):
    monkeypatch.setattr(pairs, "_NEAREST", nearest)
    half, folded = np.random.default_rng(seed).integers(0, 4, (n, n)) ** 3, [min(a, n - a) for a in range(n)]
    table = (half + half.T)[np.ix_(folded, folded)].tolist()
    total = {p: cost_of(p, table, n) for p in from_zero(n)}
    for budget in sorted(set(total.values()) - {0})[:8]:  # each is a tie, which must be kept
        found = set(cheap_permutations(pair_costs(n, lambda a, b: mpq(table[a][b]), mpq(budget))))
        shared = {p for p in total if all(n * cost_of(p[:j], table, n) <= j * budget for j in range(n + 1))}
        assert found == shared
        assert set(map(least_member, found)) == {least_member(p) for p in total if total[p] <= budget}


def test_lemma_26_nothing_overflows_at_the_largest_size():
    costs = pair_costs(1024, lambda a, b: mpq(10**30), mpq(1, 10**30))
    assert costs.max() == WHOLE_BUDGET and 1024**3 * WHOLE_BUDGET < 2**63
    assert not list(cheap_permutations(costs))
    for n, budget in ((1025, 1), (5, 0)):
        with pytest.raises(TorusError, match="positive budget and N ≤ 1024"):
            pair_costs(n, lambda a, b: mpq(0), mpq(budget))


def test_lemma_26_a_search_that_does_not_end_proves_nothing(monkeypatch):
    monkeypatch.setattr(pairs, "MAX_PREFIXES", 50)
    with pytest.raises(TorusError, match="more than 50 prefixes"):
        list(cheap_permutations(np.zeros((9, 9), np.int64)))


@pytest.mark.parametrize(("n", "generator"), [(5, 2), (8, 3), (9, 1), (13, 5)])
@settings(SEEDED, max_examples=10)
@given(data=st.data())
def test_lemma_27_bounds_the_energy_in_the_lattices_whole_cell(n, generator, data):
    own, gamma = lattice(n, generator), mpq(12)
    x, y = (
        sorted([0, *data.draw(st.lists(st.integers(0, 999), min_size=n - 1, max_size=n - 1))]) for _ in "xy"
    )
    for witness in (Witness(own, 1000, x, [y[rank] for rank in own]), data.draw(near(own, 0.1 / n))):
        rise = exact_energy(witness, gamma) - grid_energy(own)
        assert rise >= plane.least_curvature(own, 1 / gamma) * witness.spread()


@pytest.mark.parametrize("n", [13, 21, 34])
def test_lemma_27_proves_what_the_walk_proves_and_no_other_lattice(n):
    floor, best = solved(n, mpq(1, 18)), best_lattice(n)
    assert 0 < plane.prove_lattice(floor, best, mpq(12)) < mpq(1, 5)
    assert best == optimal_points(n, 12).permutation
    with pytest.raises(TorusError, match="does not close"):
        plane.prove_lattice(floor, best, mpq(17))
    for other in {lattice(n, g) for g in lattice_generators(n)[-2:]} - set(images(best)):
        with pytest.raises(TorusError, match=r"does not close|prefixes"):
            plane.prove_lattice(floor, other, mpq(6))


@pytest.mark.parametrize("n", [5, 8, 13])
@settings(SEEDED, max_examples=10)
@given(data=st.data())
def test_lemma_25_bounds_the_energy_near_the_lattice(n, data):
    best, radius = best_lattice(n), mpq(1, 5 * n * n)
    witness = data.draw(near(best, radius / 2))
    rise = (least_curvature(best, MU) - remainder(n, MU, radius)) * witness.spread() / n
    assert energy(witness) - energy(Witness.grid(best)) >= rise >= 0


@pytest.mark.parametrize("n", [5, 8])
def test_lemma_25_the_curvature_is_the_least_eigenvalue(n):
    best, unit = best_lattice(n), np.identity(2 * n, int)

    def moved(step):
        return energy(Witness.at((np.array([range(n), best]) * FINE + step.reshape(2, n)).T, n * FINE))

    differences = [[moved(a + b) + moved(-a - b) - moved(a - b) - moved(b - a) for a in unit] for b in unit]
    eigenvalues = np.linalg.eigvalsh(np.array(differences, float) * (n * FINE) ** 2 / 8)
    assert (
        0.99 * eigenvalues[2] < least_curvature(best, MU) < eigenvalues[2] * (1 + 1e-5)
    )  # two are the shifts


@pytest.mark.parametrize(("n", "generator", "reach"), [(5, 1, 100), (7, 2, 100), (8, 3, "155.999999")])
def test_a_floor_that_does_not_close_proves_nothing(n, generator, reach):
    with pytest.raises(TorusError, match="does not close"):
        prove_lattice(floor_of(n), lattice(n, generator), mpq(reach))
    assert prove_lattice(floor_of(5), lattice(5, 2), mpq(100)) < 1e-3
