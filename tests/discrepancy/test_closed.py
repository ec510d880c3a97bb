"""The closed measures against their definitions and SciPy, and the exact sums that serve every kernel."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import qmc

import torusqmc
from torusqmc import TorusError, extreme_l2_discrepancy, l2_star_discrepancy
from torusqmc.discrepancy import inputs, pairs, sorting, words
from torusqmc.discrepancy.energy import exact_square
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.model.design import Design
from torusqmc.model.measures import MEASURES
from torusqmc.model.space import Space

pytestmark = pytest.mark.filterwarnings("ignore:.*transposed")

HALF = Fraction(1, 2)
# K(x, y), its mean over y and its mean over both, as the literature writes them.
KERNELS = {
    "CD": (
        lambda x, y: 1 + (abs(x - HALF) + abs(y - HALF) - abs(x - y)) / 2,
        lambda x: 1 + abs(x - HALF) / 2 - (x - HALF) ** 2 / 2,
        Fraction(13, 12),
    ),
    "MD": (
        lambda x, y: (
            Fraction(15, 8) - (abs(x - HALF) + abs(y - HALF) + 3 * abs(x - y)) / 4 + (x - y) ** 2 / 2
        ),
        lambda x: Fraction(5, 3) - abs(x - HALF) / 4 - (x - HALF) ** 2 / 4,
        Fraction(19, 12),
    ),
    "L2-star": (lambda x, y: 1 - max(x, y), lambda x: (1 - x * x) / 2, Fraction(1, 3)),
    "extreme-L2": (lambda x, y: min(x, y) - x * y, lambda x: x * (1 - x) / 2, Fraction(1, 12)),
}
every_measure = pytest.mark.parametrize("name", KERNELS)


def function(name):
    return getattr(torusqmc, f"{MEASURES[name].key}_discrepancy")


def definition(points, name):
    kernel, mean, total = KERNELS[name]
    points = [[Fraction(value) for value in point] for point in points]
    singles = sum(math.prod(map(mean, point)) for point in points)
    doubles = sum(math.prod(map(kernel, p, q)) for p in points for q in points)
    return total ** len(points[0]) - 2 * singles / len(points) + doubles / len(points) ** 2


def close(value, exact, digits):
    return abs(Fraction(value) / exact - 1) < Fraction(1, 10**digits)


coordinates = st.one_of(st.fractions(0, 1, max_denominator=4), st.fractions(0, 1), st.floats(0, 1))
point_sets = st.integers(1, 4).flatmap(
    lambda d: st.lists(st.lists(coordinates, min_size=d, max_size=d), min_size=1, max_size=7)
)


@every_measure
@settings(max_examples=50, deadline=None, derandomize=True, database=None)
@given(point_sets)
def test_every_way_follows_the_definition_with_ties_and_edges(name, points):
    expected = definition(points, name)
    assert close(function(name)(points, squared=True), expected, 12)
    with pytest.MonkeyPatch.context() as patch:
        for handful, few in ((24, 256), (0, 256), (0, 0)):
            patch.setattr(pairs, "HANDFUL", handful)
            patch.setattr(sorting, "FEW_POINTS", few)
            assert function(name)(points, squared=True, exact=True) == expected


def integral(points, *, anchored):
    """∫ (share of the points in a box − its volume)², by pieces in which the share is constant."""

    def mean_power(a, b, power):
        return (b ** (power + 1) - a ** (power + 1)) / (power + 1)

    def sides(axis):
        """Yield which points a piece's intervals hold, and its integrals of 1, the length and its square."""
        cells = list(pairwise(sorted({Fraction(0), Fraction(1), *axis})))
        if anchored:
            yield from (([x <= a for x in axis], [mean_power(a, b, p) for p in range(3)]) for a, b in cells)
            return
        for (a, b), (c, d) in combinations_with_replacement(cells, 2):
            corners = [(1, d - a), (-1, d - b), (-1, c - a), (1, c - b)]
            powers = [
                sum(s * max(t, 0) ** (p + 2) for s, t in corners) / ((p + 1) * (p + 2)) for p in range(3)
            ]
            yield [b <= x <= c for x in axis], powers

    total = 0
    for box in product(*map(sides, zip(*points, strict=True))):
        share = Fraction(sum(map(all, zip(*(held for held, _ in box), strict=True))), len(points))
        size, volume, square = (math.prod(powers[p] for _, powers in box) for p in range(3))
        total += share**2 * size - 2 * share * volume + square
    return total


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_the_star_and_extreme_discrepancies_are_integrals_over_boxes(dimension):
    rows = [[0, 2, 5], [3, 7, 5], [3, 1, 0], [7, 4, 2]]
    points = [[Fraction(value, 7) for value in row[:dimension]] for row in rows]
    assert l2_star_discrepancy(points, squared=True, exact=True) == integral(points, anchored=True)
    assert extreme_l2_discrepancy(points, squared=True, exact=True) == integral(points, anchored=False)


@pytest.mark.parametrize("dimension", [1, 2, 3, 7, 40])
@pytest.mark.parametrize("name", ["CD", "MD", "L2-star"])
def test_they_are_scipys(name, dimension):
    points = np.random.default_rng(dimension).random((200, dimension))
    points[0, 0], points[1, -1] = 1, 0
    ours = function(name)(points, squared=name != "L2-star")
    assert ours == pytest.approx(qmc.discrepancy(points, method=name), rel=1e-9, abs=0)


@pytest.mark.parametrize("name", ["CD", "MD", "L2-star"])
@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_one_is_not_zero(name, dimension):
    low, high = ([[edge] * dimension, [0.25] * dimension] for edge in (0, 1))
    if name != "MD" or dimension > 1:  # on a line, MD is the same for both
        assert function(name)(low) != pytest.approx(function(name)(high))
    assert close(function(name)(high, squared=True), definition(high, name), 13)


@every_measure
@pytest.mark.parametrize("dimension", [1, 2])
def test_sorting_is_exact_across_blocks(name, dimension, monkeypatch):
    monkeypatch.setattr(inputs, "BLOCK", 8)
    points = np.random.default_rng(0).random((33, dimension))
    points[::5], points[1::5, -1] = 1, points[1, -1]
    expected = definition(points, name)
    for few in (0, 256):
        monkeypatch.setattr(sorting, "FEW_POINTS", few)
        assert function(name)(points, squared=True) == float(expected)


@every_measure
@pytest.mark.parametrize("generators", [(1, 387, 605), (1, 43, 252, 1254, 1221)])
def test_good_sets_keep_their_digits(name, generators):
    lattice, space = Lattice(1597, generators), Space.of_measure(MEASURES[name], len(generators))
    numerators = 2 * (np.outer(np.arange(1597), generators) % 1597) + 1
    expected = pairs.exact_squared_error(numerators, 2 * 1597, space)
    assert close(function(name)(lattice.points() + 0.5 / 1597, squared=True), expected, 11)


@pytest.mark.parametrize(
    ("name", "dimension"), [("CD", 3000), ("MD", 2000), ("L2-star", 1200), ("extreme-L2", 500)]
)
def test_many_dimensions_neither_overflow_nor_vanish(name, dimension):
    points = np.random.default_rng(0).integers(0, 8, (3, dimension)) / 8
    assert close(Fraction(function(name)(points)) ** 2, definition(points, name), 11)
    with pytest.raises(TorusError, match="outside the range of a float"):
        function(name)(np.tile(points, 5))


def test_a_coordinate_beside_a_face_keeps_its_digits_where_it_is_a_factor():
    points = np.full((2, 200), 0.5)
    points[:, 0], points[:, 40] = [1e-30, 2e-30], 1 - 2**-53
    assert close(extreme_l2_discrepancy(points, squared=True), definition(points, "extreme-L2"), 12)


@every_measure
def test_the_limits_are_those_of_the_periodic_measures(name):
    for points, options, cause in [
        ([[0, 0]], {"exact": True}, "needs squared=True"),
        ([[0, 1.5]], {}, r"not a number in \[0, 1\]"),
        (np.broadcast_to(0.5, (inputs.MAX_POINTS + 1, 2)), {}, "past the limit of 2,097,152"),
        (np.broadcast_to(0.5, (200_000, 3)), {}, "which allows 182,574"),
        (np.broadcast_to(0.5, (6000, 3)), {"squared": True, "exact": True}, "which allows 5,773"),
    ]:
        with pytest.raises(TorusError, match=cause):
            function(name)(points, **options)


def test_a_result_that_must_vanish_is_refused_before_the_work():
    with pytest.raises(TorusError, match="under 1e-7"):
        extreme_l2_discrepancy(np.broadcast_to(0.5, (2500, 2500)))


def test_a_pass_for_several_spaces_gives_each_its_own_value():
    points = np.random.default_rng(0).random((100, 18))
    spaces = [Space.of_measure(measure, 18) for measure in MEASURES.values()]
    for space, square in zip(spaces, pairs.squared_errors(points, spaces), strict=True):
        assert close(square, pairs.squared_errors(points, [space])[0], 13)


SPACES = [*(Space.of_measure(each, 1) for each in MEASURES.values()), Space.of(1, 1), Space.of(100, 1)]


@pytest.mark.parametrize("space", SPACES, ids=Space.objective)
@pytest.mark.parametrize(("n", "dimension"), [(40, 1), (41, 2), (40, 3), (41, 9)])
def test_no_word_overflows_at_any_denominator(space, n, dimension, monkeypatch):
    """The largest sums come from points at the corners. The plain sum has only Python's integers."""
    monkeypatch.setattr(words, "PAIRS_AT_ONCE", 600)
    space, rng = replace(space, weights=space.weights * dimension), np.random.default_rng(n)
    for bits in (1, 7, 10, 12, 13, 14, 15, 20, 25, 26, 29, 30, 31, 32, 57, 58, 62, 63, 64):
        one = 2**bits - bits % 3 % 2
        numerators = np.array([0, one, one, 1, one // 2], object)[rng.integers(0, 5, (n, dimension))]
        expected = words.plain_squared_error(numerators, one, space)
        assert pairs.exact_squared_error(numerators, one, space) == expected


@every_measure
@pytest.mark.parametrize("dimension", [2, 4])
def test_a_design_keeps_its_ones_and_one_long_axis_is_exact(name, dimension):
    one = 2**1100
    axes = (np.random.default_rng(0).integers(0, 5, (dimension, 26)).astype(object) * (one // 4)).tolist()
    axes[0][:2] = 1, one
    points = [[Fraction(value, one) for value in row] for row in zip(*axes, strict=True)]
    space = Space.of_measure(MEASURES[name], dimension)
    assert exact_square(Design(one, *axes), space) == definition(points, name)


def test_a_design_on_levels_may_have_a_periodic_kernel():
    axes, space = ([1, 3, 5, 7], [3, 7, 1, 5]), replace(Space.of(6), levels=(4, 4))
    assert exact_square(Design(8, *axes), space) == torusqmc.wce(
        np.array(axes).T / 8, 6, squared=True, exact=True
    )
    with pytest.raises(TorusError, match="outside"):
        exact_square(Design(6, *axes), Space.of_measure(MEASURES["CD"], 2))
