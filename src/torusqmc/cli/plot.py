"""`torusqmc plot`: draw an optimal set or a point file."""

import re
import warnings
from collections.abc import Callable, Sequence
from itertools import combinations
from math import ceil, sqrt
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from torusqmc.cli.messages import note, status_in_words
from torusqmc.cli.output import check_output
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.files import atomic_path
from torusqmc.model.measures import PERIODIC, parse_measure
from torusqmc.model.space import Space, axis_names
from torusqmc.plotting import draw_levels, draw_points, label_axes
from torusqmc.pointfiles.options import Bounds, Options
from torusqmc.pointfiles.read import read_point_file

SUFFIXES = (".png", ".pdf", ".svg")
MAX_NAME = 40
MAX_DRAWN_AXES = 8


class Picture(NamedTuple):
    """What is to be drawn."""

    points: NDArray[np.float64] | Lattice
    title: str
    names: Sequence[str] | None = None
    bounds: Bounds | None = None
    closed: bool = False
    levels: Sequence[int] = ()


def plot(
    source: str,
    space: Callable[[], Space],
    output: Path | None,
    *,
    title: str | None,
    measure: str | None = None,
    **reading: Any,
) -> None:
    """Draw a size, or else a file, and print the name of the picture. Only a size asks for the space."""
    is_size = re.fullmatch(r"[+-]?[0-9]{1,18}", source)
    stem = f"points-{int(source)}" if is_size else Path(source.removesuffix(".gz")).stem
    output = output or Path("points.png" if source == "-" else f"{stem}.png")
    check_output(output, SUFFIXES)
    if is_size and Options(**reading) != Options(levels=reading.get("levels", False)):
        note(f"--bounds and the like only read a file, and were not used: a file of this name is ./{source}")
    picture = _optimal_set(int(source), space()) if is_size else _file(source, measure, reading)
    figure = _figure(picture if title is None else picture._replace(title=title))
    with atomic_path(output) as temporary, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(temporary, dpi=200, bbox_inches="tight")
    if any("Glyph" in str(warning.message) for warning in caught):
        note("the font lacks some characters of the title or the names; --title gives another title")
    print(output)


def _figure(picture: Picture) -> Figure:
    """Return a panel for each pair of coordinates."""
    points, title, names, bounds, closed, levels = picture
    names = [_shortened(name) for name in names or axis_names(points.shape[1])]
    if len(names) > MAX_DRAWN_AXES:
        note(f"only the first {MAX_DRAWN_AXES} of {len(names)} coordinates are drawn")
    if isinstance(points, Lattice):
        points = Lattice(points.n, points.generators[:MAX_DRAWN_AXES]).points()
    pairs = list(combinations(range(min(len(names), MAX_DRAWN_AXES)), 2))
    columns = len(pairs) if len(pairs) <= 3 else ceil(sqrt(len(pairs)))
    lines = ceil(len(pairs) / columns)
    side = max(2.6, 4 / columns)
    figure = Figure(figsize=(side * columns, side * lines + 0.3), layout="constrained")
    figure.suptitle(title, parse_math=False, usetex=False)
    for place, pair in enumerate(pairs, 1):
        ax = figure.add_subplot(lines, columns, place)
        draw_points(ax, points[:, pair], closed=closed)
        draw_levels(ax, [levels[axis] for axis in pair] if levels else [])
        label_axes(ax, [names[axis] for axis in pair], [bounds[axis] for axis in pair] if bounds else [])
    return figure


def _optimal_set(n: int, space: Space) -> Picture:
    from torusqmc.catalog.serve import parked_in_words, points_in_space  # a file needs none of it

    _check_drawable(space.dimension, "the space")
    found = points_in_space(n, space)
    if words := parked_in_words(found):
        note(words)
    objective = (
        found.measure if found.measure and not space.is_torus else f"γ = {_shortened(space.gamma_text)}"
    )
    gap = "\n" if found.optimal_among else " "  # those words need a line of their own
    title = f"N = {n}, {objective}{space.setting}:{gap}{status_in_words(found.status, found.optimal_among)}"
    return Picture(found.lattice or found.points, title, closed=not space.is_periodic, levels=space.levels)


def _file(source: str, measure: str | None, reading: dict[str, Any]) -> Picture:
    closed = measure is not None and parse_measure(measure).kernel != PERIODIC
    file = read_point_file(source, closed=closed, **reading)
    n, dimension = file.points.shape
    _check_drawable(dimension, file.name)
    for message in file.notes:
        note(message)
    points = file.points
    if (closed or file.bounds) and file.at_upper_limit is not None and not isinstance(points, Lattice):
        # On an axis in the user's units, or for such a measure, a run stands where it was made.
        points = np.where(file.at_upper_limit, np.nextafter(1, 0), points)
    return Picture(points, f"{_shortened(Path(file.name).name)}, N = {n}", file.columns, file.bounds)


def _check_drawable(coordinates: int, what: str) -> None:
    if coordinates < 2:
        raise TorusError(f"a plot needs 2 coordinates, and {what} has {coordinates}")


def _shortened(name: str) -> str:
    name = "".join(character if character.isprintable() else "?" for character in name)  # it may be any bytes
    return name if len(name) <= MAX_NAME else name[: MAX_NAME - 1] + "…"
