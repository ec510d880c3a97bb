"""`torusqmc plot`: draw an optimal set or a point file."""

import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from torusqmc.cli.messages import STATUS_IN_WORDS, note
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.files import atomic_path
from torusqmc.plotting import draw_points
from torusqmc.pointfiles.read import read_point_file

SUFFIXES = (".png", ".pdf", ".svg")
MAX_NAME_IN_TITLE = 40


def plot(source: str, gamma: str, output: Path | None, *, title: str | None, **reading: Any) -> None:
    """Draw a size, or else a file, and print the name of the picture."""
    if output is not None and output.suffix.lower() not in SUFFIXES:
        raise TorusError(f"cannot tell the format of {output}: end its name in {', '.join(SUFFIXES)}")
    if re.fullmatch(r"[+-]?[0-9]{1,18}", source):
        points, default_title = _optimal_set(int(source), gamma)
        stem = f"points-{len(points)}"
    else:
        points, default_title = _file(source, reading)
        stem = "points" if source == "-" else Path(source.removesuffix(".gz")).stem
    output = output or Path(f"{stem}.png")
    figure = Figure(figsize=(4, 4.2), layout="constrained")
    draw_points(figure.add_subplot(), points, default_title if title is None else title)
    with atomic_path(output) as temporary, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(temporary, dpi=200, bbox_inches="tight")
    if any("Glyph" in str(warning.message) for warning in caught):
        note("the font lacks some characters of the title: give another with --title")
    print(output)


def _optimal_set(n: int, gamma: str) -> tuple[NDArray[np.float64], str]:
    from torusqmc.catalog.serve import optimal_points  # a file needs none of it

    found = optimal_points(n, gamma=gamma)
    return found.points, f"N = {n}, γ = {found.gamma}: {STATUS_IN_WORDS[found.status]}"


def _file(source: str, reading: dict[str, Any]) -> tuple[NDArray[np.float64], str]:
    file = read_point_file(source, **reading)
    n, dimension = file.points.shape
    if dimension != 2:
        advice = ": choose two, as with --columns 1,2" if dimension > 2 else ""
        raise TorusError(f"a plot needs 2 coordinates, and {file.name} has {dimension}{advice}")
    for message in file.notes:
        note(message)
    name = Path(file.name).name.encode(errors="replace").decode()  # a file's name need not be UTF-8
    if len(name) > MAX_NAME_IN_TITLE:
        name = name[: MAX_NAME_IN_TITLE - 1] + "…"
    return file.points.points() if isinstance(file.points, Lattice) else file.points, f"{name}, N = {n}"
