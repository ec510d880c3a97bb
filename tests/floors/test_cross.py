"""The floor on a hyperbolic cross: its programme, its file, and its checkpoint."""

import json

import numpy as np
import pytest
from gmpy2 import mpq
from scipy.optimize import linprog

from torusqmc import checker
from torusqmc.files import reference
from torusqmc.floors import solve
from torusqmc.floors.cross import cross_rows, cross_size
from torusqmc.floors.floor import Floor
from torusqmc.floors.gap import SplineBound
from torusqmc.floors.propose import checkpoint, interior_point
from torusqmc.floors.propose.programme import CrossProgramme
from torusqmc.floors.solve import small_floor, tight_floor
from torusqmc.stored.entry import Bound

NU, CUTS = mpq(1, 18), (mpq(1, 8),)


def cross(n, width):
    return np.outer(range(n + 1), range(n + 1)) <= width * n


def matrix_of(programme):
    return np.array([programme.apply(unit) for unit in np.identity(len(programme.gain))]).T


@pytest.mark.parametrize(("n", "width"), [(1, 8), (9, 2), (50, 8)])
def test_the_rows_and_the_size_are_those_of_the_cross(n, width):
    assert cross_rows(n, width) == cross(n, width).sum(axis=1).tolist()
    assert cross_size(n, width) == np.triu(cross(n, width)).sum()


@pytest.mark.parametrize(
    ("n", "width", "smoothness"), [(1, 8, 1), (2, 8, 2), (9, 2, 1), (9, 9, 1), (10, 2, 2)]
)
def test_the_adjoint_and_the_normal_matrix_are_those_of_the_constraints(n, width, smoothness):
    programme = CrossProgramme(cross(n, width), NU, CUTS, smoothness)
    matrix, weights = matrix_of(programme), np.random.default_rng(n).random(len(programme.limits))
    assert np.allclose(programme.adjoint(weights), weights @ matrix)
    normal = np.zeros((matrix.shape[1],) * 2)
    programme.fill_normal(normal, weights)
    assert np.allclose(normal, np.triu(matrix.T * weights @ matrix))


@pytest.mark.parametrize("width", [2, 9])
def test_the_exact_bound_rises_by_what_highs_finds_best(width):
    """Against the whole square, so that the programme is also held to the exact conditions of a floor."""

    def best(each):
        programme = CrossProgramme(cross(9, each), NU, CUTS, 1)
        return -linprog(-programme.gain, matrix_of(programme), programme.limits, bounds=(None, None)).fun

    narrow, whole = (tight_floor(9, NU, CUTS, 1e-9, width=each).bound for each in (width - 1, 9))
    assert float(whole - narrow) == pytest.approx(best(9) - best(width - 1), abs=1e-6)
    assert whole > narrow or width == 9


@pytest.fixture
def stored_by_the_cross(monkeypatch):
    for smoothness in (1, 2):
        monkeypatch.setitem(solve.LARGEST_STORED_WHOLE, smoothness, 0)


@pytest.mark.parametrize(("smoothness", "nu"), [(1, NU), (2, mpq(1, 156))])
def test_a_floor_is_read_back_from_its_slack(smoothness, nu, stored_by_the_cross, tmp_path):
    floor = tight_floor(13, nu, CUTS, 1e-10, smoothness, width=4)
    floor.write(tmp_path / "floor.json")
    stored = json.loads((tmp_path / "floor.json").read_text())
    assert stored["format"] == "torusqmc-cross-floor"
    assert sum(map(len, stored["rows"])) <= cross_size(13, 4)
    again = Floor.read(tmp_path / "floor.json", 13)
    assert (again.coefficients * floor.denominator == floor.coefficients * again.denominator).all()
    assert mpq(stored["bound"]) == again.kernel_bound


@pytest.mark.parametrize("nu", [mpq(1, 18), mpq(1, 24), mpq(1, 64)])
def test_the_checker_passes_a_bound_on_a_cross(nu, stored_by_the_cross, tmp_path):
    floor, path = small_floor(40, nu), tmp_path / "floor.json"
    floor.write(path)
    assert sum(map(len, json.loads(path.read_text())["rows"])) <= cross_size(40, solve.USUAL_WIDTH)
    bound = Bound.of(40, SplineBound(nu, floor.mean, floor.origin), reference(tmp_path, path), "")
    assert "every" in checker.verify_bound(bound.data, tmp_path)
    assert floor.bound > solve.quick_floor(40, nu).bound - 5e-5


def test_an_interrupted_floor_goes_on_where_it_stopped(monkeypatch, tmp_path):
    monkeypatch.setenv("TORUSQMC_CACHE", str(tmp_path))
    monkeypatch.setattr(checkpoint, "SECONDS_BETWEEN_SAVES", 0)
    steps, step, stop_at = [], interior_point._next_point, None

    def counted(*arguments):
        if len(steps) == stop_at:
            raise KeyboardInterrupt
        steps.append(None)
        return step(*arguments)

    monkeypatch.setattr(interior_point, "_next_point", counted)
    whole, needed = tight_floor(8, NU), len(steps)
    for damaged in (False, True):
        steps.clear()
        stop_at = 5
        with pytest.raises(KeyboardInterrupt):
            tight_floor(8, NU)
        (saved,) = tmp_path.glob("floors/*")
        if damaged:
            saved.write_bytes(saved.read_bytes()[:200])
        stop_at = None
        assert tight_floor(8, NU).bound == whole.bound
        assert len(steps) == needed + 5 * damaged and not saved.exists()
