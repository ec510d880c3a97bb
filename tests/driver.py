"""Drive the real Snakemake from tests."""

import csv
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parent.parent


def snakemake_command(folder, *arguments, root=ROOT):
    return [sys.executable, "-m", "snakemake", "-s", root / "Snakefile", "-c2", "-d", folder, *arguments]


def snakemake(folder, *arguments, root=ROOT, succeeds=True, **options):
    """Run the workflow with `folder` as its working directory, and return all that it printed."""
    command = snakemake_command(folder, *arguments, root=root)
    run = subprocess.run(command, cwd=root, capture_output=True, text=True, check=False, **options)
    output = run.stdout + run.stderr
    assert (run.returncode == 0) == succeeds, output[-6000:]
    return output


def jobs(output):
    """Count the jobs of each rule that a run, or a dry run, announced."""
    return Counter(re.findall(r"^(?:local)?rule (\w+):$", output, re.MULTILINE))


def copy_checkout(target):
    for name in ("src", "workflow", "config", "profiles"):
        shutil.copytree(ROOT / name, target / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "Snakefile", target)
    return target


def summary_rows(results):
    with (results / "tables" / "summary.csv").open(encoding="utf-8") as stream:
        return {(int(row["n"]), row["gamma"]): row for row in csv.DictReader(stream)}
