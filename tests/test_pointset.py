"""A point set as a value, and its size however it is written."""

import copy
import dataclasses
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree
from scipy.stats import qmc

from torusqmc import TorusError, optimal_points, wce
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
    [lambda s: s, copy.copy, copy.deepcopy, dataclasses.replace, lambda s: pickle.loads(pickle.dumps(s))],
)
def test_neither_it_nor_a_copy_can_be_changed(clone):
    point_set = clone(BEST)
    assert point_set == BEST
    for array in (point_set.points, point_set.points.base, point_set[0], np.asarray(point_set, copy=False)):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0.5
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.setflags(write=True)
    with pytest.raises(dataclasses.FrozenInstanceError):
        point_set.status = "undecided"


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
