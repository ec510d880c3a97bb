"""The search at any γ, its polish and the large lattices, against the definitions and published records."""

from fractions import Fraction
from math import gcd, log, sqrt

import numpy as np
import pytest
from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.cells.select import best_set
from torusqmc.discrepancy.energy import exact_energy
from torusqmc.errors import TorusError
from torusqmc.heuristics.anneal import good_classes
from torusqmc.heuristics.classes import contenders, polish_classes
from torusqmc.heuristics.finish import least_placing
from torusqmc.heuristics.lattices import good_lattice, lattice_energy
from torusqmc.heuristics.polish import FINE, Placed, polish
from torusqmc.heuristics.polish_kernels import energy_and_gradient
from torusqmc.heuristics.search import search_set
from torusqmc.model.grid import best_lattice, grid_energy, grid_sum, squared_error
from torusqmc.model.symmetry import lattice, lattice_generator, least_member
from torusqmc.model.witness import Witness

DIAPHONY = mpq(4 * np.pi**2)
GAMMAS = [mpq(1, 10**59), mpq(1, 10**13), mpq(1), mpq(12), mpq(24), DIAPHONY, mpq(1000), mpq(10**59)]


def wce(witness, gamma):
    return sqrt(squared_error(len(witness.x), gamma, exact_energy(witness, gamma)))


def plain_energy(coordinates, mu):
    """Take floats, or fractions in an array of objects."""
    gaps = (coordinates[:, :, None] - coordinates[:, None, :]) % 1
    in_x, in_y = (6 * gaps * gaps - 6 * gaps + 1) / 12
    return mu * (6 * (in_x.sum() + in_y.sum()) - 1) / 6 + (in_x * in_y).sum()


def scattered(n):
    return Placed.at(np.random.default_rng(n).random((2, n)))


def assert_guarantees(witness, n, gamma):
    assert witness.in_cell()
    assert len(witness.x) == n
    assert witness.permutation == least_member(witness.permutation)
    assert witness.denominator <= n << 45
    assert all(type(value) is int for value in (*witness.x, *witness.y, *witness.permutation))
    assert witness.is_grid() == (witness == Witness.grid(witness.permutation))
    assert exact_energy(witness, gamma) <= grid_energy(best_lattice(n))


@pytest.mark.parametrize("gamma", GAMMAS, ids=float)
@pytest.mark.parametrize("n", [1, 2, 3, 4, 7, 12, 37])
def test_every_answer_keeps_the_guarantees(n, gamma):
    assert_guarantees(search_set(n, gamma, effort=0.03), n, gamma)
    assert_guarantees(polish_classes([range(n), scattered(n).permutation()], gamma), n, gamma)


@pytest.mark.parametrize(("n", "record"), [(16, 0.195131898648), (27, 0.123116062323)])
def test_reaches_the_records_of_minmax_arena(n, record):
    """The values are from MinMax Arena's torus quadrature problem, minmaxarena.com."""
    witness = search_set(n, mpq(12))
    assert wce(witness, mpq(12)) <= record + 1e-12
    assert lattice_generator(witness.permutation) is None


@pytest.mark.parametrize("n", [5, 8, 13, 21, 34])
def test_a_fibonacci_lattice_is_returned_as_its_grid_set(n):
    assert search_set(n, mpq(12), effort=0.05) == Witness.grid(least_member(best_lattice(n)))


@pytest.mark.parametrize("gamma", [mpq(1, 100), mpq(6)], ids=float)
@pytest.mark.parametrize("n", [6, 10, 16, 20])
def test_agrees_with_newtons_method_in_convex_cells(n, gamma):
    classes = good_classes(n, effort=0.01)
    expected = best_set(classes, gamma)
    for witness in (search_set(n, gamma), polish_classes(classes, gamma)):
        assert witness.permutation == expected.permutation
        assert abs(evaluate(witness, gamma).energy - evaluate(expected, gamma).energy) < 1e-20


@pytest.mark.parametrize("n", [150, 228, 420])
def test_a_size_with_no_good_lattice_comes_within_four_percent_of_the_fibonacci_curve(n):
    limit = 1.04 * (0.6109 + 0.62888 * sqrt(log(n))) / n
    assert wce(search_set(n, mpq(6), effort=0.1), mpq(6)) < limit < wce(Witness.grid(best_lattice(n)), mpq(6))


def test_a_large_gamma_repeats_coordinates():
    witness = search_set(64, DIAPHONY, effort=0.05)
    assert len(set(witness.x)) < 64
    assert exact_energy(witness, DIAPHONY) < exact_energy(search_set(64, mpq(12), effort=0.05), DIAPHONY)


def test_a_huge_gamma_gives_the_product_grid():
    witness = search_set(36, mpq(10**59), effort=0.01)
    points = {(x % 36, y % 36) for x, y in zip(witness.x, witness.y, strict=True)}
    assert points == {(6 * i, 6 * j) for i in range(6) for j in range(6)}


def test_the_largest_size_works_with_no_effort():
    witness = search_set(1024, DIAPHONY, effort=0)
    assert witness.in_cell()
    assert exact_energy(witness, DIAPHONY) < lattice_energy(1024, good_lattice(1024))


def test_the_result_depends_on_the_arguments_alone_and_progress_rises_to_one():
    shares = []
    first = search_set(90, DIAPHONY, effort=0.05, seed=1, progress=shares.append)
    assert (
        first
        == search_set(90, DIAPHONY, effort=0.05, seed=1)
        != search_set(90, DIAPHONY, effort=0.05, seed=2)
    )
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] == 1


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("n", value) for value in (0, 1025, 8.0, "8")],
        *[("gamma", value) for value in (mpq(0), mpq(-1), float("nan"), float("inf"), "12")],
        *[("effort", value) for value in (-1, float("nan"), float("inf"), "1")],
        ("seed", 0.5),
    ],
)
def test_bad_arguments_are_named(name, value):
    with pytest.raises(TorusError, match=f"(?i)^{name} must be"):
        search_set(**{"n": 8, "gamma": mpq(12), name: value})


@pytest.mark.parametrize("classes", [[], [()], [(0, 1, 1)], [(0, 1, 5)], [(0, 1), (0, 1, 2)], [(0.0, 1.0)]])
def test_bad_classes_are_refused(classes):
    with pytest.raises(TorusError):
        polish_classes(classes, mpq(1))
    with pytest.raises(TorusError):
        contenders(classes)


@pytest.mark.parametrize("n", [1, 2, 9, 30])
def test_the_compiled_energy_and_gradient_match_the_definition(n):
    placed, mu, (gradient, spare) = scattered(n), 0.03, np.empty((2, 2, n))
    points = placed.coordinates()
    assert energy_and_gradient(*placed, mu, gradient, spare) == pytest.approx(plain_energy(points, mu))
    for nudge, half in zip(1e-7 * np.eye(2 * n).reshape(-1, 2, n), gradient.flat, strict=True):
        rise = plain_energy(points + nudge, mu) - plain_energy(points - nudge, mu)
        assert rise / 2e-7 == pytest.approx(2 * half, abs=1e-6)


def assert_no_coordinate_can_gain(points, mu):
    energy = plain_energy(points, mu)
    for nudge in 1e-6 * np.eye(points.size).reshape(-1, *points.shape):
        assert min(plain_energy(points + nudge, mu), plain_energy(points - nudge, mu)) > energy - 1e-12


@pytest.mark.parametrize("mu", [1 / 6, 1 / 12, 1 / 20])
@pytest.mark.parametrize("n", [3, 11, 24])
def test_a_polish_ends_at_a_local_minimum_in_whatever_cell(n, mu):
    energy, placed, _ = polish(scattered(n), mu, FINE)
    assert energy == pytest.approx(plain_energy(placed.coordinates(), mu), abs=1e-12)
    assert_no_coordinate_can_gain(placed.coordinates(), mu)


@pytest.mark.parametrize("gamma", [DIAPHONY, mpq(200)], ids=float)
@pytest.mark.parametrize("n", [11, 23, 24])
def test_a_search_ends_at_a_local_minimum_on_kinks(n, gamma):
    witness = search_set(n, gamma, effort=0.1)
    assert_no_coordinate_can_gain(np.array([witness.x, witness.y]) / witness.denominator, float(1 / gamma))


@pytest.mark.parametrize("n", range(1, 20))
def test_the_least_placing_is_the_same_set(n):
    placed = scattered(n)
    least = least_placing(placed)
    assert tuple(least.permutation()) == least_member(placed.permutation())
    assert (Placed.at(least.coordinates()).ranks == least.ranks).all()
    assert plain_energy(least.coordinates(), 1) == pytest.approx(plain_energy(placed.coordinates(), 1))


def test_the_exact_energy_matches_the_definition_on_walls():
    witness = Witness((0, 2, 1, 3), 7, (0, 3, 3, 7), (0, 5, 0, 7))
    points = np.array([witness.x, witness.y], dtype=object) * Fraction(1, 7)
    assert exact_energy(witness, mpq(50)) == plain_energy(points, Fraction(1, 50))


@pytest.mark.parametrize("n", [1, 4, 7, 12, 16, 20, 24, 32])
def test_contenders_keep_the_winner_at_every_gamma(n):
    classes = good_classes(n, effort=0.01, keep=16)
    kept = contenders(classes)
    assert kept == sorted(set(kept) & set(classes))
    assert len(kept) <= 4
    assert min(map(grid_sum, kept)) == grid_sum(classes[0])
    for gamma in (mpq(1, 1000), *(mpq(step, 2) for step in (1, 3, 6, 9, 12))):
        assert polish_classes(kept, gamma) == polish_classes(classes, gamma)


def test_lattice_energy_is_the_grid_energy():
    for n in range(1, 30):
        for g in (g for g in range(-2, n + 3) if gcd(g, n) == 1):
            assert lattice_energy(n, g) == grid_energy(lattice(n, g))


@pytest.mark.parametrize(("n", "g"), [(2**20, 2**19 + 1)])
def test_lattice_energy_does_not_overflow(n, g):
    kernel = [n * n - 6 * a * (n - a) for a in range(n)]
    assert lattice_energy(n, g) == mpq(sum(kernel[a] * kernel[a * g % n] for a in range(n)), 144 * n**3)


def test_good_lattice_is_the_best_of_brute_force():
    for n in [*range(1, 100), *range(100, 1025, 11), 1024]:
        assert lattice(n, good_lattice(n)) == best_lattice(n)
    assert good_lattice(75025) == 28657


@pytest.mark.parametrize(("n", "g"), [(0, 1), (2**20 + 1, 1), (8.0, 3), (8, 2), (8, 3.0)])
def test_bad_lattices_are_refused(n, g):
    with pytest.raises(TorusError):
        lattice_energy(n, g)
