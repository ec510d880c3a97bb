"""The measures at a higher smoothness, and Lemmas 24 and 25 of docs/theory/fibonacci.md."""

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

from torusqmc import TorusError, wce
from torusqmc.discrepancy.energy import exact_square
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.methods.fibonacci.floor import floor as lattice_floor
from torusqmc.methods.fibonacci.optimality import (
    box_costs,
    cheap_permutations,
    lattice_slack,
    least_curvature,
    prove_lattice,
    remainder,
)
from torusqmc.model.case import Case
from torusqmc.model.grid import best_lattice
from torusqmc.model.space import Space, parse_space
from torusqmc.model.symmetry import lattice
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
    costs = box_costs(floor, radius)
    for a, b in product(range(1, n), repeat=2):
        slacks = []
        for s, t in product((-radius, 0, radius / 3, radius), repeat=2):
            point = [mpq(a, n) + s, mpq(b, n) + t]
            along_x, along_y = kernels(point, [0, 0], 2)
            slacks.append(float(floor.nu * (along_x + along_y) + along_x * along_y) - spline_at(floor, point))
        assert min(slacks) / 2 - 1e-10 <= costs[a][b] <= min(slacks) + 1e-19


def test_lemma_24_the_search_lists_the_cheap_permutations():
    n, random = 6, np.random.default_rng(1)
    costs = random.integers(0, 9, (4, 4))[np.ix_(*[[0, 1, 2, 3, 2, 1]] * 2)].tolist()
    total = {p: sum(costs[i - j][p[i] - p[j]] for i, j in permutations(range(n), 2)) for p in from_zero(n)}
    slack = sorted(total.values())[30]
    assert set(cheap_permutations(costs, slack)) == {p for p, cost in total.items() if cost <= slack}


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
