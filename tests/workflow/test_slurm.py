"""What jobs ask of a cluster, and the SLURM profile against a real one, which `make test-slurm` starts."""

import re
import subprocess
from collections import Counter

import pytest
from driver import ROOT, snakemake, summary_rows

from torusqmc import checker
from torusqmc.pipeline.steps import shard_minutes
from torusqmc.stored.plan import Plan

PROFILE = ["--profile", ROOT / "profiles" / "slurm"]
# The test cluster keeps no accounts, and there is no need to be gentle with it.
SMALL_CLUSTER = [
    "--slurm-no-account",
    "--slurm-status-command=squeue",
    "--slurm-init-seconds-before-status-checks=2",
    "--seconds-between-status-checks=2",
]


def test_the_default_config_is_one_short_submission_for_each_size(tmp_path):
    output = snakemake(tmp_path, "--dry-run", *PROFILE, "--config", "budget=100")
    assert len(re.findall(r"Group job ", output)) == 25
    assert not re.findall(r"^rule (?:floor|enumerate|replay|merge|minimize|verify):", output, re.MULTILINE)
    assert max(map(int, re.findall(r"runtime=(\d+)", output))) <= 5


def test_a_large_shard_asks_for_its_own_estimate():
    plan = Plan(35, "pruned", estimated_core_hours=4, estimated_shard_nodes=[1, 3])
    assert [shard_minutes(plan, shard) for shard in (0, 1)] == [182, 542]


@pytest.mark.slurm
def test_a_cluster_gives_the_same_verified_results_as_a_local_run(tmp_path):
    text = "sizes: [010, 16]\nbest_known_sizes: [9]\ngammas: [1, 6]\nshards_by_size: {16: 3}\neffort: 0.01"
    (tmp_path / "mine.yaml").write_text(text, encoding="utf-8")
    config = ["--configfile", tmp_path / "mine.yaml"]
    snakemake(tmp_path / "local", "summary", *config)
    snakemake(tmp_path / "cluster", "summary", *PROFILE, *SMALL_CLUSTER, *config, timeout=1500)

    local, cluster = (summary_rows(tmp_path / name / "results") for name in ("local", "cluster"))
    assert cluster == local
    assert cluster[16, "6"]["status"] == cluster[10, "1"]["status"] == "proved"
    assert checker.run(tmp_path / "cluster" / "results") == 0
    assert "Nothing to be done" in snakemake(tmp_path / "cluster", "summary", *config)

    listing = ["squeue", "--noheader", "--states=COMPLETED", "--format=%k %l"]
    lines = subprocess.run(listing, capture_output=True, text=True, check=True).stdout.splitlines()
    submitted = Counter(line.split("_")[1] for line in lines)
    assert submitted == {"size": 1, "planning": 1, "search": 3, "merge": 1, "cells": 3, "heuristic": 1}, lines
    assert all(re.fullmatch(r"\d+:00", line.split()[-1]) for line in lines), "each asks for under an hour"
