"""`torusqmc points`: print or write an optimal set."""

import sys
from pathlib import Path

from torusqmc.catalog.serve import lattice_in_space, points_in_space
from torusqmc.cli.messages import STATUS_IN_WORDS, case_in_words, check_bound, note
from torusqmc.cli.output import check_output
from torusqmc.errors import TorusError
from torusqmc.model.space import Space
from torusqmc.pointfiles.write import FORMATS, TEXTS, write_points


def write_optimal_points(
    n: int, space: Space, output: Path | None, *, kind: str | None, effort: float | None, seed: int | None
) -> None:
    """Write the set to `output` or standard output, and say so if it is not proved."""
    output = None if str(output) == "-" else output
    if output is not None:
        check_output(output, [output.suffix.lower()] if kind else FORMATS)
    kind = kind or (FORMATS[output.suffix.lower()] if output else "csv")
    if output is None and kind not in TEXTS:
        raise TorusError(f"--format {kind} is not text: name a file with -o")
    point_set = (lattice_in_space if kind == "lattice" else points_in_space)(
        n, space, effort=effort, seed=seed
    )
    check_bound(point_set.wce2_lower, point_set.wce2_upper, n, space)
    if output is None:
        sys.stdout.writelines(TEXTS[kind](point_set))
    else:
        write_points(output, point_set, kind)
    if point_set.status != "proved":
        if point_set.gap is not None:
            gap = f"; its wce is at most {100 * point_set.gap:g}% above the optimum"
        else:
            gap = "" if point_set.status == "lattice" else "; there is no bound on its gap to the optimum"
        note(f"the set for {case_in_words(n, space)} is {STATUS_IN_WORDS[point_set.status]}{gap}")
