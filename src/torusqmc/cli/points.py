"""`torusqmc points`: print or write an optimal set."""

import sys
from pathlib import Path

from torusqmc.catalog.serve import points_in_space
from torusqmc.cli.messages import STATUS_IN_WORDS, note
from torusqmc.model.space import Space
from torusqmc.pointfiles.write import format_csv, write_point_set


def write_optimal_points(
    n: int, space: Space, output: Path | None, *, effort: float | None, seed: int | None
) -> None:
    """Write the set to `output` or standard output, and say so if it is not proved."""
    point_set = points_in_space(n, space, effort=effort, seed=seed)
    if output is None or str(output) == "-":
        sys.stdout.write(format_csv(point_set.points))
    else:
        write_point_set(output, point_set)
    if point_set.status != "proved":
        if point_set.gap is not None:
            gap = f"; its wce is at most {100 * point_set.gap:g}% above the optimum"
        else:
            gap = "" if point_set.status == "lattice" else "; there is no bound on its gap to the optimum"
        case = f"N = {n} at gamma = {space.gamma_text}{space.setting}"
        note(f"the set for {case} is {STATUS_IN_WORDS[point_set.status]}{gap}")
