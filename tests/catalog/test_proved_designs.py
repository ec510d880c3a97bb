"""The proved Latin designs that the library serves."""

import pickle

import numpy as np
import pytest
import yaml
from driver import ROOT
from scipy.stats import qmc

from torusqmc import TorusError, available_sizes, optimal_points
from torusqmc.methods.latin import serve
from torusqmc.model.case import Case
from torusqmc.paper.design_tables import beside_the_tables

AMONG = "Latin designs at the midpoints"


def sizes_of(name):
    return yaml.safe_load((ROOT / "config" / "catalog" / f"{name}.yaml").read_text(encoding="utf-8"))


def test_the_sizes_of_the_config_and_those_of_the_plane_are_proved():
    expected = dict.fromkeys(sizes_of("latin")["sizes"], "proved")
    assert available_sizes(measure="CD", levels="n") == expected
    assert available_sizes(measure="L2-star", levels="n") == expected
    assert set(range(1, 33)) <= set(expected)
    of_the_plane = {n: status for n, status in available_sizes("3/2").items() if status == "proved"}
    assert available_sizes(measure="WD", levels="n") == of_the_plane


@pytest.mark.parametrize("measure", ["CD", "L2-star", "WD"])
def test_each_proved_design_is_latin_and_has_scipys_value(measure):
    for n in (n for n in available_sizes(measure=measure, levels="n") if n <= 233):
        best = optimal_points(n, measure=measure, levels=n, effort=0.01)
        assert (best.status, best.optimal_among, best.gap) == ("proved", AMONG, 0)
        assert best.wce2_lower == best.wce2_upper and best.optimal_classes >= 1
        assert (np.arange(1, n + 1) == np.sort(best.levels, axis=0).T).all()
        square = qmc.discrepancy(best.points, method=measure) ** (2 if measure == "L2-star" else 1)
        assert square == pytest.approx(float(best.squared_discrepancy), rel=1e-7)


def test_the_optima_equal_the_published_tables_or_improve_on_them():
    verdicts = {}
    for n in range(4, 31):
        best = optimal_points(n, measure="CD", levels=n)
        verdicts[n] = beside_the_tables(Case(n, best.space), best.squared_discrepancy).verdict
    assert {verdicts[n] for n in range(4, 25)} == {"equal"}
    assert {verdicts[n] for n in range(25, 30)} == {"improved"} and verdicts[30] != "worse"


def test_the_claim_is_shown_with_the_set_and_free_points_do_better():
    best = optimal_points(12, measure="CD", levels=12)
    assert f"optimal_among={AMONG!r}, optimal_classes=4" in repr(best)
    assert pickle.loads(pickle.dumps(best)) == best
    assert optimal_points(12, measure="L2-star").wce < optimal_points(12, measure="L2-star", levels=12).wce


@pytest.mark.parametrize(
    "request_",
    [
        {"measure": "MD", "levels": 8},
        {"measure": "extreme-L2", "levels": 8},
        {"measure": "CD", "levels": 4},
        {"measure": "CD", "levels": [8, 4]},
        {"measure": "WD", "levels": 16},
        {"measure": "CD", "levels": 8, "dimension": 3},
        {"measure": "CD", "levels": 8, "existing": [[1 / 16, 1 / 16]]},
        {"gamma": [1, 2], "levels": 8},
        {"measure": "CD"},
    ],
    ids=str,
)
def test_no_other_design_is_called_proved(request_, tmp_path, monkeypatch):
    monkeypatch.setattr("torusqmc.catalog.spot.cache_root", lambda: tmp_path)
    found = optimal_points(8, effort=0.001, **request_)
    assert (found.status, found.optimal_among, found.optimal_classes) == ("best-known", None, None)


@pytest.mark.parametrize("measure", ["CD", "WD"])
def test_a_worse_design_from_the_prover_is_caught_by_the_checker(measure, monkeypatch):
    certificate = serve.latin_certificate
    monkeypatch.setattr(serve, "latin_certificate", lambda *given: certificate(*given[:2], [tuple(range(9))]))
    with pytest.raises(TorusError, match="the checker refuses"):
        optimal_points(9, measure=measure, levels=9)
