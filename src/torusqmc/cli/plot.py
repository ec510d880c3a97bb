"""`torusqmc plot`: draw an optimal set or a point file."""

import re
import warnings
from collections.abc import Callable
from itertools import combinations
from math import ceil, sqrt
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from torusqmc.cli.messages import STATUS_IN_WORDS, note
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.files import atomic_path
from torusqmc.model.space import Space, axis_names
from torusqmc.plotting import draw_points
from torusqmc.pointfiles.read import read_point_file

SUFFIXES = (".png", ".pdf", ".svg")
MAX_NAME_IN_TITLE = 40
MAX_DRAWN_AXES = 8


def plot(
    source: str, space: Callable[[], Space], output: Path | None, *, title: str | None, **reading: Any
) -> None:
    """Draw a size, or else a file, and print the name of the picture. Only a size asks for the space."""
    if output is not None and output.suffix.lower() not in SUFFIXES:
        raise TorusError(f"cannot tell the format of {output}: end its name in {', '.join(SUFFIXES)}")
    if re.fullmatch(r"[+-]?[0-9]{1,18}", source):
        points, default_title = _optimal_set(int(source), space())
        stem = f"points-{len(points)}"
    else:
        points, default_title = _file(source, reading)
        stem = "points" if source == "-" else Path(source.removesuffix(".gz")).stem
    output = output or Path(f"{stem}.png")
    figure = _figure(points, default_title if title is None else title)
    with atomic_path(output) as temporary, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(temporary, dpi=200, bbox_inches="tight")
    if any("Glyph" in str(warning.message) for warning in caught):
        note("the font lacks some characters of the title: give another with --title")
    print(output)


def _figure(points: NDArray[np.float64], title: str) -> Figure:
    """Return one panel in the plane, and otherwise one for each pair of coordinates."""
    names = axis_names(points.shape[1])
    if len(names) == 2:
        figure = Figure(figsize=(4, 4.2), layout="constrained")
        draw_points(figure.add_subplot(), points, title)
        return figure
    if len(names) > MAX_DRAWN_AXES:
        note(f"only the first {MAX_DRAWN_AXES} of {len(names)} coordinates are drawn")
    pairs = list(combinations(range(min(len(names), MAX_DRAWN_AXES)), 2))
    columns = len(pairs) if len(pairs) <= 3 else ceil(sqrt(len(pairs)))
    lines = ceil(len(pairs) / columns)
    figure = Figure(figsize=(2.6 * columns, 2.6 * lines + 0.3), layout="constrained")
    figure.suptitle(title, parse_math=False, usetex=False)
    for place, (across, up) in enumerate(pairs, 1):
        ax = figure.add_subplot(lines, columns, place, xlabel=names[across], ylabel=names[up])
        draw_points(ax, points[:, [across, up]])
    return figure


def _optimal_set(n: int, space: Space) -> tuple[NDArray[np.float64], str]:
    from torusqmc.catalog.serve import points_in_space  # a file needs none of it

    if space.dimension == 1:
        raise TorusError("a plot needs at least 2 coordinates")
    found = points_in_space(n, space)
    return found.points, f"N = {n}, γ = {space.gamma_text}{space.setting}: {STATUS_IN_WORDS[found.status]}"


def _file(source: str, reading: dict[str, Any]) -> tuple[NDArray[np.float64], str]:
    file = read_point_file(source, **reading)
    n, dimension = file.points.shape
    if dimension == 1:
        raise TorusError(f"a plot needs 2 coordinates, and {file.name} has 1")
    for message in file.notes:
        note(message)
    name = Path(file.name).name.encode(errors="replace").decode()  # a file's name need not be UTF-8
    if len(name) > MAX_NAME_IN_TITLE:
        name = name[: MAX_NAME_IN_TITLE - 1] + "…"
    return file.points.points() if isinstance(file.points, Lattice) else file.points, f"{name}, N = {n}"
