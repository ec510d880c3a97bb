"""The SciPy engine and the example."""

import re
import runpy
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import qmc_quad
from scipy.stats import qmc
from scipy.stats.sampling import FastGeneratorInversion

from torusqmc import OptimalEngine, TorusError, optimal_points, wce

warns_nowhere_else = pytest.mark.filterwarnings("error::UserWarning")
splits_copies = pytest.mark.filterwarnings("ignore:.*-point set")


@warns_nowhere_else
def test_each_copy_is_the_optimal_set_under_its_own_shift():
    best = optimal_points(7, gamma=6)
    first, second = OptimalEngine(7, gamma=6, rng=1).random(14).reshape(2, 7, 2)
    assert not np.allclose(first, second)
    for copy in (first, second):
        assert ((copy >= 0) & (copy < 1)).all()
        assert wce(copy, gamma=6) == pytest.approx(best.wce, rel=1e-12)


@splits_copies
def test_the_seed_fixes_the_stream_however_it_is_drawn():
    engine = OptimalEngine(5, rng=3)
    stream = engine.random(20)
    assert np.array_equal(OptimalEngine(5, seed=3).random(20), stream)
    assert not np.array_equal(OptimalEngine(5, rng=4).random(20), stream)
    engine.reset()
    assert np.array_equal(np.vstack([engine.random(count) for count in (0, 5, 3, 1, 11)]), stream)
    assert np.array_equal(engine.reset().fast_forward(7).random(6), stream[7:13])
    assert engine.num_generated == 13


def test_without_a_shift_there_is_one_copy():
    engine = OptimalEngine(8, shift=False)
    assert np.array_equal(engine.random(8), optimal_points(8).points)
    with pytest.raises(TorusError, match="only 8 points"):
        engine.random(1)


def test_part_of_a_copy_warns_and_bad_arguments_are_refused():
    with pytest.warns(UserWarning, match="multiple of 13"):
        OptimalEngine(13, rng=0).random(1024)
    with pytest.raises(TorusError, match="cannot draw"):
        OptimalEngine(13, rng=0).random(-1)
    with pytest.raises(TorusError, match="not both"):
        OptimalEngine(13, rng=0, seed=0)
    with pytest.raises(TorusError, match="positive"):
        OptimalEngine(13, gamma=-7)


def test_gamma_by_position_and_a_whole_float_as_the_size():
    assert OptimalEngine(np.float64(7), 6).point_set == optimal_points(7, gamma=6)
    OptimalEngine(1)
    for n in (True, 2.5):
        with pytest.raises(TorusError, match="whole number"):
            OptimalEngine(n)


def test_changes_in_place_damage_no_engine():
    engine = OptimalEngine(5, shift=False)
    for own in (engine.point_set.points, engine.random(5)):
        own *= 2
    assert np.array_equal(engine.reset().random(5), optimal_points(5).points)
    assert OptimalEngine(5).point_set == optimal_points(5)
    assert np.array_equal(OptimalEngine(5, shift=False).random(5), optimal_points(5).points)


@pytest.mark.parametrize("keyword", ["seed", "rng"])
def test_a_random_state_seeds_it(keyword):
    state = np.random.RandomState(1)
    engine = OptimalEngine(5, **{keyword: state})
    stream = engine.random(10)
    assert np.array_equal(engine.reset().random(10), stream)
    assert np.array_equal(OptimalEngine(5, seed=np.random.RandomState(1)).random(10), stream)
    assert not np.array_equal(OptimalEngine(5, seed=state).random(10), stream)
    assert qmc_quad(lambda x: x[0], [0, 0], [1, 1], n_points=5, qrng=engine).standard_error > 0


@splits_copies
@pytest.mark.parametrize("bits", [np.random.PCG64, np.random.PCG64DXSM, np.random.MT19937, np.random.Philox])
def test_fast_forward_keeps_the_stream_and_takes_no_memory(bits):
    engine = OptimalEngine(5, rng=np.random.Generator(bits(1)))
    stream = engine.random(50_000)
    engine.reset()
    for count in (0, 3, 1, 5, 14, 45_001):
        start = engine.fast_forward(count).num_generated
        assert start == 0 or np.array_equal(engine.random(2), stream[start : start + 2])
    tracemalloc.start()
    engine.fast_forward(10**7)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 200_000


def test_scipy_scales_and_integrates_with_it():
    scaled = qmc.scale(OptimalEngine(13, rng=0).random(13), [2, -1], [4, 1])
    assert np.abs(scaled.mean(axis=0) - [3, 0]).max() < 0.1

    def integrate():
        engine = OptimalEngine(13, rng=np.random.default_rng(5))
        return qmc_quad(lambda x: x[0] * x[1], [0, 0], [2, 3], n_points=13, n_estimates=50, qrng=engine)

    result = integrate()
    assert result == integrate()
    assert 0 < abs(result.integral - 9) < 4 * result.standard_error < 1


@warns_nowhere_else
def test_every_draw_that_splits_a_copy_warns_the_caller():
    engine = OptimalEngine(5, rng=0)
    engine.random(10)
    for count, cause in [
        (3, "3 points are not whole"),
        (5, "starts 3 points into"),
        (2, "starts 3 points into"),
    ]:
        with pytest.warns(UserWarning, match=cause) as caught:
            engine.random(count)
        assert [each.filename for each in caught] == [__file__]
    engine.random(5)
    engine.fast_forward(1).random(0)
    with pytest.warns(UserWarning, match="starts 1 points into"):
        engine.random(5)


@pytest.mark.parametrize("n", [1, 2, 3])
@warns_nowhere_else
def test_a_dimension_given_as_the_size_is_named(n):
    with pytest.warns(UserWarning, match=rf"{n} is the number of points.*OptimalEngine\(64, d={n}\)"):
        OptimalEngine(n).random(64)
    assert OptimalEngine(n).random(n).shape == (n, 2)
    assert OptimalEngine(n, d=2).random(12).shape == (12, 2)


def test_scipys_names_for_the_arguments():
    assert OptimalEngine(8, d=3).point_set == optimal_points(8, dimension=3)
    assert OptimalEngine(8, d=3, dimension=3).d == 3
    assert np.array_equal(OptimalEngine(5, scramble=False).random(5), optimal_points(5).points)
    for arguments, cause in [
        ({"d": 2, "dimension": 3}, "cannot be 2 and 3"),
        ({"d": 0}, "dimension must be"),
        ({"optimization": "lloyd"}, "would move"),
        ({"n": 10**12, "d": 1}, "past the limit"),
    ]:
        with pytest.raises(TorusError, match=cause):
            OptimalEngine(**arguments)


@warns_nowhere_else
def test_without_a_size_the_first_draw_gives_it():
    engine = OptimalEngine(d=2, rng=1)
    assert engine.fast_forward(0).random(0).shape == (0, 2)
    for too_early in (lambda: engine.point_set, lambda: engine.fast_forward(3)):
        with pytest.raises(TorusError, match="no set yet"):
            too_early()
    first, second = engine.random(13), engine.random(13)
    assert engine.point_set == optimal_points(13)
    assert wce(first) == pytest.approx(engine.point_set.wce) == wce(second)
    assert np.array_equal(engine.reset().random(13), first)
    assert len(engine.reset().random(8)) == engine.point_set.n == 8


@pytest.mark.parametrize(("n", "d"), [(55, 2), (49, 1), (14, 2), (16, 2), (8, 3)])  # lattices, and others
def test_unshifted_integers_take_every_level_equally_often(n, d):
    engine = OptimalEngine(n, d=d, shift=False)
    for count in (count for count in range(1, n + 1) if n % count == 0):
        levels = engine.reset().integers(-3, u_bounds=count - 3, n=n)
        assert (np.repeat(np.arange(count), n // count) - 3 == np.sort(levels, axis=0).T).all()
        assert np.array_equal(engine.reset().integers(np.int8(count - 1), n=n, endpoint=True), levels + 3)
    assert np.abs(levels + 3 - n * engine.point_set.points).max() < 0.5


@splits_copies
def test_integers_of_a_lattice_are_exact_at_any_number_of_levels():
    engine = OptimalEngine(55, shift=False)
    ranks = np.outer(range(55), [1, engine.point_set.lattice_generator]) % 55
    for counts in ([55, 55], [7, 110], [165, 1000], [55 * 10**9, 56]):
        engine.reset()
        parts = [engine.integers([0, 0], u_bounds=counts, n=n) for n in (20, 35)]
        assert np.array_equal(np.vstack(parts), ranks * counts // 55)
    shifted = OptimalEngine(55, rng=1)
    assert np.array_equal(shifted.integers(55, n=55), np.floor(55 * shifted.reset().random(55)))
    with pytest.raises(ValueError, match="must be integers"):
        engine.reset().integers(5.5, n=55)


@pytest.mark.parametrize("shape", [(), 55, 5000, (2000, 3)])
@warns_nowhere_else
def test_scipys_distributions_sample_with_it(shape):
    sample = stats.Normal().sample(shape, rng=OptimalEngine(55, rng=1))
    assert np.shape(sample) == np.empty(shape).shape
    assert np.array_equal(stats.Normal().sample(shape, rng=OptimalEngine(55, rng=1)), sample)
    uniform = np.atleast_1d(stats.norm.cdf(sample))
    assert np.allclose(np.diff(np.sort(uniform, axis=0), axis=0), 1 / len(uniform))
    if uniform.ndim == 2:
        assert np.abs(np.corrcoef(uniform.T) - np.eye(3)).max() < 0.1


def test_an_unshifted_sample_starts_at_minus_infinity():
    sample = stats.Normal().sample(4, rng=OptimalEngine(shift=False))
    assert np.array_equal(sample, [-np.inf, *stats.norm.ppf([0.25, 0.5, 0.75])])


@pytest.mark.parametrize("inv_transform", [True, False])
@warns_nowhere_else
def test_scipys_multivariate_normal_draws_from_it(inv_transform):
    mean, covariance = [1, -2], [[2, 1], [1, 3]]
    normal = qmc.MultivariateNormalQMC(
        mean, covariance, inv_transform=inv_transform, engine=OptimalEngine(55, rng=1)
    )
    sample = normal.random(55 * 40)
    assert np.allclose(sample.mean(axis=0), mean, atol=0.02)
    assert np.allclose(np.cov(sample.T), covariance, atol=0.1)


def test_scipys_samplers_on_one_axis_draw_from_it():
    counts = qmc.MultinomialQMC([0.2, 0.3, 0.5], 10, engine=OptimalEngine(d=1, rng=1)).random(4)
    assert counts.tolist() == [[2, 3, 5]] * 4
    sample = FastGeneratorInversion(stats.norm()).qrvs(2000, qmc_engine=OptimalEngine(2000, d=1, rng=1))
    assert stats.kstest(sample, "norm").statistic < 1.01 / 2000


@pytest.mark.parametrize(
    "arguments", [{"n": 8, "gamma": "3/2", "d": 3}, {"gamma": 100, "smoothness": 2}, {"n": 8, "shift": False}]
)
@warns_nowhere_else
def test_each_estimate_of_qmc_quad_is_another_copy_in_the_same_space(arguments):
    engine, seen = OptimalEngine(**arguments, rng=1), []
    qmc_quad(lambda x: seen.append(x.T) or x[0], [0] * engine.d, [1] * engine.d, n_points=8, qrng=engine)
    space, copies = engine.point_set.space, seen[-8:]
    assert len({copy.tobytes() for copy in copies}) == 8
    for copy in copies:
        assert wce(copy, space.weights, smoothness=space.smoothness) == pytest.approx(engine.point_set.wce)


def test_the_example_beats_sobol_with_fewer_points(capsys):
    runpy.run_path(str(Path(__file__).parents[1] / "examples" / "integrate.py"))
    optimal, sobol = map(float, re.findall(r"standard error (\S+)", capsys.readouterr().out))
    assert optimal < sobol / 10
