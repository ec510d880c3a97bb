"""The workflow outside the plane's space."""

import csv
from fractions import Fraction

import pytest
from driver import jobs, snakemake

from torusqmc import mixture_discrepancy, optimal_points, wce
from torusqmc.checker import run

pytestmark = pytest.mark.whole_runs


def rows_of(path):
    with path.open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def test_the_plane_and_three_dimensions_share_a_run_and_both_methods_agree(tmp_path):
    config = ["--config", "sizes=[1, 2, 3, 4, 5, 6]", "gammas=[1.5, 6]", "shards_by_size={6: 2}"]
    snakemake(tmp_path / "slow", "summary", *config, "dimensions=3", "method=exhaustive")
    output = snakemake(tmp_path, *config, "dimensions=3", "best_known_sizes=[9]", "effort=0.02")
    assert "Proved optimal and verified: N = 1–6 at γ = 3/2, 6 in dimension 3." in output
    results = tmp_path / "results"
    pruned, exhaustive = (
        rows_of(each / "tables" / "summary.csv") for each in (results, tmp_path / "slow/results")
    )
    claims = ["n", "gamma", "dimension", "status", "wce", "permutation", "lattice_generator", "wce2_exact"]
    assert [[row[key] for key in claims] for row in pruned[:12]] == [
        [row[key] for key in claims] for row in exhaustive
    ]
    assert [(row["status"], bool(row["gap"])) for row in pruned[12:]] == [("best-known", True)] * 2
    for row in pruned:
        points = [list(point.values()) for point in rows_of(results / row["points"])]
        assert wce(points * 3, row["gamma"]) == pytest.approx(float(row["wce"]), rel=1e-12)
    assert run(results) == 0
    assert "Results at γ = 6 in dimension 3" in (results / "report.html").read_text(encoding="utf-8")

    planned = jobs(snakemake(tmp_path, "--dry-run", *config, "dimensions=[2, 3]"))
    assert (planned["floor"], planned["certify"]) == (6, 12)  # only the plane's


def test_smoothness_2_is_proved_compared_and_exported(tmp_path):
    config = ["--config", "smoothness=2", "sizes=[5]", "best_known_sizes=[4]", "effort=0.02"]
    output = snakemake(tmp_path, "all", "catalog", *config, "gammas=[100, [7, 1]]")
    assert "One set is optimal for every γ in (0, 100] at N = 5 with smoothness 2." in output
    results = tmp_path / "results"
    summary = {(row["n"], row["gamma"]): row for row in rows_of(results / "tables" / "summary.csv")}
    assert {row["smoothness"] for row in summary.values()} == {"2"}
    assert summary["5", "7,1"]["status"] == "proved" and float(summary["4", "100"]["gap"]) > 0
    assert run(results) == 0 and (results / "catalog" / "n005_r2_gamma100.json").exists()

    four, five = rows_of(results / "tables" / "smoothness.csv")
    assert (five["lattice_generator"], five["same_class_as_smoothness_1"]) == ("2", "true")
    assert (four["status"], four["gamma_at_smoothness_1"]) == ("best-known", "5/2")
    (beaten,) = rows_of(results / "tables" / "fibonacci_beaten.csv")
    better = [[f"{value}/{beaten['denominator']}" for value in beaten[axis].split()] for axis in "xy"]
    sets = {
        "better": list(zip(*better, strict=True)),
        "lattice": [[f"{i}/5", f"{2 * i % 5}/5"] for i in range(5)],
    }
    for name, points in sets.items():
        assert wce(points, beaten["gamma"], smoothness=2, squared=True, exact=True) == Fraction(
            beaten[f"{name}_wce2"]
        )
    assert Fraction(beaten["better_wce2"]) < Fraction(beaten["lattice_wce2"])
    assert "What changes with smoothness" in (results / "report.html").read_text(encoding="utf-8")


def test_a_search_over_the_budget_stops_with_its_space(tmp_path):
    config = ["--config", "dimensions=3", "sizes=[8]", "gammas=6", "budget=1e-9"]
    output = snakemake(tmp_path, "plans", *config, succeeds=False)
    assert "N = 8 at gamma = 6 in dimension 3 would take" in output.splitlines()[-1]


def test_single_cases_run_and_one_that_no_method_reaches_is_labelled_and_counted(tmp_path):
    cases = "cases=[{n: 3, gamma: 2}, {n: 3, gamma: 50}, {n: 4, dimension: 4}, {n: 4, best_known: true}]"
    output = snakemake(tmp_path, "--config", cases, "effort=0.01")
    assert "2 cases that were to be proved got best-known sets" in output
    rows = rows_of(tmp_path / "results" / "tables" / "summary.csv")
    assert [(row["n"], row["gamma"], row["dimension"], row["status"]) for row in rows] == [
        ("3", "2", "2", "proved"),
        ("3", "50", "2", "best-known"),
        ("4", "1", "2", "best-known"),
        ("4", "1", "4", "best-known"),
    ]
    assert run(tmp_path / "results") == 0


def test_designs_are_found_checked_and_reported(tmp_path):
    config = ["sizes=[]", "best_known_sizes=[4, 6]", "measures=[MD]", "levels=[n, free]", "dimensions=3"]
    output = snakemake(tmp_path, "all", "catalog", "--config", *config, "effort=0.01")
    assert "Best known, not proved: N = 4, 6 for MD in dimension 3 on N levels." in output
    results = tmp_path / "results"
    rows = rows_of(results / "tables" / "summary.csv")
    assert sorted((row["n"], row["gamma"], row["measure"], row["levels"]) for row in rows) == [
        (n, "", "MD", levels) for n in "46" for levels in ("", n)
    ]
    for row in rows:
        points = [list(point.values()) for point in rows_of(results / row["points"])]
        assert mixture_discrepancy(points) == pytest.approx(float(row["discrepancy"]), rel=1e-12)
    assert run(results) == 0
    page = (results / "report.html").read_text(encoding="utf-8")
    assert "The sets for MD in dimension 3 on N levels" in page and "designs_d3_mixture_latin.pdf" in page
    assert (results / "catalog" / "n006_d3_mixture_q6_gamma1.json").exists()


def test_latin_designs_are_proved_from_shared_searches_and_say_among_what(tmp_path):
    config = ["--config", "sizes=[6, 11]", "measures=[CD, L2-star, WD, MD]", "levels=[n]", "shards=2"]
    output = snakemake(tmp_path, "all", "catalog", *config, "effort=0.01")
    assert "among Latin designs at the midpoints only: N = 6, 11 for L2-star on N levels." in output
    assert jobs(output)["enumerate"] == 2 * (1 + 2)  # one shard for CD and L2-star, and the plane's two
    results = tmp_path / "results"
    for row in rows_of(results / "tables" / "summary.csv"):
        if row["measure"] != "MD":
            shipped = optimal_points(int(row["n"]), measure=row["measure"], levels=int(row["n"]))
            claim = row["status"], Fraction(row["wce2_exact"]), int(row["optimal_classes"])
            assert claim == ("proved", shipped.wce2_upper, shipped.optimal_classes)
        else:
            assert (row["status"], row["optimal_among"]) == ("best-known", "")
    assert run(results) == 0
    page = (results / "report.html").read_text(encoding="utf-8")
    assert "proved optimal among Latin designs at the midpoints" in page and "the same" in page
    assert "exactly one set" not in page
    assert (results / "catalog" / "n011_centered_q11_gamma1.json").exists()

    too_small = snakemake(tmp_path, *config, "sizes=[40]", "measures=[CD]", "budget_gb=0.1", succeeds=False)
    assert "GB, and the budget_gb is 0.1" in too_small.splitlines()[-1]
