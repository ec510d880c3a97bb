"""The search in the plane at any γ, against the definitions and published records."""

from math import log, sqrt

import numpy as np
import pytest
from gmpy2 import mpq
from heuristics.references import DIAPHONY, assert_no_coordinate_can_gain, scattered

from torusqmc.cells.bound import evaluate
from torusqmc.cells.select import best_set
from torusqmc.discrepancy.energy import exact_energy
from torusqmc.errors import TorusError
from torusqmc.heuristics.classes import good_classes, polish_classes
from torusqmc.heuristics.lattices.plane import good_lattice, lattice_energy
from torusqmc.model.grid import best_lattice, grid_energy, squared_error
from torusqmc.model.symmetry import lattice_generator, least_member
from torusqmc.model.witness import Witness
from torusqmc.propose.search import search_set

GAMMAS = [mpq(1, 10**59), mpq(1, 10**13), mpq(1), mpq(12), mpq(24), DIAPHONY, mpq(1000), mpq(10**59)]


def wce(witness, gamma):
    return sqrt(squared_error(len(witness.x), gamma, exact_energy(witness, gamma)))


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


@pytest.mark.parametrize("gamma", [DIAPHONY, mpq(200)], ids=float)
@pytest.mark.parametrize("n", [11, 23, 24])
def test_a_search_ends_at_a_local_minimum_on_kinks(n, gamma):
    witness = search_set(n, gamma, effort=0.1)
    assert_no_coordinate_can_gain(np.array([witness.x, witness.y]) / witness.denominator, float(1 / gamma))
