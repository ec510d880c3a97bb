"""`integrate`, as someone uses it who comes from `scipy.integrate.cubature`."""

import numpy as np
import pytest
from scipy.special import i0
from scipy.stats import qmc

from torusqmc import TorusError, integrate, optimal_points
from torusqmc.integration import rules, sampler

pytestmark = pytest.mark.filterwarnings("error")
E1 = np.e - 1


def growth(x):
    return np.exp(x.sum(axis=1))


def covers(result, exact):
    return bool(np.all(abs(result.estimate - exact) <= result.error))


def recording(f, calls):
    return lambda x: calls.append(x.copy()) or f(x)


@pytest.mark.parametrize(
    ("f", "a", "b", "exact"),
    [
        (growth, [0, 0, 0], [1, 1, 1], E1**3),
        (growth, [1, 0], [0, 2], -E1 * (np.e**2 - 1)),
        (growth, [1, 1], 0, E1**2),
        (growth, -1, 1, np.e - 1 / np.e),
        (lambda x: list(growth(x)), (0,), np.array([1]), E1),
        (lambda x: np.exp(np.add(x, 1, out=x)).prod(axis=1), [0, 0], [1, 1], (np.e * E1) ** 2),
        (lambda x: np.exp(1j * x.sum(axis=1)), [0, 0], [1, 1], ((np.exp(1j) - 1) / 1j) ** 2),
        (lambda x: x[:, :, None] * x[:, None, :], [0, 0], [1, 1], np.array([[4, 3], [3, 4]]) / 12),
        (lambda x: growth(x).astype(np.float32), 0, 1, E1),
        (lambda x: np.exp(x.mean(axis=1)), np.zeros(50), 1, (50 * np.expm1(1 / 50)) ** 50),
        (lambda x: np.full(len(x), 1e300), np.zeros(100), 1e-4, 1e-100),
    ],
)
def test_it_converges_to_the_integral(f, a, b, exact):
    result = integrate(f, a, b, rtol=1e-5, rng=1)
    assert np.shape(result.estimate) == np.shape(result.error) == np.shape(exact)
    assert result.status == "converged" and np.all(result.error <= 1e-5 * abs(result.estimate))
    assert np.all(abs(result.estimate - exact) <= result.error + 1e-14 * abs(exact))


def test_further_arguments_and_seeds():
    def run(rng):
        return integrate(lambda x, p, q: q * x[:, 0] ** p, 0, 1, args=(2, 3), n=99, rng=rng).estimate

    assert run(1) == run(np.random.default_rng(1)) != run(2)
    assert isinstance(run(None), float) and run(np.random.RandomState(1)) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("gamma", [None, [1, 90, 30, 7, 50]])
def test_a_grown_rule_is_one_lattice_and_wastes_no_evaluation(gamma, monkeypatch):
    monkeypatch.setattr(rules, "_FIRST_SEARCHED", 256)
    calls = []
    result = integrate(
        recording(growth, calls), [0] * 5, 1, gamma=gamma, rtol=0, max_n=3000, periodic=True, rng=1
    )
    assert (result.status, result.n, result.evaluations) == ("not_converged", 2048, sum(map(len, calls)))
    assert result.estimate == pytest.approx(growth(np.concatenate(calls)).mean(), rel=1e-14)
    first = np.concatenate([x.reshape(8, -1, 5)[0] for x in calls])
    ranks = np.rint((first - first[0]) * 2048).astype(int) % 2048
    ranks = ranks[ranks[:, 0].argsort()]
    assert np.array_equal(ranks, np.outer(np.arange(2048), ranks[1]) % 2048)


@pytest.mark.parametrize("options", [{"n": 1000}, {"rtol": 0, "max_n": 512}, {"n": 24, "smoothness": 1}])
def test_blocks_are_bounded_by_the_size_of_the_values_and_change_nothing(options, monkeypatch):
    def wide(x):
        return np.outer(growth(x), np.arange(1, 21))

    whole, calls = integrate(wide, [0, 0], 1, rng=1, **options), []
    monkeypatch.setattr(sampler, "BLOCK", 1200)
    parts = integrate(recording(wide, calls), [0, 0], 1, rng=1, **options)
    assert max(map(len, calls)) <= 60 and parts.evaluations == whole.evaluations == 8 * whole.n
    assert parts.estimate == pytest.approx(whole.estimate, rel=1e-14)


@pytest.mark.parametrize(
    ("n", "space"), [(24, {"gamma": 6, "smoothness": 1}), (21, {"gamma": 100, "smoothness": 2})]
)
def test_a_set_that_ships_is_used(n, space, monkeypatch):
    monkeypatch.setattr(rules, "searched_lattice", lambda *_, **__: pytest.fail("a search was started"))
    calls, given = [], space if n == 24 else {}
    result = integrate(recording(growth, calls), [0, 0], 1, n=n, copies=1, periodic=True, rng=1, **given)
    assert np.allclose((calls[0] - calls[0][0] - optimal_points(n, **space).points + 0.5) % 1, 0.5)
    assert (result.error, result.status) == (np.inf, "not_converged")
    assert integrate(growth, np.zeros(100), 1e-2, rng=1).status == "converged"


def test_periodic_and_weights_each_pay_where_they_fit():
    def bump(x):
        return np.exp(np.cos(2 * np.pi * x).sum(axis=1))

    result = integrate(bump, [0, 0], 1, n=377, periodic=True, rng=1)
    assert covers(result, i0(1) ** 2) and result.error < 1e-13

    def last_two(x):
        return growth(x[:, -2:]) * (1 + 1e-6 * x[:, 0])

    for options in ({"n": 1000}, {"max_n": 1024, "rtol": 0}):
        plain, weighted = (
            integrate(last_two, np.zeros(20), 1, gamma=gamma, rng=1, **options).error
            for gamma in (None, [0.001] * 18 + [100, 100])
        )
        assert weighted < plain


def test_it_beats_sobol_points_on_a_function_that_is_not_periodic():
    random = np.random.default_rng(0)
    ours = [integrate(growth, [0, 0, 0], 1, n=4096, copies=1, rng=random).estimate for _ in range(16)]
    theirs = [growth(qmc.Sobol(3, rng=random).random(4096)).mean() for _ in range(16)]
    assert np.linalg.norm(np.subtract(theirs, E1**3)) > 4 * np.linalg.norm(np.subtract(ours, E1**3))


@pytest.mark.parametrize(
    "options", [{"n": 256}, {"rtol": 1e-3, "max_n": 1024}, {"rtol": 1e-5, "max_n": 1024}]
)
@pytest.mark.parametrize(
    "problem",
    [
        lambda u: (lambda x: np.exp(u * x.sum(axis=1)), 3, (np.expm1(u) / u) ** 3),
        lambda u: (lambda x: x[:, 1] < u, 2, u),  # from here on, the copies often agree by chance
        lambda u: (lambda x: np.exp(x[:, 0]) * (x[:, 0] < u), 1, np.expm1(u)),
        lambda u: (lambda x: np.exp(x[:, 1]) * (x[:, 1] < u), 2, np.expm1(u)),
    ],
)
def test_the_error_covers(problem, options):
    random = np.random.default_rng(0)
    runs = map(problem, random.uniform(0.1, 0.9, 100))
    assert sum(covers(integrate(f, [0] * d, 1, rng=random, **options), exact) for f, d, exact in runs) >= 97


def test_a_constant_is_exact_but_is_not_believed_at_once():
    result = integrate(lambda x: np.full(len(x), 0.1), [0, 0], [2, 1], rng=1)
    assert (result.estimate, result.status, result.n) == (0.2, "converged", 4096) and result.error < 1e-15
    assert integrate(lambda x: 0 * x, 0, 1).status == "converged"
    assert covers(integrate(lambda x: (x < 0.01).all(axis=1), [0, 0], 1, max_n=2**13, rng=2), 1e-4)


def test_an_integral_of_zero_needs_atol_and_stops_at_rounding():
    result = integrate(lambda x: np.sin(x[:, 0]), -1, 1, rng=1)
    assert result.status == "not_converged" and result.n <= 1024 and covers(result, 0)
    assert integrate(lambda x: np.sin(x[:, 0]), -1, 1, atol=1e-12, rng=1).status == "converged"


def test_an_empty_box_gives_zeros_of_the_right_shape():
    result = integrate(lambda x: 1 / x, [0, 0], [0, 1])
    assert (result.estimate.tolist(), result.error.tolist(), result.status) == ([0, 0], [0, 0], "converged")


def test_extreme_values_neither_overflow_nor_cancel():
    scales, offsets = np.array([1, 2e307, 1e-300, 1]), np.array([0, 0, 0, 1e7])
    result = integrate(lambda x: np.outer(growth(x), scales) + offsets, [0, 0], 1, n=1000, rng=1)
    assert covers(result, scales * E1**2 + offsets)
    assert result.error / scales == pytest.approx(result.error[0], rel=0.01)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"f": lambda x: np.where(x[:, 0] < 0.999, 1, np.nan)}, r"NaN at x = \[0\.999"),
        ({"f": lambda x: np.full(len(x), -np.inf)}, "infinite value at x"),
        ({"f": lambda x: x[0] * x[1]}, r"first coordinate is x\[:, 0\]"),
        ({"f": lambda x: x.sum()}, r"must return the shape \(32, \.\.\.\), not \(\)"),
        ({"f": lambda x: x[:, :1] * np.ones(len(x))}, "and then of"),
        ({"f": lambda x: None}, "array of numbers, not None"),
        ({"f": lambda x: x.astype(str)}, "array of numbers"),
        ({"f": lambda x: np.ma.masked_less(x, 0.5)}, "masked"),
        ({"f": lambda x: np.full(len(x), 1e308), "b": 2}, "range of a float"),
        ({"f": 3}, "f must be a function"),
        ({"b": [1, np.inf]}, "infinite limit"),
        ({"a": [np.nan, 0]}, "NaN"),
        ({"a": -1e308, "b": 1e308}, "range of a float"),
        ({"b": [1, 1, 1]}, "same length"),
        ({"a": [[0, 0]]}, "one limit for each"),
        ({"a": []}, "one limit for each"),
        ({"a": [1j, 0]}, "real number"),
        ({"a": np.zeros(101)}, "up to 100 dimensions"),
        ({"n": 0}, "n must be a whole number"),
        ({"n": 2**20 + 1}, "limit of 1,048,576"),
        ({"copies": 1}, "at least 2"),
        ({"rtol": -1}, "rtol must be"),
        ({"atol": np.nan}, "atol must be"),
        ({"confidence": 95}, "between 0 and 1"),
        ({"gamma": [1, 2, 3]}, "3 weights in dimension 2"),
        ({"smoothness": 4}, "1, 2 or 3"),
        ({"rng": "seed"}, "rng must be"),
    ],
)
def test_bad_input_gets_one_line(changes, cause):
    with pytest.raises(TorusError, match=cause) as refusal:
        integrate(**{"f": growth, "a": [0, 0], "b": 1, "rng": 1} | changes)
    assert "\n" not in str(refusal.value)
