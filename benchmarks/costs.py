"""Run the real workflow, and read what each job cost from its log."""

import re
import subprocess
import sys
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parent.parent
STAGES = {
    "incumbent": ["incumbent"],
    "floor": ["floor"],
    "plan": ["plan"],
    "search": ["enumerate", "merge"],
    "cells": ["minimize", "select", "exclude", "certify"],
    "replay": ["replay"],
    "other checks": ["verify"],
}
_COST = re.compile(r"cost: (\S+) core-seconds after (\S+) of start-up, peak memory (\d+) MB")


def run_workflow(folder: Path, sizes: list[int], *config: str) -> Path:
    """Prove and verify `sizes`, one job at a time so that none slows another. Return the results folder."""
    command = [sys.executable, "-m", "snakemake", "summary", "--cores", "1", "--directory", str(folder)]
    run = subprocess.run(
        [*command, "--config", f"sizes={sizes}", *config], cwd=ROOT, capture_output=True, text=True
    )
    if run.returncode:
        sys.exit(run.stderr[-3000:])
    return folder / "results"


def job_costs(results: Path, method: str) -> pd.DataFrame:
    """Return a row for each finished job."""
    rows = []
    for log in (results / "logs" / method).glob("n*/**/*.log"):
        text = log.read_text(encoding="utf-8")
        if cost := _COST.search(text):
            size, *rest = log.relative_to(results / "logs" / method).with_suffix("").parts
            if rest[0].startswith(("to", "wide")):  # intervals, and the searches past γ = 6
                continue
            rule = log.parent.name if "-of-" in log.name else rest[-1]
            rule = "certify" if rule.startswith("gamma") else rule  # its log is named after the case
            stage = next(stage for stage, rules in STAGES.items() if rule in rules)
            counts = re.search(r"^([\d,]+) nodes|([\d,]+) classes on the shortlist", text, re.MULTILINE)
            nodes, classes = (
                (int(count.replace(",", "")) for count in counts.groups("0")) if counts else (0, 0)
            )
            rows.append(
                [int(size[1:].partition("_")[0]), rule, stage, *map(float, cost.groups()), nodes, classes]
            )
    return pd.DataFrame(
        rows, columns=["n", "rule", "stage", "work", "start_up", "memory", "nodes", "classes"]
    )


def print_table(title: str, rows: list[dict[str, object]]) -> None:
    """Print rows as a Markdown table."""
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(row.values() for row in rows)]
    print(f"\n## {title}\n", *(f"| {' | '.join(map(str, line))} |" for line in lines), sep="\n", flush=True)
