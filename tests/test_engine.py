"""The SciPy engine and the example."""

import re
import runpy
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
    with pytest.raises(TorusError, match="at most 6"):
        OptimalEngine(13, gamma=7)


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
