"""Time `paper.yaml` from nothing, and again with nothing to do, beside an earlier commit."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from costs import ROOT, print_table

BASELINE = "f40030d"
_REPEATS = 5


class Run(NamedTuple):
    """What one command cost and printed."""

    seconds: float
    printed: int


def checkout(commit: str, folder: Path) -> Path:
    """Unpack a commit of this repository."""
    folder.mkdir(exist_ok=True)
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def run_paper(source: Path, folder: Path, *command: str) -> Run:
    """Run on 2 cores. The kernel cache is the folder's own, so the first run there compiles."""
    options = ["--cores", "2", "--directory", str(folder), "--configfile", "config/paper.yaml"]
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", *command, *options],
        cwd=source,
        env=os.environ | {"TORUSQMC_CACHE": str(folder / "cache"), "PYTHONPATH": str(source / "src")},
        capture_output=True,
        check=True,
    )
    return Run(time.perf_counter() - start, len(done.stdout + done.stderr))


def against_baseline(scratch: Path) -> None:
    """Print the times of the baseline and of this checkout, and their ratios."""
    sources = {"baseline": checkout(BASELINE, scratch / "baseline"), "now": ROOT}
    fresh = [run_paper(source, scratch / f"run-{name}", "snakemake") for name, source in sources.items()]
    rows = [_row("from nothing, with compilation", *(run.seconds for run in fresh))]
    rounds = [
        [run_paper(source, scratch / f"run-{name}", "snakemake").seconds for name, source in sources.items()]
        for _ in range(_REPEATS)
    ]
    rows.append(_row("nothing to do", *map(statistics.median, zip(*rounds, strict=True))))
    print_table("paper.yaml on 2 cores, in seconds by the clock", rows)
    print(
        f"\nThe run prints {fresh[1].printed / 1e3:.1f} kB, and the baseline {fresh[0].printed / 1e3:.0f} kB."
    )


def _row(name: str, baseline: float, now: float) -> dict[str, object]:
    return {"run": name, BASELINE: f"{baseline:.1f}", "now": f"{now:.1f}", "ratio": f"{now / baseline:.2f}"}
