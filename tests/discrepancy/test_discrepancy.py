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
from torusqmc.discrepancy import inputs, pairs
from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.measures import check_range
from torusqmc.discrepancy.products import interactions
from torusqmc.discrepancy.spectrum import interactions_are_under
from torusqmc.model.space import Space


def kernel(t, smoothness=1):
    """The Bernoulli polynomials B₂, B₄ and B₆, over ±(2r)!."""
    t = abs(t)
    if smoothness == 1:
        return (t * t - t + Fraction(1, 6)) / 2
    if smoothness == 2:
        return -(t**4 - 2 * t**3 + t * t - Fraction(1, 30)) / 24
    return (t**6 - 3 * t**5 + 5 * t**4 / 2 - t * t / 2 + Fraction(1, 42)) / 720


def definition(points, gamma, smoothness=1):
    points = [[Fraction(value) for value in point] for point in points]
    weights = gamma if isinstance(gamma, list) else [gamma] * len(points[0])
    products = (
        math.prod(1 + weight * kernel(a - b, smoothness) for weight, a, b in zip(weights, p, q, strict=True))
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
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pairs, "HANDFUL", 0)
        assert wce(points, gamma=gamma, squared=True, exact=True) == expected
    assert close(wce(points, gamma=gamma, squared=True), expected, 12)


@pytest.mark.filterwarnings("ignore:.*transposed")
@pytest.mark.parametrize("smoothness", [1, 2, 3])
@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(point_sets)
def test_every_smoothness_follows_the_definition_with_a_weight_for_each_axis(smoothness, points):
    weights = [Fraction(10**5), Fraction(2, 7), Fraction(1), Fraction(3)][: len(points[0])]
    expected = definition(points, weights, smoothness)
    assert wce(points, weights, smoothness=smoothness, squared=True, exact=True) == expected
    assert close(wce(points, weights, smoothness=smoothness, squared=True), expected, 10)


@pytest.mark.parametrize("smoothness", [1, 2, 3])
@pytest.mark.parametrize(("n", "dimension"), [(31, 2), (32, 2), (33, 2), (33, 1)])
def test_sorting_is_exact_around_a_power_of_two_and_across_blocks(n, dimension, smoothness, monkeypatch):
    monkeypatch.setattr(inputs, "BLOCK", 8)
    points = np.random.default_rng(n).random((n, dimension))
    points[::5], points[1::5, -1] = 1 - 2**-53, points[1, -1]  # full limbs, and ties
    expected = definition(points, 1, smoothness)
    assert wce(points, smoothness=smoothness, squared=True, exact=True) == expected
    assert wce(points, smoothness=smoothness, squared=True) == float(expected)


@pytest.mark.parametrize("smoothness", [2, 3])
def test_the_smooth_plane_is_exact_past_the_reach_of_all_pairs(smoothness):
    lattice, weights = Lattice(2**14, (1, 6915)), (Fraction(100), Fraction(1, 3))
    expected = lattice.exact_squared_error(Space(weights, smoothness))
    assert wce(lattice.points(), weights, smoothness=smoothness, squared=True) == float(expected)


@pytest.mark.parametrize("smoothness", [2, 3])
def test_small_coordinates_keep_all_their_bits_in_a_smooth_space(smoothness):
    points = np.arange(10_007) / 10_007
    expected = wce(points, smoothness=smoothness, squared=True, exact=True)
    assert wce(points, smoothness=smoothness, squared=True) == float(expected)


@pytest.fixture
def no_long_work(monkeypatch):
    for name in ("pairs._tile_sums", "pairs.plane_means", "pairs.sorted_squared_errors", "exact_integers"):
        monkeypatch.setattr(f"torusqmc.discrepancy.{name}", lambda *_: pytest.fail("the long work began"))


@pytest.mark.parametrize(
    ("dimension", "smoothness", "gamma"), [(3, 2, 1), (3, 2, 10**4), (3, 3, 1), (5, 2, 1)]
)
def test_a_set_too_good_for_floats_is_refused_before_its_pairs(dimension, smoothness, gamma, no_long_work):
    points = qmc.Sobol(dimension, rng=0).random(65_536)
    with pytest.raises(TorusError, match="may not keep 10 digits"):
        pairs.squared_errors(points, [Space.of(6, dimension), Space.of(gamma, dimension, smoothness)])


def test_sizes_and_ranges_are_refused_before_the_work(no_long_work):
    with pytest.raises(TorusError, match="which allows 5,773"):
        wce(np.broadcast_to(0.5, (6000, 3)), squared=True, exact=True)
    with pytest.raises(TorusError, match="2,048 bits allows 419,430 points"):
        pairs.exact_squared_error(np.zeros((500_000, 2), int), 2**2047, Space.of(1, 2, 3))
    for gamma, dimension in [(1e300, 3), (100, 2500)]:
        with pytest.raises(TorusError, match=r"over 1e\d+, is outside the range"):
            wce(np.broadcast_to(0.5, (2500, dimension)), gamma)
    with pytest.raises(TorusError, match=r"under 1e-376, is outside the range"):
        periodic_l2_discrepancy(np.broadcast_to(0.5, (2500, 2500)))


def test_no_result_that_a_float_holds_is_refused_for_its_range():
    for gamma, dimension, smoothness in [(10**154, 2, 1), (10**105, 3, 3), (12, 1020, 1)]:
        space = Space.of(gamma, dimension, smoothness)
        assert Lattice(1, (1,) * dimension).exact_squared_error(space) < 1e308
        check_range(1, space, Fraction(1), root=False)
    assert Lattice(1, (1,) * 1020).exact_squared_error(Space.of(6, 1020)) / 3**1020 > 3e-308
    check_range(1, Space.of(6, 1020), Fraction(1, 3), root=False)


@pytest.mark.parametrize("weights", [(1, 1, 1), (10**4, 10**3, 1), (500, 500, 500, 500)])
@pytest.mark.parametrize("smoothness", [2, 3])
def test_the_look_at_frequencies_errs_only_towards_doing_the_work(weights, smoothness):
    points = np.random.default_rng(0).random((1000, len(weights))) ** 3
    space = Space(tuple(map(Fraction, weights)), smoothness)
    mean = interactions((abs(axis[:, None] - axis) for axis in points.T), space).mean()
    assert not interactions_are_under(points, space, mean)
    assert interactions_are_under(points, space, 2 * mean)


def test_past_the_limit_of_integers_only_a_set_that_floats_serve_is_measured(monkeypatch):
    good, rough = Lattice(1597, (1, 43, 252)).points(), np.random.default_rng(0).random((40, 3))
    monkeypatch.setattr(pairs, "MAX_EXACT_WORK", 100)
    assert close(wce(rough, 10**4, smoothness=3, squared=True), definition(rough, 10**4, 3), 10)
    monkeypatch.setattr(pairs, "interactions_are_under", lambda *_: False)  # so it shows only afterwards
    with pytest.raises(TorusError, match="may not keep 10 digits"):
        wce(good, smoothness=3)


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
    exact = 9 * fibonacci_square(26)
    assert lattice.exact_squared_error(Space.of(6)) == exact
    assert 0 <= lattice.squared_errors([Space.of(6)])[0] - exact <= exact / 2**56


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
    with pytest.raises(TorusError, match="common denominator"):
        wce([[Fraction(1, 3**2000)]], squared=True, exact=True)
    with pytest.raises(TorusError, match="--columns"):
        Lattice(2**20, (1,) * 3600).squared_errors([Space.of(1, 3600)])
    with pytest.raises(TorusError, match="past the limit of 16,777,216"):
        Lattice(2**40, (1, 3)).squared_errors([Space.of(1)])
