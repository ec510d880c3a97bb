"""A point set as a value, and its size however it is written."""

import copy
import dataclasses
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree
from scipy.stats import qmc

from torusqmc import OptimalEngine, PointSet, TorusError, optimal_points, wce
from torusqmc.model.sizes import parse_size

LATTICE = [[0, 0], [0.2, 0.4], [0.4, 0.8], [0.6, 0.2], [0.8, 0.6]]
BEST = optimal_points(5)


def test_it_is_a_sequence_of_points():
    assert len(BEST) == 5
    assert [point.tolist() for point in BEST] == LATTICE
    assert (BEST[-1].tolist(), BEST[1, 1], BEST[:2, 0].tolist()) == ([0.8, 0.6], 0.4, [0, 0.2])
    assert (0.2, 0.4) in BEST
    assert (0.2, 0.2) not in BEST


def test_equal_sets_have_equal_hashes():
    assert len({BEST, optimal_points(5, gamma="1.0")}) == 1
    for change in ({"gamma": Fraction(6)}, {"status": "best-known"}, {"points": BEST.points[::-1]}):
        assert dataclasses.replace(BEST, **change) != BEST
    assert BEST != "proved"


@pytest.mark.parametrize(
    "clone",
    [
        lambda _: optimal_points(5),
        copy.copy,
        copy.deepcopy,
        dataclasses.replace,
        lambda s: pickle.loads(pickle.dumps(s)),
    ],
)
def test_points_change_in_place_and_spoil_nothing_else(clone):
    point_set = clone(BEST)
    assert point_set == BEST
    keyed = {point_set: "kept"}
    for array in (point_set.points, point_set[:], np.asarray(point_set, copy=False)):
        array *= 2
    assert np.array_equal(point_set.points, 8 * np.array(LATTICE))
    assert (keyed[point_set], hash(point_set)) == ("kept", hash(BEST))
    assert BEST.points.tolist() == optimal_points(5).points.tolist() == LATTICE
    with pytest.raises(dataclasses.FrozenInstanceError):
        point_set.status = "undecided"


@pytest.mark.parametrize("commit", ["4b3e607", "f40030d"])
def test_what_an_earlier_commit_pickled_loads_whole(commit):
    stored = pickle.loads((Path(__file__).parent / "stored" / "pickles" / f"{commit}.pickle").read_bytes())
    engine, today = stored.pop("engine"), optimal_points(7, gamma=6)
    assert dataclasses.replace(stored["proved"], config=today.config) == today
    known = stored["best-known"]
    assert (known.n, known.status, known.dimension, known.smoothness) == (35, "best-known", 2, 1)
    assert 1 <= known.gap / (float(known.wce2_upper / known.wce2_lower) ** 0.5 - 1) < 1.01
    for point_set in stored.values():
        assert type(point_set) is PointSet
        assert wce(point_set, point_set.space.weights) == pytest.approx(point_set.wce, rel=1e-12)
        assert pickle.loads(pickle.dumps(point_set)) == point_set
        point_set.points[0] = 0.5
    stream = OptimalEngine(5, rng=1).random(10)
    assert np.array_equal(engine.random(5), stream[5:])
    assert np.array_equal(engine.reset().random(10), stream)


def test_arrays_that_go_in_or_come_out_are_the_callers_own():
    given = np.array(LATTICE)
    point_set = dataclasses.replace(BEST, points=given)
    for array in (given, np.array(point_set), np.asarray(point_set), point_set.points.copy()):
        array *= 2
    assert point_set.points.tolist() == LATTICE


def test_scipy_and_pandas_take_it():
    for points in (BEST, BEST.points):
        assert qmc.discrepancy(points, method="WD") == qmc.discrepancy(LATTICE, method="WD")
        assert qmc.scale(points, [0, 0], [5, 5])[1].tolist() == [1, 2]
        assert KDTree(points).n == 5
        assert wce(pd.DataFrame(points, columns=["x", "y"])) == wce(points) == wce(LATTICE)
    assert qmc.update_discrepancy([0.5, 0.5], BEST.points, qmc.discrepancy(BEST.points, iterative=True)) > 0


def test_a_size_is_any_whole_number():
    for n in (21, 21.0, np.int8(21), np.float32(21), np.array(21), Fraction(21), Decimal(21)):
        assert (parse_size(n), type(parse_size(n))) == (21, int)
    for n in (True, np.True_, 2.5, np.nan, np.inf, 0, -1.0, "21", None, [21], np.array([21]), 21j):
        with pytest.raises(TorusError, match="N must be a whole number of at least 1, not "):
            parse_size(n)
