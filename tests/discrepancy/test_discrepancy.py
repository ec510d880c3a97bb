"""The measures against their definition, closed forms and SciPy."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import qmc

from torusqmc import TorusError, periodic_l2_discrepancy, wce, wrap_around_discrepancy
from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.model.space import Space


def kernel(t):
    return (t * t - abs(t) + Fraction(1, 6)) / 2


def definition(points, gamma):
    points = [[Fraction(value) for value in point] for point in points]
    products = (
        math.prod(1 + gamma * kernel(a - b) for a, b in zip(p, q, strict=True))
        for p in points
        for q in points
    )
    return sum(products) / len(points) ** 2 - 1


def lattice_definition(lattice, gamma):
    n = lattice.n
    factors = [1 + gamma * kernel(Fraction(a, n)) for a in range(n)]
    return sum(math.prod(factors[i * g % n] for g in lattice.generators) for i in range(n)) / n - 1


def fibonacci(index):
    a, b = 0, 1
    for _ in range(index):
        a, b = b, a + b
    return a


def fibonacci_square(index):
    n = fibonacci(index)
    scaled = Fraction(index * fibonacci(2 * index), 75 * n * n) + Fraction(83, 900)
    return (scaled - Fraction((-1) ** index, 30 * n * n)) / n**2


def close(value, exact, digits):
    return abs(Fraction(value) / exact - 1) < Fraction(1, 10**digits)


coordinates = st.one_of(st.fractions(0, 1, max_denominator=4), st.fractions(0, 1), st.floats(0, 1))
point_sets = st.integers(1, 4).flatmap(
    lambda d: st.lists(st.lists(coordinates, min_size=d, max_size=d), min_size=1, max_size=9)
)


@pytest.mark.filterwarnings("ignore:.*transposed")
@settings(max_examples=120, deadline=None, derandomize=True, database=None)
@given(point_sets, st.sampled_from([Fraction(1, 10**30), Fraction(1), Fraction(7, 3), Fraction(10**9)]))
def test_both_modes_follow_the_definition_with_ties_and_edges(points, gamma):
    expected = definition(points, gamma)
    assert wce(points, gamma=gamma, squared=True, exact=True) == expected
    assert close(wce(points, gamma=gamma, squared=True), expected, 12)


@pytest.mark.parametrize("n", [31, 32, 33])
def test_sorting_is_exact_around_a_power_of_two(n):
    points = np.random.default_rng(n).random((n, 2))
    assert wce(points, squared=True, exact=True) == definition(points, 1)


@pytest.mark.parametrize("index", [7, 17, 26])  # 13, 1,597 and 121,393 points
def test_fibonacci_lattices_keep_their_digits(index):
    points = Lattice(fibonacci(index), (1, fibonacci(index - 1))).points()
    assert close(periodic_l2_discrepancy(points, squared=True), fibonacci_square(index), 13)


def test_exact_mode_gives_the_closed_forms():
    points = [(Fraction(i, 1597), Fraction(987 * i % 1597, 1597)) for i in range(1597)]
    assert periodic_l2_discrepancy(points, squared=True, exact=True) == fibonacci_square(17)
    hammersley = [(i / 64, int(f"{i:06b}"[::-1], 2) / 64) for i in range(64)]
    expected = (Fraction(6, 16) + Fraction(1, 9) + Fraction(1, 9 * 4**7)) / 64**2
    assert periodic_l2_discrepancy(hammersley, squared=True, exact=True) == expected


@pytest.mark.parametrize("dimension", [1, 2, 3, 7])
def test_squared_wrap_around_discrepancy_is_scipys(dimension):
    points = np.random.default_rng(dimension).random((200, dimension))
    square = wrap_around_discrepancy(points, squared=True)
    assert square == pytest.approx(qmc.discrepancy(points, method="WD"), rel=1e-9)
    assert wrap_around_discrepancy(points) == pytest.approx(math.sqrt(square), rel=1e-15)


@pytest.mark.parametrize("gamma", [1e-300, 1e-9, 1, 4 * math.pi**2, 1e50])
@pytest.mark.parametrize("generators", [(1,), (1, 987), (1, 387, 605), (1, 43, 252, 1254, 1221)])
def test_lattices_keep_ten_digits_at_any_gamma_and_dimension(generators, gamma):
    lattice, weight = Lattice(1597, generators), Fraction(str(gamma))
    expected = lattice_definition(lattice, weight)
    assert close(Fraction(wce(lattice.points(), gamma=gamma)) ** 2, expected, 11)
    assert close(lattice.squared_errors([Space.of(weight, len(lattice.generators))])[0], expected, 11)


def test_large_lattice_parameters_turn_to_integers_where_floats_cancel():
    lattice = Lattice(fibonacci(26), (1, fibonacci(25)))
    assert lattice.squared_errors([Space.of(6)]) == [9 * fibonacci_square(26)]


def test_lattice_generators_may_share_a_factor_with_n_or_exceed_it():
    lattice = Lattice(12, (0, 4, 10**30 + 5))
    assert close(
        lattice.squared_errors([Space.of(1, len(lattice.generators))])[0], definition(lattice.points(), 1), 12
    )


@pytest.mark.filterwarnings("ignore:.*transposed")
def test_a_thousand_dimensions_neither_overflow_nor_vanish():
    points = np.random.default_rng(0).integers(0, 8, (3, 1000)) / 8
    expected = definition(points, 6) / 3**1000
    assert close(Fraction(periodic_l2_discrepancy(points)) ** 2, expected, 11)


def test_any_way_to_write_the_numbers_gives_one_value():
    expected = wce([[0, 0.25], [0.5, 0.75]], gamma=0.1, squared=True, exact=True)
    for points in (
        [[1, "1/4"], [Decimal("0.5"), Fraction(3, 4)]],
        np.array([[1, 0.25], [0.5, 0.75]], dtype=np.float32),
        [["0", "0.25"], ["1 / 2", "7.5e-1"]],
    ):
        for gamma in ("1/10", np.float64(0.1), Fraction(1, 10)):
            assert wce(points, gamma=gamma, squared=True, exact=True) == expected
            assert wce(points, gamma=gamma, squared=True) == float(expected)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([], "shape"),
        (0.1, "shape"),
        (np.zeros((3, 0)), "shape"),
        (np.zeros((2, 2, 2)), "shape"),
        ([[0.1, 0.2], [0.3]], "same number|shape"),
        ([[0.1, 0.2], [0.3, math.nan]], r"points\[1, 1\] is '?nan"),
        ([[0.1, math.inf]], "inf"),
        ([[0.1, -1e-20]], r"not a number in \[0, 1\]"),
        ([[1, 2]], r"points\[0, 1\] is 2"),
        ([[0.1, None]], "None"),
        ([["1/0", "0"]], "1/0"),
        ([["1e-999999999", "0"]], "1e-9"),
        ([[0.1j, 0.2]], "real"),
        (np.ma.masked_equal([[0.1, 0.2]], 0.2), "masked"),
    ],
)
def test_bad_points_are_refused(points, cause, exact):
    with pytest.raises(TorusError, match=cause):
        wce(points, squared=True, exact=exact)


@pytest.mark.parametrize("gamma", [0, -1, math.nan, math.inf, "x", "1/0", None, True, "1e999999999"])
def test_bad_gamma_is_refused(gamma):
    with pytest.raises(TorusError, match="gamma must be"):
        wce([[0, 0]], gamma=gamma)


def test_gamma_by_position_and_a_flat_array_as_one_dimension():
    assert wce([[0, 0], ["1/2", "1/2"]], 6, squared=True, exact=True) == Fraction(13, 32)
    for flat in (
        [0, 0.25, 0.5, 0.75],
        np.arange(4) / 4,
        pd.Series([0, 0.25, 0.5, 0.75]),
        ["0", "1/4", 0.5, 0.75],
    ):
        assert wce(flat, squared=True, exact=True) == Fraction(1, 12 * 16)
        assert wce(flat, squared=True) == 1 / 192


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("measure", [wce, periodic_l2_discrepancy, wrap_around_discrepancy])
@pytest.mark.parametrize("exact", [False, True])
def test_a_transposed_array_warns_the_caller(measure, exact):
    points = Lattice(16, (1, 3, 5, 7)).points()
    for fine in (points, points[:1, :2], points[:4]):
        measure(fine, squared=True, exact=exact)
    with pytest.warns(UserWarning, match=r"shape \(4, 16\).*points\.T") as caught:
        measure(points.T, squared=True, exact=exact)
    assert caught[0].filename == __file__


def test_limits_are_refused_by_name():
    with pytest.raises(TorusError, match="needs squared=True"):
        wce([[0, 0]], exact=True)
    with pytest.raises(TorusError, match="outside the range of a float"):
        wce([[0, 0]], gamma=1e300, squared=True)
    with pytest.raises(TorusError, match="past the limit of 2,097,152"):
        wce(np.broadcast_to(0.5, (MAX_POINTS + 1, 2)))
    with pytest.raises(TorusError, match="which allows 182,574"):
        wce(np.broadcast_to(0.5, (200_000, 3)))
    with pytest.raises(TorusError, match="which allows 5,773"):
        wce(np.broadcast_to(0.5, (6000, 3)), squared=True, exact=True)
    with pytest.raises(TorusError, match="common denominator"):
        wce([[Fraction(1, 3**2000)]], squared=True, exact=True)
    with pytest.raises(TorusError, match="--columns"):
        Lattice(2**20, (1,) * 3600).squared_errors([Space.of(1, 3600)])
    with pytest.raises(TorusError, match="past the limit of 16,777,216"):
        Lattice(2**40, (1, 3)).squared_errors([Space.of(1)])
