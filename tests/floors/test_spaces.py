"""Lemmas 18 and 19 of docs/theory/lemmas.md, against the definitions."""

import json
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, product
from math import comb, prod

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from result_rows import FROZEN
from scipy.fft import dctn
from scipy.interpolate import BSpline
from space_reference import BERNOULLI, kernels, points_of, sets, square_by_definition

from torusqmc.discrepancy.energy import exact_square
from torusqmc.floors.floor import Floor
from torusqmc.floors.spectrum import least_spectrum
from torusqmc.floors.spline import fold, piece_controls
from torusqmc.heuristics.driver import find_set
from torusqmc.methods.best_known.floor import rough_floor, smooth_floor
from torusqmc.model.case import Case
from torusqmc.model.space import Space, parse_space
from torusqmc.model.witness import Witness

SEEDED = settings(max_examples=30, deadline=None, derandomize=True)
SPACES = [
    parse_space(6, 3),
    parse_space(500, 3),
    parse_space("1,1/4,1/9"),
    parse_space("12,1"),
    parse_space(100, 2, 2),
    parse_space("5000,30", 2, 2),
]


@cache
def floor_of(n, space):
    return (smooth_floor if space.smoothness == 2 else rough_floor)(Case(n, space))


def spline_at(floor, point):
    """Evaluate p with SciPy's B-splines."""
    n, r, value = floor.n, floor.smoothness, floor.coefficients.astype(float) / floor.denominator
    bump = BSpline.basis_element(np.arange(-r - 1, r + 2), extrapolate=False)
    reaching = np.arange(-r - 1, 2 * n + r + 2)
    for t in point:
        value = np.tensordot(
            np.nan_to_num(bump(2 * n * float(t) - reaching)), value[[fold(a, n) for a in reaching]], 1
        )
    return value


@SEEDED
@given(st.integers(1, 7).flatmap(lambda n: sets(n, 1)))
def test_lemma_18(witness):
    n, points = witness.n, points_of(witness)
    gaps = [b - a for (a,), (b,) in pairwise([*points, [1]])]
    smooth = n * n * square_by_definition(points, Space.of(1, 1, 2))
    assert smooth >= Fraction(1, 720 * n * n) + sum((h - Fraction(1, n)) ** 2 for h in gaps) / (180 * n)
    assert n * n * square_by_definition(points, Space.of(1, 1, 1)) >= Fraction(1, 12)
    assert square_by_definition([[Fraction(i, n)] for i in range(n)], Space.of(1, 1, 2)) == Fraction(
        1, 720 * n**4
    )


@pytest.mark.parametrize("space", SPACES, ids=lambda space: space.weights_label + space.label)
@settings(SEEDED, max_examples=8)
@given(data=st.data())
def test_lemma_19_on_any_set(space, data):
    floor, points = floor_of(4, space), points_of(data.draw(sets(4, space.dimension)))
    kernel_sum = slack_sum = 0
    for (i, a), (j, b) in product(enumerate(points), repeat=2):
        k = kernels(a, b, space.smoothness)
        kernel = sum(
            term * prod(some) for size, term in enumerate(floor.terms, 1) for some in combinations(k, size)
        )
        slack = float(kernel) - spline_at(floor, [(s - t) % 1 for s, t in zip(a, b, strict=True)])
        assert slack >= -1e-15
        kernel_sum, slack_sum = kernel_sum + kernel, slack_sum + slack * (i != j)
    assert float(kernel_sum - floor.kernel_bound) >= slack_sum - 1e-14
    assert square_by_definition(points, space) >= floor.least_square(space)


@pytest.mark.parametrize("space", SPACES, ids=lambda space: space.weights_label + space.label)
@pytest.mark.parametrize("n", [1, 2, 5])
def test_lemma_19_lies_under_the_best_set_and_near_it(space, n):
    best = exact_square(find_set(n, space, effort=0.05), space)
    least = floor_of(n, space).least_square(space)
    assert least <= best
    assert least >= 0.8 * best or max(space.weights) >= 500


@pytest.mark.parametrize("smoothness", [1, 2])
def test_the_controls_are_the_bernstein_coefficients_of_the_kernel_and_the_spline(smoothness):
    n, low, high, share = 5, mpq(1, 7), mpq(2, 3), mpq(2, 5)
    floor = Floor((mpq(1),), smoothness, (), np.array([3, -1, 4, 1, -5, 9], object), 1)
    for interval in range(n):
        piece = piece_controls(n, interval, low, high, smoothness)
        degree, t = len(piece) - 1, (interval + low + share * (high - low)) / (2 * n)
        basis = [comb(degree, j) * share**j * (1 - share) ** (degree - j) for j in range(degree + 1)]
        assert np.dot(basis, [control.kernel for control in piece]) == BERNOULLI[smoothness](t)
        spline = [np.dot(control.weights, floor.coefficients[list(control.indices)]) for control in piece]
        assert float(np.dot(basis, spline)) == pytest.approx(spline_at(floor, [t]))


def test_the_spectrum_of_a_cube_is_bounded_closely_from_below():
    coefficients = np.random.default_rng(3).integers(-(10**6), 10**6, (6, 6, 6))
    least = dctn(coefficients.astype(float), 1).ravel()[1:].min()
    assert least - 2 <= least_spectrum(coefficients.astype(object)) <= least + 1e-4


def test_a_floor_is_read_back_as_it_was_written(tmp_path):
    floor = floor_of(4, SPACES[0])
    floor.write(tmp_path / "floor.json")
    again = Floor.read(tmp_path / "floor.json", 4)
    assert np.array_equal(again.coefficients, floor.coefficients) and again.kernel_bound == floor.kernel_bound


def test_any_points_become_a_witness_with_the_same_error():
    points, space = [[5, 1, 9], [5, 7, 2], [0, 7, 11], [5, 1, 9]], parse_space("2,3,5", 3, 3)
    witness = Witness.at(points, 12)
    assert witness.in_cell() and Witness.from_document(witness.to_document()).ranks == witness.ranks
    assert exact_square(witness, space) == square_by_definition(
        np.array(points, object) * Fraction(1, 12), space
    )


@pytest.mark.parametrize("run", ["plane", "cube", "fibonacci"])
def test_a_frozen_floor_of_either_format_is_written_back_byte_for_byte(run):
    paths = list((FROZEN / run).rglob("floor.json"))
    assert len(paths) > 1
    for path in paths:
        assert Floor.read(path, json.loads(path.read_bytes())["n"]).text() == path.read_text()
