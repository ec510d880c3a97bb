import json
from fractions import Fraction

import numpy as np
import pytest
import yaml
from driver import ROOT

from torusqmc import available_sizes, optimal_points, wce
from torusqmc.catalog import serve as catalog
from torusqmc.errors import TorusError
from torusqmc.exact.grid import best_lattice

PROVED = [n for n, status in available_sizes().items() if status == "proved"]


def test_every_size_of_the_shipped_configs_is_served_with_its_status():
    expected = {}
    for name in ("config", "frontier"):
        config = yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text(encoding="utf-8"))
        expected |= dict.fromkeys(config["sizes"], "proved")
        expected |= dict.fromkeys(config["best_known_sizes"], "best-known")
    assert available_sizes() == expected


@pytest.mark.parametrize("n", PROVED)
def test_a_proved_size_is_proved_at_any_gamma(n):
    for gamma in (1e-30, np.random.default_rng(n).uniform(0, 6), 6):
        best = optimal_points(n, gamma=gamma)
        assert (best.status, np.asarray(best).shape) == ("proved", (n, 2))
        assert best.wce2_upper - best.wce2_lower <= best.wce2_lower / 10**20
        assert wce(best.points, gamma=gamma) == pytest.approx(best.wce, rel=1e-12)


def test_the_optimal_class_can_change_with_gamma():
    assert optimal_points(16, gamma=1).permutation != optimal_points(16, gamma=6).permutation


@pytest.mark.parametrize(("index", "n"), [(8, 21), (9, 34), (10, 55), (11, 89), (12, 144)])
def test_the_fibonacci_optima_match_the_closed_form(index, n):
    low, high = 0, 1
    for _ in range(2 * index):
        low, high = high, low + high
    expected = Fraction(index * low, 75 * n * n) + Fraction(83, 900) - Fraction((-1) ** index, 30 * n * n)
    best = optimal_points(n, gamma=6)
    assert n * n * best.wce2_lower / 9 == n * n * best.wce2_upper / 9 == expected


@pytest.mark.parametrize("n", [37, 64, 128])
def test_a_best_known_set_is_at_least_as_good_as_the_best_lattice(n):
    best = optimal_points(n, gamma=2)
    lattice = [(Fraction(i, n), Fraction(rank, n)) for i, rank in enumerate(best_lattice(n))]
    assert best.status == "best-known"
    assert best.wce2_upper <= wce(lattice, gamma=2, squared=True, exact=True)
    assert best.wce2_lower is None if n > 64 else best.wce2_lower < best.wce2_upper


@pytest.mark.parametrize(
    ("n", "gamma", "cause"),
    [
        (500, 1, r"best_known_sizes=\[500\]"),
        (0, 1, "whole"),
        (2.5, 1, "whole"),
        (5, 7, "convex"),
        (5000, 1, "limit"),
    ],
)
def test_what_is_not_served_gets_the_reason(n, gamma, cause):
    with pytest.raises(TorusError, match=cause):
        optimal_points(n, gamma=gamma)


def test_an_entry_whose_search_was_too_narrow_proves_nothing(tmp_path, monkeypatch):
    entry = json.loads((catalog.DATA / "n016.json").read_text())
    (tmp_path / "n016.json").write_text(json.dumps(entry | {"threshold": entry["level"]}))
    monkeypatch.setattr(catalog, "DATA", tmp_path)
    with pytest.raises(TorusError, match="too narrow"):
        optimal_points(16, gamma=6)
