"""`score`: the columns that it names, the order of its work, and what it says of bounds."""

import dataclasses
import json
from fractions import Fraction

import numpy as np
import pytest

import torusqmc
from torusqmc import TorusError, optimal_points

KEYS = ["periodic_l2", "wrap_around", "centered", "mixture", "l2_star", "extreme_l2"]
LATTICE = "".join(f"{i}/5,{2 * i % 5}/5\n" for i in range(5))
SIGNED = "a,b\n-0.8,-0.8\n-0.4,0\n0,0.8\n0.4,-0.4\n0.8,0.4\n"


def test_the_columns_are_named_if_the_file_names_them(call):
    assert "columns      depth, flow\n" in call("score", "-", stdin="depth,flow\n" + LATTICE)[1]
    assert json.loads(call("score", "-", "--json", stdin="y,x\n" + LATTICE)[1])["columns"] == ["x", "y"]
    assert json.loads(call("score", "-", "--json", stdin=LATTICE)[1])["columns"] is None


@pytest.mark.parametrize(
    "argv", [["--bounds", "-1:1", "-"], ["-", "--bounds=-1:1,-1:1"], ["-", "--bo", "-1.:1", "--pick", "1"]]
)
def test_negative_bounds(call, argv):
    assert "equals the optimum" in call("score", *argv, stdin=SIGNED)[1]


def test_the_measure_that_may_be_refused_comes_first(call, monkeypatch):
    def refuse(numerators, denominator, spaces):
        raise TorusError(f"refused at smoothness {[space.smoothness for space in spaces]}")

    monkeypatch.setattr("torusqmc.discrepancy.pairs._by_sorting", refuse)
    assert "refused at smoothness [2]" in call("score", "-", "--smoothness", "2", stdin=LATTICE)[2]


def test_a_large_lattice_is_compared_with_ours(call):
    score = json.loads(call("score", "-", "--json", "--search", stdin="# lattice\n3\n1031\n1\n5\n77\n")[1])
    assert score["reference"]["status"] == "lattice" and score["reference"]["ratio"] > 1


def serve_scaled(monkeypatch, lower, upper, status):
    best = optimal_points(5)
    square = best.wce2_upper
    changed = dataclasses.replace(
        best, status=status, wce2_lower=square * lower, wce2_upper=square * upper, wce=best.wce * upper**0.5
    )
    monkeypatch.setattr("torusqmc.catalog.serve.shipped_points", lambda n, space: changed)


@pytest.mark.parametrize("status", ["proved", "best-known"])
@pytest.mark.parametrize("lower", [4, 1 + Fraction(1, 10**8)])
@pytest.mark.parametrize("argv", [["score", "-"], ["score", "-", "--json"]])
def test_a_bound_above_the_file_is_damage(call, monkeypatch, argv, lower, status):
    serve_scaled(monkeypatch, lower, 4, status)
    status, out, err = call(*argv, stdin=LATTICE)
    assert (status, out) == (1, "")
    assert "shipped data is damaged" in err


@pytest.mark.parametrize("argv", [["score", "-"], ["points", "5"]])
def test_a_bound_above_the_shipped_set_is_damage(call, monkeypatch, argv):
    serve_scaled(monkeypatch, Fraction(101, 100), 1, "best-known")
    status, out, err = call(*argv, stdin="0,0\n" * 5)
    assert (status, out) == (1, "")
    assert "shipped data is damaged" in err


def test_rounding_is_no_damage_and_nothing_is_below_the_optimum(call, monkeypatch):
    over = 1 + Fraction(5, 10**10)
    serve_scaled(monkeypatch, over, over, "proved")
    assert json.loads(call("score", "-", "--json", stdin=LATTICE)[1])["bound"]["gap"] >= 0
    assert "between the proved bounds on the optimum" in call("score", "-", stdin=LATTICE)[1]


@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize(("scale", "options"), [(1, []), (8, ["--bounds", "0:8"])])
def test_every_measure_is_reported_and_a_one_stays_a_one(call, dimension, scale, options):
    points = np.array([[1, 0.25, 0.5], [0.5, 1, 0], [0.125, 0.5, 1], [0, 0.75, 0.375]])[:, :dimension]
    text = "".join(",".join(map(str, row)) + "\n" for row in (scale * points).tolist())
    score = json.loads(call("score", "-", "--json", *options, stdin=text)[1])
    printed = call("score", "-", *options, stdin=text)[1]
    for key in KEYS:
        assert score[key] == pytest.approx(getattr(torusqmc, f"{key}_discrepancy")(points), rel=1e-13)
        assert f"\n{key:<12} {score[key]:.10g}\n" in printed


def test_a_small_lattice_has_the_measures_of_its_points(call):
    of_points, of_lattice = (
        json.loads(call("score", "-", "--json", stdin=text)[1])
        for text in (LATTICE, "# lattice\n2\n5\n1\n2\n")
    )
    assert [of_lattice[key] for key in KEYS] == pytest.approx([of_points[key] for key in KEYS], rel=1e-13)


@pytest.mark.parametrize("text", ["# lattice\n3\n10007\n1\n544\n5733\n", "# lattice\n2\n317811\n1\n196418\n"])
def test_a_large_lattice_has_only_the_periodic_measures(call, text):
    score = json.loads(call("score", "-", "--json", stdin=text)[1])
    assert [key for key in KEYS if score[key] is not None] == ["periodic_l2", "wrap_around"]
    status, out, err = call("score", "-", stdin=text)
    assert status == 0 and "centered     not computed\n" in out
    assert "centered, mixture, l2_star, extreme_l2: not computed" in err


def test_the_best_latin_design_is_a_reference_and_no_bound_for_other_sets(call):
    table = "".join(f"{level + 1},{3 * level % 8 + 1}\n" for level in range(8))
    status, text, _ = call("score", "-", "--levels", "8", "--measure", "CD", stdin=table)
    assert status == 0 and "(proved optimal among Latin designs at the midpoints)" in text
    score = json.loads(call("score", "-", "--levels", "8", "--measure", "CD", "--json", stdin=table)[1])
    assert score["bound"] is None and score["reference"]["ratio"] > 1


@pytest.mark.parametrize("measure", ["CD", "WD"])
def test_a_proved_design_scores_as_the_best_of_its_kind(call, measure):
    options = "--measure", measure, "--bounds", "100:220,0:1.2"
    text = call("score", "-", *options, stdin=call("points", "10", "--levels", "10", *options)[1])[1]
    assert "among Latin designs at the midpoints" in text and "equals the best of those" in text
