"""`points` with a measure, levels, units and a file to extend, and `score` and `plot` with a measure."""

import csv
import io
import json

import numpy as np
import pytest

from torusqmc import centered_discrepancy
from torusqmc.cli import main

RUNS = 'RunOrder;"T, in °C";flow;yield\n1;20;0,3;61\n2;60;0,1;64\n3;33,3;0,7;70\n'
BOUNDS = ["--bounds", "20:60,0.1:0.7"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("torusqmc.catalog.spot.cache_root", lambda: tmp_path / "cache")
    (tmp_path / "runs.csv").write_text(RUNS, encoding="utf-8")
    (tmp_path / "levels.txt").write_text("a b\n-1 0\n0 1\n1 -1\n")

    def run(*words, status=0):
        quick = ["--effort", "0.01"] * (words[0] == "points")
        assert main([*map(str, words), *quick]) == status
        return capsys.readouterr()

    return run


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def test_a_new_plan_has_its_names_and_the_round_values_of_its_levels(run):
    header, *plan = rows(
        run("points", 6, "--measure", "cd", "--levels", "2,3", *BOUNDS, "--columns", "T,f").out
    )
    assert header == ["T", "f"]
    assert [sorted(column) for column in zip(*plan, strict=True)] == [
        ["30.0"] * 3 + ["50.0"] * 3,
        ["0.2", "0.2", "0.4", "0.4", "0.6", "0.6"],
    ]


def test_bounds_scale_a_set_of_the_torus_and_a_large_lattice(run):
    assert rows(run("points", 2, "--bounds", "-1:1").out)[1:] == [["-1.0", "-1.0"], ["0.0", "0.0"]]
    values = np.array(rows(run("points", 2500, "--bounds", "0:2500").out)[1:], dtype=float)
    assert values[:, 0] == pytest.approx(np.arange(2500))


@pytest.mark.parametrize("ending", ["csv", "json", "npy"])
def test_an_extension_keeps_the_names_the_units_and_the_runs(run, ending):
    done = run("points", 9, "--extend", "runs.csv", "--measure", "CD", *BOUNDS, "-o", f"more.{ending}")
    assert "left out column 1" in done.err and "best known, not proved optimal; its CD is" in done.err
    score = json.loads(run("score", f"more.{ending}", *BOUNDS, "--measure", "CD", "--json").out)
    assert (score["n"], score["measure"], score["gamma"]) == (9, "CD", None)
    assert score["columns"] == (None if ending == "npy" else ["T, in °C", "flow"])
    assert f"its CD is {score['centered']:.6g};" in done.err
    again = rows(run("points", 9, "--extend", f"more.{ending}", "--measure", "CD", *BOUNDS).out)
    assert again[1:4] == [["20.0", "0.3"], ["60.0", "0.1"], ["33.3", "0.7"]]


def test_a_factorial_at_its_limits_is_extended_for_a_closed_measure(run, tmp_path):
    (tmp_path / "corners.csv").write_text("a,b\n0,0\n0,9\n9,0\n9,9\n")
    plan = rows(run("points", 5, "--extend", "corners.csv", "--bounds", "0:9", "--measure", "CD").out)
    assert [float(value) for value in plan[-1]] == pytest.approx([4.5, 4.5])


def test_a_table_of_levels_is_extended_in_its_own_coding(run):
    done = run("points", 9, "--extend", "levels.txt", "--levels", 3, "--measure", "MD")
    assert "took its integers for the design's levels" in done.err
    assert sorted(rows(done.out)[1:]) == sorted([str(a), str(b)] for a in (-1, 0, 1) for b in (-1, 0, 1))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--measure", "CD", "--gamma", "1"], "not both"),
        (["--levels"], "needs their number"),
        (["--extend", "runs.csv"], "--bounds"),
        (["--extend", "runs.csv", "--bounds", "20:50,0:1"], "outside its bounds"),
        (["--extend", "runs.csv", *BOUNDS, "-o", "runs.csv"], "would be lost"),
        (["--extend", "runs.csv", *BOUNDS, "--dimension", "3"], "have 2 factors"),
        (["--extend", "levels.txt", "--levels", "6"], "has fewer levels than --levels"),
        (["--extend", "none.csv"], "cannot read none.csv"),
        ([*BOUNDS, "--dimension", "3"], "2 pairs for 3 factors"),
        ([*BOUNDS, "--format", "lattice"], "neither units nor existing runs"),
        (["--measure", "CD", "--format", "lattice"], "are no lattices"),
        (["--columns", "1,2"], "names the factors"),
        (["--transpose"], "add --extend"),
    ],
)
def test_a_bad_request_is_refused_and_nothing_is_lost(run, tmp_path, words, cause):
    assert cause in run("points", 6, *words, status=1).err
    assert (tmp_path / "runs.csv").read_text(encoding="utf-8") == RUNS


def test_score_compares_in_the_measure_that_is_named(run):
    run("points", 5, "--measure", "WD", "-o", "best.csv")
    assert "0.1514669014 (proved optimal)" in run("score", "best.csv", "--measure", "wd").out
    assert "no set of 5 points ships for MD" in run("score", "best.csv", "--measure", "MD").out
    assert "not both" in run("score", "best.csv", "--measure", "MD", "--gamma", "2", status=1).err


def test_only_a_balanced_table_is_compared_with_designs_on_its_levels(run, tmp_path):
    (tmp_path / "uneven.txt").write_text("a b\n1 1\n1 2\n3 3\n")
    for name, levels in (("levels.txt", [3, 3]), ("uneven.txt", None)):
        score = json.loads(run("score", name, "--levels", 3, "--measure", "MD", "--search", "--json").out)
        assert score["reference"]["levels"] == levels
        assert score["reference"]["ratio"] == pytest.approx(
            score["mixture"] / score["reference"]["discrepancy"]
        )


def test_plot_draws_a_design_and_leaves_a_one_where_it_is(run, tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr("matplotlib.axes.Axes.scatter", lambda _, x, y, **__: drawn.append(np.c_[x, y]))
    (tmp_path / "edge.csv").write_text("x,y\n1,0.5\n0.25,0.75\n")
    run("plot", "edge.csv", "--measure", "CD")
    run("plot", 4, "--measure", "CD", "--levels", 4)
    assert drawn[0][0] == pytest.approx([1, 0.5])
    assert centered_discrepancy(drawn[1]) ** 2 == pytest.approx(0.0162624782986)


def test_runs_that_miss_their_levels_are_noted(call):
    runs, options = "t,p\n25,1\n35,2\n45,3\n55,4\n", ("--measure", "CD", "--levels", "4", "--effort", "0.001")
    wrong = call("points", "6", "--extend", "-", "--bounds", "25:55,0.5:4.5", *options, stdin=runs)[2]
    assert "4 of the 4 runs are off the levels of 't', which go from 28.75 to 51.25 in steps of 7.5" in wrong
    assert "'p'" not in wrong.partition("off the levels")[2]
    assert (
        "off the"
        not in call("points", "6", "--extend", "-", "--bounds", "20:60,0.5:4.5", *options, stdin=runs)[2]
    )
