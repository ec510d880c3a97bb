"""The plane's polish and the naming of its result, against the definitions."""

from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from heuristics.references import assert_no_coordinate_can_gain, plain_energy, scattered

from torusqmc.discrepancy.energy import exact_energy
from torusqmc.heuristics.polish.projected import FINE, Placed, polish
from torusqmc.heuristics.polish.projected_compiled import energy_and_gradient
from torusqmc.heuristics.polish.projected_rounding import least_placing
from torusqmc.model.symmetry import least_member
from torusqmc.model.witness import Witness


@pytest.mark.parametrize("n", [1, 2, 9, 30])
def test_the_compiled_energy_and_gradient_match_the_definition(n):
    placed, mu, (gradient, spare) = scattered(n), 0.03, np.empty((2, 2, n))
    points = placed.coordinates()
    assert energy_and_gradient(*placed, mu, gradient, spare) == pytest.approx(plain_energy(points, mu))
    for nudge, half in zip(1e-7 * np.eye(2 * n).reshape(-1, 2, n), gradient.flat, strict=True):
        rise = plain_energy(points + nudge, mu) - plain_energy(points - nudge, mu)
        assert rise / 2e-7 == pytest.approx(2 * half, abs=1e-6)


@pytest.mark.parametrize("mu", [1 / 6, 1 / 12, 1 / 20])
@pytest.mark.parametrize("n", [3, 11, 24])
def test_a_polish_ends_at_a_local_minimum_in_whatever_cell(n, mu):
    energy, placed, _ = polish(scattered(n), mu, FINE)
    assert energy == pytest.approx(plain_energy(placed.coordinates(), mu), abs=1e-12)
    assert_no_coordinate_can_gain(placed.coordinates(), mu)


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
