"""The workflow inside another one, and under Snakemake's API."""

import subprocess
import sys

import pytest
from driver import ROOT, jobs, snakemake, summary_rows

from torusqmc import checker

pytestmark = pytest.mark.whole_runs

IMPORTER = """
configfile: "config/config.yaml"

rule theirs:
    default_target: True
    input: "qmc/results/report.html", "other/results/tables/summary.csv"
    output: "theirs.txt"
    shell: "cp {input[0]} {output}"

module torus:
    snakefile: ROOT + "/workflow/Snakefile"
    config: config["torusqmc"]
    prefix: "qmc"

use rule * from torus exclude all as torus_*

module other:
    snakefile: ROOT + "/Snakefile"
    config: {"cases": [{"n": 2, "gamma": 3}]}
    prefix: "other"

use rule * from other exclude all as other_*
"""
WITH_THE_API = """
import sys
from pathlib import Path
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, DAGSettings, ResourceSettings

for n in (2, 3):
    with SnakemakeApi() as api:
        config = ConfigSettings(config={"sizes": [n]})
        workflow = api.workflow(ResourceSettings(cores=2), config, snakefile=Path(sys.argv[1]))
        workflow.dag(DAGSettings(targets={"plans"})).execute_workflow()
"""


def test_as_a_module_it_takes_its_config_and_prefix_and_leaves_the_importer_alone(tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / "config" / "config.yaml").write_text("samples: [a]\ntorusqmc: {sizes: [3], gammas: [1.5]}\n")
    (tmp_path / "Snakefile").write_text(f"ROOT = {str(ROOT)!r}\n{IMPORTER}")
    snakemake(tmp_path, root=tmp_path)
    assert list(summary_rows(tmp_path / "qmc" / "results")) == [(3, "3/2")]
    assert list(summary_rows(tmp_path / "other" / "results")) == [(2, "3")]
    assert checker.run(tmp_path / "qmc" / "results") == 0
    assert "N = 3" in (tmp_path / "theirs.txt").read_text(encoding="utf-8")
    assert not (tmp_path / "results").exists()

    (tmp_path / "qmc" / "results" / "points" / "n003_gamma3_2.csv").unlink()
    assert "torus_certify" in jobs(snakemake(tmp_path, "--dry-run", "torus_summary", root=tmp_path))


def test_under_the_api_each_call_runs_its_own_config(tmp_path):
    command = [sys.executable, "-c", WITH_THE_API, ROOT / "workflow" / "Snakefile"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert sorted(path.parent.name for path in tmp_path.glob("results/pruned/*/plan.json")) == [
        "n002",
        "n003",
    ]
