"""`torusqmc points`: print or write an optimal set."""

import sys
from pathlib import Path

from torusqmc.catalog.serve import optimal_points
from torusqmc.cli.messages import STATUS_IN_WORDS, note
from torusqmc.pointfiles.write import format_csv, write_point_set


def write_optimal_points(
    n: int, gamma: str, output: Path | None, *, effort: float | None, seed: int | None
) -> None:
    """Write the set to `output` or standard output, and say so if it is not proved."""
    point_set = optimal_points(n, gamma, effort=effort, seed=seed)
    if output is None or str(output) == "-":
        sys.stdout.write(format_csv(point_set.points))
    else:
        write_point_set(output, point_set)
    if point_set.status != "proved":
        gap = (
            ""
            if point_set.gap is None
            else f"; its wce is at most {100 * point_set.gap:g}% above the optimum"
        )
        note(f"the set for N = {n} at gamma = {point_set.gamma} is {STATUS_IN_WORDS[point_set.status]}{gap}")
