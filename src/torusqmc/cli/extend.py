"""`torusqmc points --extend`: read the runs that were made already."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from torusqmc.cli.messages import note
from torusqmc.errors import TorusError
from torusqmc.model.space import Space
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.read import PointFile, parse_point_file, read_source

_OFF_A_LEVEL = 0.05  # of a step


def check_not_overwritten(source: str, output: Path | None) -> None:
    """The output has only the factors, so the file's responses would be lost."""
    if output and os.path.exists(output) and os.path.exists(source) and os.path.samefile(source, output):
        raise TorusError(
            f"-o would replace {source}, and any other columns in it would be lost: name a new file"
        )


def read_runs(source: str, levels: int | tuple[int, ...] | None, **reading: Any) -> PointFile:
    """Read coordinates or, if they are none and the design has levels, the numbers of those levels."""
    has_own_units = Options(**reading).has_own_units
    parse = partial(parse_point_file, *read_source(source), **reading)
    try:
        file = parse()
    except TorusError:
        if not levels or has_own_units or (found := _read_levels(parse, levels)) is None:
            raise
        file = found
        note(f"{file.name}: took its integers for the design's levels; if they are not, give --bounds")
    for message in file.notes:
        note(message)
    return file


def _read_levels(parse: Callable[..., PointFile], levels: int | tuple[int, ...]) -> PointFile | None:
    """A whole design on fewer levels may be meant to span the same range, or only the lower part of it."""
    try:
        file = parse(levels=levels)
    except TorusError:
        return None
    try:
        counted = parse(levels=True).units
    except TorusError:
        return file
    if counted and file.units and counted.level_counts != file.units.level_counts:
        own, asked = (
            ",".join(f"{low:g}:{high:g}" for low, high in each.limits) for each in (counted, file.units)
        )
        raise TorusError(
            f"{file.name} has fewer levels than --levels: give --bounds {own} if its runs span the whole "
            f"range, or --bounds {asked} if they take only the lowest levels"
        )
    return file


def note_runs_off_their_levels(file: PointFile, space: Space) -> None:
    """Many such runs mean that the bounds or the numbers of levels are not those of the first plan."""
    n = file.points.shape[0]
    for axis, count in enumerate(space.levels):
        steps = file.closed_points[:, axis] * count - 0.5
        if 2 * (off := int((abs(steps - steps.round()) > _OFF_A_LEVEL).sum())) > n:
            low, high = file.units.limits[axis] if file.units else (0, 1)
            name = repr(file.columns[axis]) if file.columns else f"factor {axis + 1}"
            step = (high - low) / count
            note(
                f"{off} of the {n} runs are off the levels of {name}, which go from {low + step / 2:g} to "
                f"{high - step / 2:g} in steps of {step:g}: check --levels and --bounds"
            )
