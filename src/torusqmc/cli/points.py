"""`torusqmc points`: print or write an optimal set."""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from torusqmc.catalog.existing import check_extendable, parse_existing
from torusqmc.catalog.serve import lattice_in_space, parked_in_words, points_in_space
from torusqmc.cli.extend import check_not_overwritten, note_runs_off_their_levels, read_runs
from torusqmc.cli.messages import check_bound, note, status_in_words
from torusqmc.cli.output import check_output
from torusqmc.errors import TorusError
from torusqmc.model.case import Case
from torusqmc.model.sizes import parse_size
from torusqmc.model.space import Space
from torusqmc.pointfiles.fields import is_number
from torusqmc.pointfiles.interpret.points import Units
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.write import FORMATS, TEXTS, Sheet, write_points
from torusqmc.pointset import PointSet


def write_optimal_points(
    n: int,
    space_of: Callable[..., Space],
    output: Path | None,
    *,
    kind: str | None,
    effort: float | None,
    seed: int | None,
    extend: str | None = None,
    **reading: Any,
) -> None:
    """Write the set to `output` or standard output, and say so if it is not proved optimal among all sets.

    `space_of` takes the dimension that a file or the bounds suggest. `reading` has the fields of `Options`,
    but its levels are the design's.
    """
    output, levels = None if str(output) == "-" else output, reading.pop("levels", None)
    if output is not None:
        check_output(output, [output.suffix.lower()] if kind else FORMATS)
    kind = kind or (FORMATS[output.suffix.lower()] if output else "csv")
    if output is None and kind not in TEXTS:
        raise TorusError(f"--format {kind} is not text: name a file with -o")
    options = Options(**reading)
    if kind == "lattice" and (extend is not None or options.limits):
        raise TorusError("the lattice format has neither units nor existing runs: choose another format")
    if extend is None:
        space, names, units = _new_sheet(options, space_of)
        given = None
    else:
        check_not_overwritten(extend, output)
        file = read_runs(extend, levels, closed=not space_of(None).is_periodic, **reading)
        space, names, units = space_of(file.points.shape[1]), file.columns, file.units
        check_extendable(file.points.shape, parse_size(n), space.dimension)
        given = parse_existing(file.closed_points)
        note_runs_off_their_levels(file, space)
    serve = lattice_in_space if kind == "lattice" else partial(points_in_space, given=given)
    point_set = serve(n, space, effort=effort, seed=seed)
    check_bound(point_set.wce2_lower, point_set.wce2_upper, n, space)
    sheet = Sheet(point_set, names, units)
    if output is None:
        sys.stdout.writelines(TEXTS[kind](sheet))
    else:
        write_points(output, sheet, kind)
    _say_what_it_is(point_set, space)


def _new_sheet(
    options: Options, space_of: Callable[..., Space]
) -> tuple[Space, Sequence[str] | None, Units | None]:
    """Return the space, the names and the units of a set that no file starts."""
    if options != Options(bounds=options.bounds, columns=options.columns):
        raise TorusError("--header, --transpose, --pick and --lattice say how to read a file: add --extend")
    names = None if options.columns is None else [name.strip() for name in options.columns.split(",")]
    if names and (len(set(names)) < len(names) or not all(names) or any(map(is_number, names))):
        raise TorusError("without --extend, --columns names the factors: give each a name of its own")
    limits = options.limits
    space = space_of(len(names) if names else len(limits) if len(limits) > 1 else None)
    dimension = space.dimension
    if names and len(names) != dimension:
        raise TorusError(f"--columns has {len(names)} names for {dimension} factors")
    if len(limits) not in (0, 1, dimension):
        raise TorusError(
            f"--bounds has {len(limits)} pairs for {dimension} factors: give one, or one for each"
        )
    units = Units(np.empty((0, dimension)), limits * (dimension // len(limits))) if limits else None
    return space, names, units


def _say_what_it_is(point_set: PointSet, space: Space) -> None:
    if words := parked_in_words(point_set):
        note(words)
    is_named = point_set.measure and (point_set.existing or not space.is_torus)
    status = status_in_words(point_set.status, point_set.optimal_among)
    claim = f"the set for {Case(point_set.n, space)} is {status}"
    if count := point_set.optimal_classes:
        square = point_set.squared_discrepancy or point_set.wce2_upper
        others = "it is the only one" if count == 1 else f"it is one of {count}"
        note(
            f"{claim}, where {others} up to the symmetries; "
            f"its {point_set.measure or 'wce'}² is exactly {square}"
        )
    elif point_set.status != "proved":
        if point_set.gap is not None:
            gap = f"; its wce is at most {100 * point_set.gap:g}% above the optimum"
        else:
            gap = "" if point_set.status == "lattice" else "; there is no bound on its gap to the optimum"
        value = f"; its {point_set.measure} is {point_set.discrepancy:.6g}" if is_named else ""
        advice = (
            "; for an experiment, --measure CD is the usual choice"
            if point_set.existing and not value
            else ""
        )
        note(f"{claim}{value}{gap}{advice}")
