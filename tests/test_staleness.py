"""Only stale steps rerun. These tests drive the real Snakemake in a copy of the checkout."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from driver import ROOT, copy_checkout, jobs, snakemake, summary_rows

from torusqmc.pipeline.sources import PACKAGE, source_files

SEARCH = {"incumbent", "floor", "plan", "enumerate", "merge", "replay"}
CELLS = {"minimize", "select", "exclude", "certify", "verify"}


def run(checkout, *arguments, sizes="[4]", gammas="[1]", more=()):
    config = ["--config", f"sizes={sizes}", f"gammas={gammas}", *more]
    return snakemake(checkout, *arguments, *config, root=checkout)


def edit(path):
    path.write_text(path.read_text(encoding="utf-8") + "\n# edited\n", encoding="utf-8")


def test_only_stale_steps_rerun(tmp_path):
    """One story, since each step needs a finished run. The folder's name needs quoting in a shell."""
    checkout = copy_checkout(tmp_path / "it's a $checkout")
    source, results = checkout / "src" / "torusqmc", checkout / "results"
    output = run(checkout)
    assert set(jobs(output)) >= SEARCH | CELLS
    assert "Proved optimal and verified: N = 4 at γ = 1." in output
    assert not jobs(run(checkout))

    for path in [*source.rglob("*.py"), *(checkout / "workflow").rglob("*.*")]:
        os.utime(path)
    assert not jobs(run(checkout, gammas="[1.0, '2/2']", more=["budget=5"]))

    edit(source / "plotting.py")
    assert set(jobs(run(checkout))) == {"figures", "html_report", "all"}
    run(checkout, "--report", "snakemake-report.html")
    assert "figure1.png" in (checkout / "snakemake-report.html").read_text(encoding="utf-8")

    assert set(jobs(run(checkout, "summary", gammas="[1, 1.5]"))) == CELLS | {"summary"}

    before = {path: path.stat().st_mtime_ns for path in results.rglob("*.*") if "n004" in str(path)}
    output = run(checkout, "summary", sizes="[4, 5]", gammas="[1, 1.5]")
    assert set(re.findall(r"wildcards: n=(\d+)", output)) == {"005"}
    assert before == {path: path.stat().st_mtime_ns for path in before}
    assert list(summary_rows(results)) == [(4, "1"), (4, "3/2"), (5, "1"), (5, "3/2")]

    edit(source / "search" / "enumerate.py")
    rerun = set(jobs(run(checkout, "summary")))
    assert "enumerate" in rerun
    assert not rerun & {"incumbent", "floor", "plan"}
    assert list(summary_rows(results)) == [(4, "1")]

    shutil.move(checkout, moved := tmp_path / "moved")
    assert not jobs(run(moved, "summary"))


@pytest.mark.parametrize(
    "script", sorted((ROOT / "workflow" / "scripts").glob("*.py")), ids=lambda path: path.stem
)
def test_a_rule_declares_every_module_that_its_script_loads(script):
    command = [sys.executable, "-X", "importtime", script, "--help"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = set(re.findall(r"\| +torusqmc\.([\w.]+)$", lines, re.MULTILINE))
    declared = {
        ".".join(Path(path).relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__")
        for path in source_files(script)
    }
    assert "pipeline.job" in loaded
    assert loaded <= declared
    if script.stem not in ("draw_figures", "write_report", "write_comparison"):
        assert not [name for name in declared if name.startswith(("report", "plotting", "catalog"))]
    if script.stem not in ("write_audit", "write_table1", "count_size"):
        assert not [
            name for name in declared if name.startswith("paper")
        ]  # published values stay out of proofs
