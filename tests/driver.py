"""Drive the real Snakemake from tests."""

import csv
import os
import re
import runpy
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parent.parent


def snakemake_command(folder, *arguments, root=ROOT, python=sys.executable):
    return [python, "-m", "snakemake", "-s", root / "Snakefile", "-c2", "-d", folder, *arguments]


def snakemake(folder, *arguments, root=ROOT, python=sys.executable, succeeds=True, **options):
    """Run the workflow with `folder` as its working directory, and return all that it printed."""
    command = snakemake_command(folder, *arguments, root=root, python=python)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    run = subprocess.run(command, cwd=root, text=True, check=False, **streams, **options)
    assert (run.returncode == 0) == succeeds, run.stdout[-6000:]
    return run.stdout


def full_log(output):
    """Snakemake's account of every job: a dry run prints it, and a real run names the file."""
    named = re.search(r"^Complete log\(s\): (.*)$", output, re.MULTILINE)
    return Path(named[1]).read_text(encoding="utf-8") if named else output


def latest_log(folder):
    logs = sorted((folder / ".snakemake" / "log").glob("*.log"), key=lambda log: log.stat().st_mtime_ns)
    return logs[-1].read_text(encoding="utf-8") if logs else ""


def jobs(output):
    """Count the jobs of each rule that a run, or a dry run, announced."""
    return Counter(re.findall(r"^ *(?:local)?rule (\w+):$", full_log(output), re.MULTILINE))


def step(rule):
    """The function of a rule's script. It expects `results` in the current folder."""
    return runpy.run_path(ROOT / "workflow" / "scripts" / f"{rule}.py")[rule]


def with_startup_code(folder, code, **variables):
    """An environment in which every Python, and so every job, runs `code` first."""
    (folder / "startup").mkdir(exist_ok=True)
    (folder / "startup" / "sitecustomize.py").write_text(code)
    paths = [str(folder / "startup"), *filter(None, [os.environ.get("PYTHONPATH")])]
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)} | variables


def copy_checkout(target):
    for name in ("src", "workflow", "config", "profiles", "formal"):
        shutil.copytree(ROOT / name, target / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "Snakefile", target)
    return target


def summary_rows(results):
    with (results / "tables" / "summary.csv").open(encoding="utf-8") as stream:
        return {(int(row["n"]), row["gamma"]): row for row in csv.DictReader(stream)}


def truncate(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
