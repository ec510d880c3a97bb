"""The cost of a proof: by stage, and beside the paper's exhaustive method."""

import sys
from pathlib import Path

import pandas as pd
from costs import STAGES, job_costs, print_table, run_workflow

from torusqmc.paper.semicanonical import count_semi_canonical

_TIMED_NODES = 10**6  # a smaller tree is over before its time a node means anything
_CHECKS = ["replay", "other checks"]


def stages(results: Path) -> None:
    """Print the core-seconds of each stage, for the sizes in a results folder."""
    rows: list[dict[str, object]] = []
    for n, jobs in job_costs(results, "pruned").groupby("n"):
        work, nodes = jobs.groupby("stage")["work"].sum(), jobs["nodes"].sum()
        row: dict[str, object] = {"N": n, "nodes": f"{nodes:.1e}" if nodes >= 1000 else nodes}
        row["shortlist"] = f"{jobs['classes'].sum():,}"
        row |= {stage: f"{work[stage]:.1f}" if stage in work else "" for stage in STAGES}
        row["start-up"] = f"{jobs['start_up'].sum():.0f}"
        for stage in ("search", "replay"):
            row[f"{stage}, ns a node"] = f"{work[stage] / nodes * 1e9:.0f}" if nodes >= _TIMED_NODES else ""
        rows.append(row | {"peak MB": f"{jobs['memory'].max():.0f}"})
    print_table("Core-seconds by stage", rows)


def against_exhaustive(scratch: Path) -> None:
    """Run both methods at N = 10 … 12, check that they agree, and extrapolate to N = 16."""
    sizes, gammas = [10, 11, 12], [1, 6]
    folders = {
        "pruned": run_workflow(scratch / "pruned", [*sizes, 16], f"gammas={gammas}"),
        "exhaustive": run_workflow(scratch / "exhaustive", sizes, f"gammas={gammas}", "method=exhaustive"),
    }
    claims = ["n", "gamma", "status", "wce", "permutation", "wce2_exact"]
    ours, theirs = (
        pd.read_csv(folder / "tables" / "summary.csv", dtype=str)[claims] for folder in folders.values()
    )
    if not ours[: len(theirs)].equals(theirs) or set(theirs["status"]) != {"proved"}:
        sys.exit("the two methods disagree")

    pruned, exhaustive = (job_costs(folder, method) for method, folder in folders.items())
    pruned, exhaustive = (jobs[~jobs["stage"].isin(_CHECKS)] for jobs in (pruned, exhaustive))
    largest = exhaustive[exhaustive["n"] == sizes[-1]]
    cell = largest[largest["stage"] == "cells"]["work"].sum() / largest["classes"].sum()
    rows: list[dict[str, object]] = []
    for n in [*sizes, 16]:
        fast, slow = (jobs[jobs["n"] == n] for jobs in (pruned, exhaustive))
        cells = slow["classes"].sum() or count_semi_canonical(n)
        seconds = slow["work"].sum() or cell * cells
        whole = fast["work"].sum() + fast["start_up"].sum()
        rows.append(
            {
                "N": n if len(slow) else f"{n} (extrapolated)",
                "cells": f"{cells:,}",
                "exhaustive": f"{seconds:,.0f}",
                "pruned": f"{fast['work'].sum():.2f}",
                "ratio": f"{seconds / fast['work'].sum():,.0f}",
                "ratio with start-up": f"{(seconds + slow['start_up'].sum()) / whole:,.0f}",
            }
        )
    print_table("Against the exhaustive method, in core-seconds without the checker", rows)
    print(f"\nBoth methods agree. A cell of N = 12 costs {cell / len(gammas) * 1e6:.0f} µs for each γ.")
    memory = job_costs(folders["exhaustive"], "exhaustive")["memory"].max()
    print(f"The largest exhaustive job took {memory:.0f} MB.")
