"""The SLURM profile against a real cluster. `make test-slurm` starts one and runs this."""

import subprocess
from collections import Counter

import pytest
from driver import ROOT, snakemake, summary_rows

from torusqmc import checker

CONFIG = ["--config", "sizes=[16]", "gammas=[6]", "shards=3"]
# The test cluster keeps no accounts, and there is no need to be gentle with it.
SMALL_CLUSTER = [
    "--slurm-no-account",
    "--slurm-status-command=squeue",
    "--slurm-init-seconds-before-status-checks=2",
    "--seconds-between-status-checks=2",
]


@pytest.mark.slurm
def test_a_sharded_size_gives_the_same_verified_result_as_a_local_run(tmp_path):
    snakemake(tmp_path / "local", "summary", *CONFIG)
    profile = ["--profile", ROOT / "profiles" / "slurm", *SMALL_CLUSTER]
    snakemake(tmp_path / "cluster", "summary", *profile, *CONFIG, timeout=1500)

    local, cluster = (summary_rows(tmp_path / name / "results") for name in ("local", "cluster"))
    assert cluster == local
    assert cluster[16, "6"]["status"] == "proved"
    assert checker.run(tmp_path / "cluster" / "results") == 0

    listing = ["squeue", "--noheader", "--states=COMPLETED", "--format=%k"]
    comments = subprocess.run(listing, capture_output=True, text=True, check=True).stdout.split()
    submitted = Counter(comment.split("_")[1] for comment in comments)
    assert submitted["enumerate"] == submitted["replay"] == submitted["minimize"] == 3
    assert not {"merge", "select", "certify", "summary"} & set(submitted)
