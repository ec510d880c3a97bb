"""The SciPy engine and the example."""

import re
import runpy
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import qmc_quad
from scipy.stats import qmc

from torusqmc import OptimalEngine, TorusError, optimal_points, wce


def test_each_copy_is_the_optimal_set_under_its_own_shift():
    best = optimal_points(7, gamma=6)
    first, second = OptimalEngine(7, gamma=6, rng=1).random(14).reshape(2, 7, 2)
    assert not np.allclose(first, second)
    for copy in (first, second):
        assert ((copy >= 0) & (copy < 1)).all()
        assert wce(copy, gamma=6) == pytest.approx(best.wce, rel=1e-12)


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


def test_no_engine_can_damage_another():
    engine = OptimalEngine(5, shift=False)
    with pytest.raises(ValueError, match="read-only"):
        engine.point_set.points[:] *= 2
    for own in (engine.random(5), np.asarray(engine.point_set)):
        own *= 2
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


def test_the_example_beats_sobol_with_fewer_points(capsys):
    runpy.run_path(str(Path(__file__).parents[1] / "examples" / "integrate.py"))
    optimal, sobol = map(float, re.findall(r"standard error (\S+)", capsys.readouterr().out))
    assert optimal < sobol / 10
