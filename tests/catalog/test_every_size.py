"""The library answers every N and every γ, and says how far from optimal the answer can be."""

import json
import math
import os
import pty
import subprocess
import sys
import termios
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

from torusqmc import OptimalEngine, TorusError, available_sizes, optimal_points, wce
from torusqmc.catalog import entries, serve
from torusqmc.cli import main
from torusqmc.floors.gap import least_energy
from torusqmc.heuristics.lattices.plane import good_lattice, lattice_energy
from torusqmc.model.grid import best_lattice, grid_energy, squared_error

QUICK = {"effort": 0.01}


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr("torusqmc.catalog.spot.cache_root", lambda: tmp_path)


def forbid_searches(monkeypatch):
    monkeypatch.setattr(
        "torusqmc.catalog.spot.find_set", lambda *_, **__: pytest.fail("a search was started")
    )


def test_the_promised_sizes_ship():
    assert set(available_sizes()) >= {*range(1, 129), 144, 233, 256, 377, 512, 610, 987, 1024}
    assert available_sizes(12) == dict.fromkeys(
        [*range(1, 22), 29, 31, 34, 55, 89, 144, 233, 377, 610, 987], "proved"
    )
    assert available_sizes(13) == {}


@pytest.mark.parametrize("n", [35, 65, 100, 127, 512, 1024])
def test_a_shipped_best_known_set_has_a_gap_of_at_most_5_percent(n, monkeypatch):
    forbid_searches(monkeypatch)
    best = optimal_points(n, 6)
    assert best.status == "best-known" and 0 < best.gap <= 0.05
    assert (1 + Fraction(str(best.gap))) ** 2 * best.wce2_lower >= best.wce2_upper
    assert wce(best.points, 6) == pytest.approx(best.wce, rel=1e-12)
    assert best.wce2_upper <= squared_error(n, mpq(6), grid_energy(best_lattice(n)))


def test_the_shipped_floors_lie_under_a_lattice_of_every_size_and_near_the_best():
    catalog = entries.Catalog()
    bounds = [catalog.bound(name).claim for name in catalog.bound_names]
    for n in [*range(1, 60), *range(60, 1025, 17), 233, 377, 610, 987]:
        energy, floors = lattice_energy(n, good_lattice(n)), [bound.at(n) for bound in bounds]
        assert max(floor.bound for floor in floors) <= energy
        if n in (233, 377, 610, 987):
            assert squared_error(n, 6, energy) < 1.01**2 * squared_error(
                n, 6, least_energy(floors, mpq(1, 6))
            )


@pytest.mark.parametrize(
    ("n", "gamma"), [(1, 100), (5, 4 * math.pi**2), (22, 12), (30, 1e6), (130, 1), (140, 1e-9)]
)
def test_any_other_case_is_searched_and_gets_a_gap(n, gamma):
    best = optimal_points(n, gamma, **QUICK)
    assert (best.status, best.points.shape) == ("best-known", (n, 2))
    assert "on the spot" in best.config
    assert (
        0
        < best.wce2_lower
        <= best.wce2_upper
        <= squared_error(n, mpq(best.gamma), grid_energy(best_lattice(n)))
    )
    assert best.gap >= math.sqrt(best.wce2_upper / best.wce2_lower) - 1 - 1e-15
    assert wce(best.points, gamma) == pytest.approx(best.wce, rel=1e-9)


@pytest.mark.parametrize("n", [4, 16, 20, 55])
def test_a_size_that_is_proved_at_12_is_proved_at_every_smaller_weight(n):
    for gamma in ("6.000001", 2 * math.pi, 12):
        best = optimal_points(n, gamma)
        assert (best.status, best.gap) == ("proved", 0)
        assert serve.least_squared_error(n, best.space) <= best.wce2_upper
    assert optimal_points(n, "12.000001", **QUICK).status == "best-known"


def test_the_library_reaches_the_record_for_27_points():
    best = optimal_points(27, 12)  # MinMax Arena's table has 0.123116062323
    assert best.wce < 0.123116062324 and best.lattice_generator is None


def test_a_search_is_repeatable_cached_and_survives_a_damaged_cache(tmp_path, monkeypatch):
    first = optimal_points(131, 2, **QUICK)
    (cached,) = tmp_path.glob("sets/*.json")
    stored = json.loads(cached.read_text())
    stored["set"]["x"][1] += 1
    for damaged in ("", "[]", json.dumps(stored)):
        cached.write_text(damaged)
        assert optimal_points(131, 2, **QUICK) == first
    optimal_points(131, 2, seed=1, **QUICK)
    assert len(list(tmp_path.glob("sets/*.json"))) == 2
    forbid_searches(monkeypatch)
    assert optimal_points(131, 2, **QUICK) == first == OptimalEngine(131, 2, **QUICK).point_set


def test_a_weak_search_does_not_replace_a_shipped_set():
    assert optimal_points(60, 6, effort=0.001).wce2_upper <= optimal_points(60, 6).wce2_upper


@pytest.mark.parametrize(
    "options", [{"effort": 0}, {"effort": math.nan}, {"effort": "1"}, {"seed": -1}, {"seed": 0.5}]
)
def test_bad_search_options_are_refused_even_where_no_search_is_needed(options):
    with pytest.raises(TorusError, match=f"{next(iter(options))} must be"):
        optimal_points(5, **options)


def test_past_1024_points_the_answer_is_a_lattice_and_says_so(capsys):
    best = optimal_points(1597, 6)
    assert (best.status, best.lattice_generator, best.gap, best.wce2_lower) == ("lattice", 610, None, None)
    assert wce(best.points, 6) == pytest.approx(best.wce, rel=1e-9)
    assert main(["points", "1025"]) == 0
    printed = capsys.readouterr()
    assert len(printed.out.splitlines()) == 1026 and "lattice, and no more than that" in printed.err
    with pytest.raises(TorusError, match="limit of 1,048,576"):
        optimal_points(2**20 + 1)


def test_score_searches_only_when_it_is_asked_to(tmp_path, monkeypatch, capsys):
    np.save(tmp_path / "mine.npy", np.random.default_rng(0).random((9, 2)))

    def score(*options):
        assert main(["score", str(tmp_path / "mine.npy"), "--gamma", "30", "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    searched = score("--search")
    forbid_searches(monkeypatch)
    plain = score()
    assert plain["reference"] is None and "--search" in plain["no_reference"]
    assert plain["bound"] == searched["bound"]
    assert plain["bound"]["wce"] < searched["reference"]["wce"] < plain["wce"]
    assert plain["bound"]["gap"] >= plain["wce"] / plain["bound"]["wce"] - 1 - 1e-9


def test_only_a_terminal_gets_a_progress_bar(tmp_path):
    code = (
        "import pathlib, sys, torusqmc, torusqmc.catalog.spot as spot;"
        "spot.cache_root = lambda: pathlib.Path(sys.argv[1]); torusqmc.optimal_points(6, 30)"
    )
    assert (
        subprocess.run([sys.executable, "-c", code, tmp_path / "a"], capture_output=True, check=True).stderr
        == b""
    )
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run([sys.executable, "-c", code, tmp_path / "b"], stderr=terminal, check=True)
    assert b"searching for 6 points" in os.read(screen, 4096)
