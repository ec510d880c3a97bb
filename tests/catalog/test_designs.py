"""The library's sets for a measure, on levels, and after runs that were made already."""

import copy
import pickle
import warnings
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from driver import ROOT
from scipy.stats import qmc

import torusqmc
from torusqmc import OptimalEngine, TorusError, optimal_points
from torusqmc.model.case import Case
from torusqmc.model.measures import MEASURES
from torusqmc.model.space import Space, parse_space

QUICK = {"effort": 0.01}


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr("torusqmc.catalog.spot.cache_root", lambda: tmp_path)


def counts(found, axis):
    return np.bincount(found.levels[:, axis], minlength=found.level_counts[axis] + 1)[1:].tolist()


@pytest.mark.filterwarnings("ignore:this set parks")
@pytest.mark.parametrize("measure", MEASURES.values(), ids=MEASURES)
def test_the_discrepancy_is_exactly_that_of_the_points(measure):
    found = optimal_points(10, measure=measure.name.swapcase(), existing=[[0.3, 0.7]], **QUICK)
    function = getattr(torusqmc, f"{measure.key}_discrepancy")
    assert (found.measure, found.status, found.gap, found.wce2_lower) == (
        measure.name,
        "best-known",
        None,
        None,
    )
    assert function(found.points, squared=True, exact=True) == measure.base**2 * found.wce2_upper
    assert found.discrepancy == pytest.approx(function(found.points), rel=1e-14)


@pytest.mark.parametrize(("measure", "gamma"), [("wd", "3/2"), ("periodic-l2", 6)])
def test_a_periodic_measure_is_its_weight_and_keeps_its_proof(measure, gamma):
    assert optimal_points(13, measure=measure) == optimal_points(13, gamma)
    assert optimal_points(13, measure=measure).status == "proved"
    assert optimal_points(2048, measure=measure).status == "lattice"
    assert (optimal_points(13).measure, optimal_points(13).discrepancy) == (None, None)


@pytest.mark.parametrize("levels", [14, 4, [2, 7, 5], [1, 20, 14], np.array([3, 3, 100])], ids=str)
def test_levels_are_balanced_midpoints(levels):
    found = optimal_points(14, dimension=3, measure="MD", levels=levels, effort=0.05)
    assert np.array_equal(found.points, (2 * found.levels - 1) / (2 * np.array(levels)))
    assert all(np.ptp(counts(found, axis)) <= 1 for axis in range(3))
    assert found.discrepancy**2 == pytest.approx(qmc.discrepancy(found.points, method="MD"))
    assert (found.gamma, found.lattice_generator) == (None, None)


@pytest.mark.parametrize(("n", "dimension"), [(16, 2), (40, 5), (100, 12)])
def test_the_least_effort_beats_the_optimised_hypercube_of_scipy(n, dimension):
    rival = qmc.LatinHypercube(dimension, optimization="random-cd" if n < 100 else None, rng=0).random(n)
    found = optimal_points(n, dimension=dimension, measure="CD", levels=n, effort=0.001)
    assert found.discrepancy**2 < qmc.discrepancy(rival)


@pytest.mark.parametrize(
    "request_", [{"measure": "CD"}, {"gamma": 2}, {"measure": "WD", "levels": 5}], ids=str
)
def test_existing_runs_come_first_and_unchanged(request_):
    runs = np.array([[0.9, 1, 1e-300], [0.1, 0, 1 / 3], [0.1, 0, 1 / 3]])
    found = optimal_points(11, existing=pd.DataFrame(runs), **request_, **QUICK)
    assert (found.points.shape, found.existing, found.status) == ((11, 3), 3, "best-known")
    assert np.array_equal(found.points[:3], runs)
    assert found == optimal_points(11, existing=runs, **request_, **QUICK)
    assert found != optimal_points(11, existing=runs[::-1], **request_, **QUICK)
    assert np.array_equal(optimal_points(3, existing=runs, **request_).points, runs)


def test_the_new_runs_fill_the_emptiest_levels():
    crowded = [[0.1, 0.3]] * 5 + [[0.3, 0.6]]
    found = optimal_points(10, measure="CD", levels=[4, 10], existing=crowded, **QUICK)
    assert counts(found, 0)[0] == 5 and sorted(counts(found, 0)) == [1, 2, 2, 5]
    assert counts(found, 1)[3] == 5 and sorted(counts(found, 1)) == [0] * 4 + [1] * 5 + [5]


def test_a_latin_hypercube_doubles_into_another():
    half = optimal_points(10, dimension=3, measure="CD", levels=10, **QUICK)
    whole = optimal_points(20, measure="CD", levels=20, existing=half, **QUICK)
    assert all(counts(whole, axis) == [1] * 20 for axis in range(3))


def test_no_existing_runs_are_like_none():
    assert optimal_points(8, 6, existing=np.empty((0, 3))) == optimal_points(8, 6, dimension=3)


def test_parked_points_are_reported():
    with pytest.warns(UserWarning, match="parks .* of its 6 points on the boundary"):
        found = optimal_points(6, dimension=6, measure="extreme-L2", **QUICK)
    assert found.parked and all(
        np.minimum(point, 1 - point).min() < 1e-6 for point in found.points[found.parked]
    )
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert optimal_points(6, measure="L2-star", existing=[[1, 1]], **QUICK).parked == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"gamma": 1, "measure": "CD"}, "gamma or a measure, not both"),
        ({"measure": "star"}, "measure must be one of"),
        ({"measure": "CD", "smoothness": 2}, "has the smoothness 1"),
        ({"measure": "CD", "dimension": 33}, "up to 32 dimensions"),
        ({"measure": "CD", "n": 1025}, "up to N = 1024"),
        ({"levels": 4, "n": 1025}, "up to N = 1024"),
        ({"levels": 0}, "a number of levels must be a whole number"),
        ({"levels": 2.5}, "a number of levels must be a whole number"),
        ({"levels": True}, "a number of levels must be a whole number"),
        ({"levels": []}, "levels is empty"),
        ({"levels": 1025}, "up to 1024 levels"),
        ({"levels": [2, 3], "dimension": 3}, "levels lists 2 numbers in dimension 3"),
        ({"existing": [[0.5, 1.01]]}, r"existing\[0, 1\] is 1.01, not a number in \[0, 1\]"),
        ({"existing": [[0.5, np.nan]]}, r"existing\[0, 1\] is nan"),
        ({"existing": np.zeros((9, 2))}, "9 existing runs, more than N = 8"),
        ({"existing": [[0.5, 0.5]], "dimension": 3}, "have 2 factors, but the design has 3"),
        ({"existing": [0.5, 0.5]}, "a row for each run"),
        ({"existing": [[0.5, 0.5]], "smoothness": 2}, "at the smoothness 1"),
        ({"existing": [[0.5, 0.5]], "n": 2000}, "up to N = 1024"),
    ],
)
def test_a_bad_request_names_its_cause(arguments, cause):
    with pytest.raises(TorusError, match=cause):
        optimal_points(**{"n": 8} | arguments)


def test_a_design_survives_copying():
    found = optimal_points(6, measure="CD", levels=3, **QUICK)
    for twin in (pickle.loads(pickle.dumps(found)), copy.copy(found)):
        assert twin == found and twin.levels is not found.levels and twin.space == found.space
    assert "measure='CD'" in repr(found)


@pytest.mark.parametrize("traits", [{"measure": "L2-star"}, {"gamma": "1/2", "levels": [3, 4, 3]}], ids=str)
def test_a_space_survives_its_name_and_its_document(traits):
    space = parse_space(dimension=3, **traits)
    assert Case.from_name(Case(9, space).name).space == Space.from_document(space.to_document()) == space
    assert not space.is_like(dimension=3) and not space.is_torus


@pytest.mark.parametrize("measure", ["CD", "L2-star", "WD"])
def test_each_copy_of_the_engine_keeps_the_discrepancy_and_the_levels(measure):
    traits = {"measure": measure, "levels": [3, 6, 3, 6], "effort": 0.01}
    best, copies = optimal_points(6, **traits), OptimalEngine(6, rng=1, **traits).random(48).reshape(8, 6, 4)
    function = getattr(torusqmc, f"{MEASURES[measure].key}_discrepancy")
    assert len({each.tobytes() for each in copies}) > 1
    for each in copies:
        assert function(each) == pytest.approx(best.discrepancy)
        assert np.sort(each, axis=0) == pytest.approx(np.sort(best.points, axis=0))
    assert np.array_equal(OptimalEngine(6, shift=False, **traits).random(6), best.points)
    assert np.array_equal(
        OptimalEngine(6, shift=False, **traits).integers([3, 6, 3, 6], n=6), best.levels - 1
    )
    with pytest.raises(TorusError, match="tent"):
        OptimalEngine(6, tent=True, **traits)


def test_one_dimension_gets_the_midpoints():
    found = optimal_points(4, dimension=1, measure="L2-star", **QUICK)
    assert found.wce2_upper == Fraction(1, 12 * 16)


def test_the_l2_star_sets_ship_and_tie_or_beat_every_record():
    records = pd.read_csv(ROOT / "benchmarks" / "published_l2_star.csv", comment="#")
    assert len(records) == 25
    for n, dimension, record in records.itertuples(index=False):
        shipped = optimal_points(n, dimension=dimension, measure="L2-star")
        assert (shipped.status, "on the spot" in shipped.config, shipped.parked) == ("best-known", False, [])
        assert qmc.discrepancy(shipped.points, method="L2-star") < record + 1e-12  # they have 12 decimals
