"""Three dimensions: the pruned method beside the exhaustive one."""

import sys
from pathlib import Path

import pandas as pd
from costs import job_costs, print_table, run_workflow

_CHECKS = ["replay", "other checks"]


def against_exhaustive(scratch: Path) -> None:
    """Run both methods at N = 7 and 8, and check that they agree."""
    sizes, config = [7, 8], ["dimensions=3", "gammas=[1.5, 6]"]
    folders = {
        method: run_workflow(scratch / f"cube-{method}", sizes, *config, f"method={method}")
        for method in ("pruned", "exhaustive")
    }
    claims = ["n", "gamma", "status", "wce", "permutation", "wce2_exact"]
    ours, theirs = (
        pd.read_csv(each / "tables" / "summary.csv", dtype=str)[claims] for each in folders.values()
    )
    if not ours.equals(theirs) or set(theirs["status"]) != {"proved"}:
        sys.exit("the two methods disagree")
    rows: list[dict[str, object]] = [{"N": n} for n in sizes]
    for method, folder in folders.items():
        jobs = job_costs(folder, method)
        for row in rows:
            own = jobs[(jobs["n"] == row["N"]) & ~jobs["stage"].isin(_CHECKS)]
            row |= {f"{method}, cells": f"{own['classes'].sum():,}", method: f"{own['work'].sum():.1f}"}
    print_table("Three dimensions at γ = 3/2 and 6: core-seconds without the checker", rows)
    print("\nBoth methods agree.")
