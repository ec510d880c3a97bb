"""The library and the command outside the plane's space."""

import json
from fractions import Fraction

import numpy as np
import pytest
from heuristics.references import RECORDS
from matplotlib.image import imread
from scipy.integrate import qmc_quad
from scipy.stats import qmc

from torusqmc import OptimalEngine, TorusError, available_sizes, optimal_points, wce
from torusqmc.catalog import spot
from torusqmc.cli import main
from torusqmc.model.case import Case
from torusqmc.model.space import Space, parse_space

QUICK = {"effort": 0.01}


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(spot, "cache_root", lambda: tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(spot, "find_set", lambda *_, **__: pytest.fail("a search was started"))


def score(capsys, *arguments):
    capsys.readouterr()
    assert main(["score", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    "space", [parse_space("3/2"), parse_space("1,1/4,1/9", 3, 2), parse_space(12, 32, 3)]
)
def test_a_space_survives_its_name_and_its_document(space):
    assert Case.from_name(Case(5, space).name).space == space == Space.from_document(space.to_document())


def test_weights_are_read_from_text_sequences_and_arrays():
    forms = ["1, 0.25,1/2", [1, "1/4", 0.5], np.array([1, 0.25, 0.5]), (Fraction(n, 4) for n in (4, 1, 2))]
    assert {parse_space(form).gamma_text for form in forms} == {"1,1/4,1/2"}
    assert parse_space([6, 6]).is_plane and parse_space(np.float64(6)).is_plane


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"dimension": 101}, "up to 100 dimensions"),
        ({"dimension": 0}, "dimension must be"),
        ({"dimension": 2.5}, "dimension must be"),
        ({"smoothness": 4}, "1, 2 or 3"),
        ({"gamma": [1, 2], "dimension": 3}, "2 weights in dimension 3"),
        ({"gamma": [1] * 101}, "up to 100 dimensions"),
        ({"gamma": []}, "0 weights"),
        ({"gamma": "1,,2"}, "gamma must be"),
        ({"gamma": [1, -1]}, "positive"),
        ({"gamma": {1, 2}}, "not a set"),
        ({"n": 2**20 + 1, "dimension": 3}, "limit of 1,048,576"),
    ],
)
def test_what_is_past_the_limits_gets_one_line(arguments, cause):
    with pytest.raises(TorusError, match=cause) as refusal:
        optimal_points(**{"n": 5} | arguments)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(("gamma", "proved"), [(1, 13), ("3/2", 13), (6, 10)])
def test_three_dimensions_ship_up_to_32_points(gamma, proved, no_search):
    statuses = {n: "proved" if n <= proved else "best-known" for n in range(1, 33)}
    assert available_sizes(gamma, dimension=3) == statuses
    for n in (1, 7, proved, proved + 1, 32):
        best = optimal_points(n, gamma, dimension=3)
        assert (best.status, best.points.shape, best.dimension) == (statuses[n], (n, 3), 3)
        assert best.gap == 0 if n <= proved else 0 < best.gap < 0.1
        assert wce(best.points.tolist() * 3, gamma) == pytest.approx(best.wce, rel=1e-12)


@pytest.mark.parametrize("n", RECORDS)
def test_the_shipped_sets_tie_or_beat_the_records(n, no_search):
    assert wce(optimal_points(n, 12, dimension=3).points, 12) < RECORDS[n] + 1e-11


@pytest.mark.parametrize(("n", "generator"), [(5, 2), (8, 3), (13, 5), (21, 8), (34, 13), (55, 21)])
@pytest.mark.parametrize("gamma", [1e-9, 100, (100, 3)])
def test_the_fibonacci_lattice_is_proved_at_smoothness_2(n, generator, gamma, no_search):
    best = optimal_points(n, gamma, smoothness=2)
    assert (best.status, best.lattice_generator, best.gap, best.smoothness) == ("proved", generator, 0, 2)
    lattice = [[Fraction(i, n), Fraction(i * generator % n, n)] for i in range(n)]
    assert best.wce2_lower == best.wce2_upper == wce(lattice, gamma, smoothness=2, squared=True, exact=True)


@pytest.mark.parametrize(
    ("n", "gamma", "dimension", "smoothness", "has_gap"),
    [
        (5, "100.001", 2, 2, True),
        (6, 1, 2, 2, True),
        (35, 1, 2, 2, False),
        (5, 1, 2, 3, False),
        (7, 2, 3, 1, True),
        (7, "1,1/4,1/9", 3, 1, True),
        (33, 6, 3, 1, False),
        (9, "6,1", 2, 1, True),
        (7, 1, 1, 1, False),
        (40, 1, 32, 1, False),
    ],
)
def test_any_other_case_is_searched_and_says_if_it_has_a_gap(
    n, gamma, dimension, smoothness, has_gap, capsys
):
    best = optimal_points(n, gamma, dimension=dimension, smoothness=smoothness, **QUICK)
    assert (best.status, best.points.shape) == ("best-known", (n, dimension))
    assert (best.gap is not None) == (best.wce2_lower is not None) == has_gap
    assert wce(best.points, gamma, smoothness=smoothness) == pytest.approx(best.wce, rel=1e-9)
    options = ["--gamma", str(gamma), "--smoothness", str(smoothness)]
    for name in ("set.csv", "set.json", "set.npy"):
        assert (
            main(["points", str(n), *options, f"--dimension={dimension}", "--effort=0.01", "-o", name]) == 0
        )
        assert ("no bound on its gap" in capsys.readouterr().err) != has_gap
        assert score(capsys, name, *options)["wce"] == pytest.approx(best.wce, rel=1e-9)


def test_the_engine_works_in_any_space():
    engine = OptimalEngine(8, "3/2", dimension=3, rng=1)
    first, second = engine.random(16).reshape(2, 8, 3)
    assert qmc.discrepancy(first, method="WD") == pytest.approx((4 / 3) ** 3 * engine.point_set.wce**2)
    assert np.array_equal(engine.reset().fast_forward(8).random(8), second)
    found = qmc_quad(lambda x: 1 + np.sin(2 * np.pi * x[2]) / 100, [0] * 3, [1] * 3, n_points=8, qrng=engine)
    assert found.integral == pytest.approx(1, abs=1e-3)
    assert OptimalEngine(13, smoothness=2).point_set.smoothness == 2


def test_score_compares_with_what_ships_in_the_space_of_the_file(capsys, no_search):
    np.save("mine.npy", np.random.default_rng(0).random((20, 3)))
    scored, best = score(capsys, "mine.npy", "--gamma", "6"), optimal_points(20, 6, dimension=3)
    assert scored["reference"]["wce"] == best.wce > scored["bound"]["wce"]
    assert scored["bound"]["gap"] >= scored["wce"] / scored["bound"]["wce"] - 1 - 1e-9
    weighted = score(capsys, "mine.npy", "--gamma", "1,1/4,1/9", "--smoothness", "2")
    assert weighted["wce"] == wce(np.load("mine.npy"), [1, "1/4", "1/9"], smoothness=2)
    assert (weighted["reference"], weighted["bound"], weighted["smoothness"]) == (None, None, 2)
    assert main(["score", "mine.npy", "--gamma", "1,5"]) == 1
    assert "a decimal has a point" in capsys.readouterr().err


def test_plot_draws_the_pairs_of_coordinates(no_search):
    assert main(["plot", "8", "--dimension", "3"]) == 0
    height, width, _ = imread("points-8.png").shape
    assert 2 * height < width < 3 * height
