"""A search for a narrow range of γ, and a large Fibonacci size, through the real Snakemake."""

import csv
import json

import pytest
from driver import jobs, snakemake, summary_rows

from torusqmc import optimal_points
from torusqmc.catalog import entries
from torusqmc.cli import main
from torusqmc.stored.archive import unpack_evidence

pytestmark = pytest.mark.whole_runs


def intervals(results):
    with (results / "tables" / "intervals.csv").open(encoding="utf-8") as stream:
        return [
            (row["n"], row["gamma_low"], row["gamma_high"], row["status"]) for row in csv.DictReader(stream)
        ]


def test_a_search_serves_its_range_and_no_more(tmp_path):
    def run(gammas, *more, options=(), **others):
        config = ["sizes=[36]", f"gammas={gammas}", "shards=2", "effort=0.01", *more]
        return snakemake(tmp_path, "summary", *options, "--config", *config, **others)

    results = tmp_path / "results"
    output = run("[1, 6]", "reach_by_size={36: 3/2}")
    assert "Proved optimal and verified: N = 36 at γ = 1." in output
    assert "Best known, not proved: N = 36 at γ = 6." in output
    assert json.loads((results / "pruned/n036/to3_2/plan.json").read_text())["reach"] == "3/2"
    assert intervals(results) == [("36", "0", "1.5", "proved")]
    assert float(summary_rows(results)[36, "1"]["wce"]) == optimal_points(36, 1).wce

    within = jobs(run("[1, 1.5]", options=["--dry-run"]))
    assert within["certify"] == 1 and not {"floor", "plan", "enumerate", "replay"} & set(within)
    beyond = jobs(run("[1, 6]", options=["--dry-run"]))
    assert (beyond["floor"], beyond["plan"], beyond["certify"]) == (0, 1, 1)
    assert "reach_by_size" in run("[1, 6]", "budget=0.05", succeeds=False).splitlines()[-1]

    certificate = results / "certificates" / "n036_gamma1.json"
    assert main(["verify", str(certificate), "--no-replay"]) == 0


def test_a_large_fibonacci_size_is_proved_from_its_floor(tmp_path):
    config, results = ["--config", "sizes=[233]", "gammas=[12]"], tmp_path / "results"
    for small in ("budget=0.005", "budget_gb=0.1"):
        error = snakemake(tmp_path, "summary", *config, small, succeeds=False).splitlines()[-1]
        assert "the floor of N = 233 would take about" in error

    # The shipped floor spares this test a minute.
    unpack_evidence(entries.evidence_path(entries.DATA, "n233_to12"), results)
    output = snakemake(tmp_path, "all", "catalog", "--rerun-triggers", "mtime", *config)
    assert "One set is optimal for every γ in (0, 12] at N = 233." in output
    row = summary_rows(results)[233, "12"]
    assert (row["status"], row["method"], row["lattice_generator"]) == ("proved", "lattice", "89")
    assert intervals(results) == [("233", "0", "12", "proved")]
    assert "does not prove the conjecture" in (results / "report.html").read_text(encoding="utf-8")
    assert main(["verify", str(results)]) == 0
