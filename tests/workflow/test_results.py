"""What the workflow writes, held against the paper, the exhaustive method and the library."""

import csv
import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from driver import ROOT, summary_rows

from torusqmc import checker, optimal_points, wce
from torusqmc.catalog.entries import DATA
from torusqmc.files import read_document, read_rows


def test_the_paper_config_proves_every_row_and_differs_only_where_the_errata_say(paper_results):
    rows = summary_rows(paper_results)
    assert list(rows) == [(n, gamma) for n in range(1, 17) for gamma in ("1", "6")]
    assert {row["status"] for row in rows.values()} == {"proved"}
    assert f"{float(rows[12, '1']['wce']):.6g}" == "0.0385349"
    assert f"{float(rows[16, '6']['wce']) / 3:.6g}" == "0.0359189"
    assert rows[16, "6"]["permutation"] == "0 3 11 6 14 1 9 4 12 7 15 2 10 5 13 8"
    assert [n for (n, _), row in rows.items() if row["every_gamma"]] == [1, 2, 3, 5, 7, 8, 12, 13]
    assert Fraction(rows[13, "6"]["wce2_exact"]) / 9 == Fraction(1829, 1028196)

    with (paper_results / "tables" / "audit_values.csv").open(encoding="utf-8") as stream:
        audit = list(csv.DictReader(stream))
    assert len(audit) == 128
    assert sorted(int(row["n"]) for row in audit if "agrees" not in row.values()) == [12, 16, 16, 16]
    assert "29067602676" in (paper_results / "tables" / "table1.csv").read_text(encoding="utf-8")


def test_the_paper_config_prints_little_and_ends_with_what_it_proved(paper_results):
    printed = (paper_results.parent / "done").read_text(encoding="utf-8")
    assert len(printed.encode()) < 30_000
    assert "Proved optimal and verified: N = 1–16 at γ = 1, 6." in printed.splitlines()[-3:]


def test_the_point_files_have_the_error_that_the_summary_states(results):
    for (n, gamma), row in summary_rows(results).items():
        header, *lines = (results / row["points"]).read_text().splitlines()
        assert (header, len(lines)) == ("x,y", n)
        square = wce([line.split(",") for line in lines], gamma=gamma, squared=True, exact=True)
        lower, upper = Fraction(row["wce2_lower"]), Fraction(row["wce2_upper"])
        assert lower <= square <= upper + Fraction(1, 10**28)
        assert (upper - lower <= lower / 10**20) == (row["status"] == "proved")


def test_results_do_not_depend_on_the_number_of_shards(results, paper_results):
    two, one = summary_rows(results), summary_rows(paper_results)
    for n, gamma in set(one) & set(two):
        if two[n, gamma]["status"] == "proved":
            assert one[n, gamma] == two[n, gamma]
            shortlists = [folder / f"pruned/n{n:03d}/shortlist.jsonl" for folder in (results, paper_results)]
            assert list(read_rows(shortlists[0], "shortlist")) == list(read_rows(shortlists[1], "shortlist"))


def test_the_exhaustive_method_agrees_with_the_pruned_one(exhaustive_results, results):
    pruned = summary_rows(results)
    assert len(summary_rows(exhaustive_results)) == 18
    for case, row in summary_rows(exhaustive_results).items():
        assert (row["method"], row["status"]) == ("exhaustive", "proved")
        for column in ("wce", "permutation", "lattice_generator", "wce2_exact"):
            assert row[column] == pruned[case][column]
    outcomes = [
        read_document(path, "exclusion") for path in exhaustive_results.glob("*/n009/gamma6/exclusions/*")
    ]
    assert sum(outcome["cells"] for outcome in outcomes) == 686
    assert sum(outcome["multipliers_not_positive"] for outcome in outcomes) == 0
    assert not list(exhaustive_results.rglob("floor.json"))


def test_a_best_known_set_is_labelled_and_lies_between_the_floor_and_the_lattice(results, paper_results):
    row, optimum = summary_rows(results)[14, "6"], summary_rows(paper_results)[14, "6"]
    assert (row["status"], row["permutation"]) == ("best-known", optimum["permutation"])
    assert Decimal(row["wce2_lower"]) < Decimal(optimum["wce2_lower"])
    assert 0 < float(row["gap"]) < 0.05
    with (results / "tables" / "comparison.csv").open(encoding="utf-8") as stream:
        for line in csv.DictReader(stream):
            others = [float(line[name]) for name in ("lattice", "sobol", "halton", "latin_hypercube")]
            assert float(line["floor"]) <= float(line["wce"]) <= min(others) * (1 + 1e-5)


@pytest.mark.parametrize("n", range(1, 17))
def test_the_shipped_classes_are_those_of_a_fresh_run(paper_results, n):
    name = f"n{n:03d}.json"
    fresh, shipped = (read_document(folder / name, "catalog") for folder in (paper_results / "catalog", DATA))
    assert (fresh["config"], shipped["config"]) == ("config/paper.yaml", "config/config.yaml")
    for key in ("n", "status", "level", "classes"):
        assert shipped[key] == fresh[key]
    # The floor comes from floating point, so its last digits may differ between machines.
    assert Fraction(shipped["threshold"]) == pytest.approx(Fraction(fresh["threshold"]), abs=1e-5)
    assert Fraction(shipped["floor"]["bound"]) == pytest.approx(Fraction(fresh["floor"]["bound"]), abs=1e-5)

    for gamma in ("1", "6"):
        row, served = summary_rows(paper_results)[n, gamma], optimal_points(n, gamma=gamma)
        assert (served.status, served.wce) == ("proved", float(row["wce"]))
        stored = np.loadtxt(paper_results / row["points"], delimiter=",", skiprows=1, ndmin=2)
        np.testing.assert_array_equal(served.points, stored)


def test_results_stored_in_format_version_1_still_verify():
    stored = ROOT / "tests" / "stored" / "version1"
    assert {json.loads(path.read_text())["version"] for path in stored.rglob("*.json")} == {1}
    assert checker.run(stored) == 0
