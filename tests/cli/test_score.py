"""`score`: the columns that it names, the order of its work, and what it says of bounds."""

import dataclasses
import json
from fractions import Fraction

import pytest

from torusqmc import TorusError, optimal_points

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
    def refuse(points, spaces):
        raise TorusError(f"refused at smoothness {[space.smoothness for space in spaces]}")

    monkeypatch.setattr("torusqmc.cli.score.squared_errors", refuse)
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
