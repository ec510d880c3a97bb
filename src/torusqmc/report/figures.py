"""The figures. Their margins are fixed, because Matplotlib's automatic layout costs as much as drawing."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import nan
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator
from numpy.typing import ArrayLike

from torusqmc.files import atomic_path
from torusqmc.model.case import Case
from torusqmc.model.space import axis_names
from torusqmc.model.symmetry import lattice_generator
from torusqmc.plotting import POINT_COLOUR, draw_levels, draw_points
from torusqmc.report.names import INTERVAL_FIGURE, planned_figures
from torusqmc.stored.summary import BEST_KNOWN, PROVED, UNDECIDED, Result
from torusqmc.tables import read_csv, reading

# Journals refuse Type 3 fonts, which are Matplotlib's default in a PDF.
STYLE: dict[Any, Any] = {
    "pdf.fonttype": 42,
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titley": 1.0,  # else every drawing measures all tick labels to place each title
}
# Inches: a panel's side, and the room around it for its labels.
_SIDE, _LEFT, _RIGHT, _BELOW, _ABOVE, _HEADING = 1.3, 0.25, 0.1, 0.25, 0.25, 0.3
_OUR_LABELS = {
    PROVED: ("optimum (proved)", "o", POINT_COLOUR),
    UNDECIDED: ("undecided, not proved", "D", "white"),
    BEST_KNOWN: ("best known, not proved", "o", "white"),
}
# Okabe and Ito's colours, with markers that tell the lines apart in grey too.
_RIVALS = {
    "halton": ("Halton", "#cc79a7", "v"),
    "sobol": ("Sobol′", "#e69f00", "^"),
    "latin_hypercube": ("optimised Latin hypercube", "#009e73", "s"),
    "lattice": ("best rank-1 lattice", "#d55e00", "x"),
}
_LATTICE, _OTHER_CLASSES, _DOUBT = POINT_COLOUR, ("#e69f00", "#f5d68a"), "0.85"


def figures(
    folder: Path, results: Sequence[Result], comparison: pd.DataFrame, intervals: pd.DataFrame
) -> Iterator[tuple[str, Figure]]:
    """Yield the name and the figure of everything that is drawn of the results in a folder."""
    for planned in planned_figures(result.case for result in results):
        if planned.shows_points:
            shown = [result for result in results if planned.shows(result.n, result.space)]
            yield planned.name, point_sets({each: _read_points(folder, each) for each in shown})
        else:
            gamma = planned.space.gamma
            yield planned.name, scaled_errors(comparison[comparison["gamma"] == str(gamma)], gamma)
    if not intervals.empty:
        yield INTERVAL_FIGURE, interval_bars(intervals)


def _read_points(folder: Path, result: Result) -> ArrayLike:
    """Return the first two coordinates."""
    path, names = folder / result.points, axis_names(result.space.dimension)
    table = read_csv(path, names)
    with reading(path):
        return [(float(x), float(y)) for x, y in zip(table[names[0]], table[names[1]], strict=True)]


@matplotlib.rc_context(STYLE)
def save_figure(figure: Figure, stem: Path) -> None:
    """Write a figure as STEM.pdf and STEM.png."""
    for suffix, metadata in ((".pdf", {"CreationDate": None}), (".png", None)):
        with atomic_path(stem.with_suffix(suffix)) as temporary:
            figure.savefig(temporary, dpi=200, metadata=metadata)


@matplotlib.rc_context(STYLE)
def point_sets(points: Mapping[Result, ArrayLike]) -> Figure:
    """Return a panel for each result. They share their space, but for the levels of Latin hypercubes."""
    count, first = len(points), next(iter(points))
    family = Case(first.n, first.space).family("$\\gamma$").removeprefix("at ").removeprefix("for ")
    columns = min(count, 3 if count == 15 else 4 if count <= 20 else 5)
    lines = -(-count // columns)
    across, down = _LEFT + _SIDE + _RIGHT, _BELOW + _SIDE + _ABOVE
    least = 2 if first.space.is_torus else 4  # columns, for the heading
    width, height = across * max(columns, least), down * lines + _HEADING
    margin = (width - across * columns) / 2
    figure = Figure(figsize=(width, height))
    figure.suptitle(f"{_heading(list(points))}, {family}", y=1 - 0.08 / height)
    for place, (result, coordinates) in enumerate(points.items()):
        line, column = divmod(place, columns)
        left, bottom = margin + across * column + _LEFT, down * (lines - 1 - line) + _BELOW
        ax = figure.add_axes((left / width, bottom / height, _SIDE / width, _SIDE / height))
        draw_points(ax, coordinates, closed=not result.space.is_periodic)
        draw_levels(ax, result.space.levels[:2])
        note = ", not proved" if result.status != PROVED else ", lattice" if result.lattice_generator else ""
        ax.set_title(f"$N$ = {result.n}{note}", fontsize="medium", parse_math=True)
        _skip_axis_labels(ax)
    return figure


def _heading(results: Sequence[Result]) -> str:
    statuses = {result.status for result in results}
    if statuses == {PROVED}:
        return (
            f"Optimal among {results[0].optimal_among}" if results[0].optimal_among else "Optimal point sets"
        )
    if among := max(result.optimal_among for result in results):
        return f"Best {among} found"
    return "Best-known sets (not proved)" if statuses == {BEST_KNOWN} else "Best point sets found"


def _skip_axis_labels(ax: Axes) -> None:
    """Fix the place of the empty axis labels, which is otherwise measured at each drawing."""
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_label_coords(0, 0)


@matplotlib.rc_context(STYLE)
def scaled_errors(rows: pd.DataFrame, gamma: Fraction) -> Figure:
    """Return N·wce against N: for all constructions, and magnified for the best ones."""
    figure = Figure(figsize=(7.0, 3.9))
    margins = {"left": 0.095, "right": 0.975, "bottom": 0.32, "top": 0.92, "wspace": 0.2}
    whole, close = figure.subplots(1, 2, gridspec_kw=margins)
    sizes = [int(n) for n in rows["n"]]
    ticks = [2**power for power in range(11) if min(sizes) / 2 < 2**power < 2 * max(sizes)]
    for ax, rivals in ((whole, list(_RIVALS)), (close, ["lattice"])):
        for column in rivals:
            label, colour, marker = _RIVALS[column]
            size = 5 if column == "lattice" else 3  # it must show behind an optimum that is a lattice
            ax.plot(
                *_series(rows, column), label=label, color=colour, marker=marker, ms=size, mew=0.6, lw=0.6
            )
        if any(rows["floor"]):
            label = "floor (proved lower bound)"
            ax.plot(*_series(rows, "floor"), "k_-", label=label, ms=7, mew=0.7, lw=0.6)
        for status, (label, marker, face) in _OUR_LABELS.items():
            if not (ours := rows[rows["status"] == status]).empty:
                ax.plot(
                    *_series(ours, "wce"), marker, label=label, color=POINT_COLOUR, mfc=face, ms=3.5, mew=0.7
                )
        ax.set(xscale="log", xlabel="$N$")
        shown = sizes if len(sizes) <= 2 else ticks
        ax.set_xticks(shown, list(map(str, shown)))
        ax.xaxis.set_minor_locator(NullLocator())
        ax.ticklabel_format(axis="y", useOffset=False)
        ax.grid(linewidth=0.3, color="0.85")
        _keep_a_readable_range(ax)
    whole.set(ylabel=r"$N\cdot$wce", title=f"All constructions, $\\gamma$ = {gamma}")
    close.set(title="The best ones, magnified")
    figure.legend(*whole.get_legend_handles_labels(), loc="lower center", ncols=3, frameon=False)
    return figure


def _series(rows: pd.DataFrame, column: str) -> tuple[list[float], list[float]]:
    """Return N and N·wce, with a break wherever a size is skipped: a line must not suggest values there."""
    sizes: list[float] = []
    values: list[float] = []
    for n, error in zip(map(int, rows["n"]), rows[column], strict=True):
        if sizes and n != sizes[-1] + 1:
            sizes.append(nan)
            values.append(nan)
        sizes.append(n)
        values.append(n * float(error or nan))
    return sizes, values


def _keep_a_readable_range(ax: Axes) -> None:
    """At a Fibonacci N alone the values agree to many digits, which tick labels have no room for."""
    low, high = ax.get_ylim()
    if high - low < 0.02 * high:
        middle = (low + high) / 2
        ax.set_ylim(0.99 * middle, 1.01 * middle)


@matplotlib.rc_context(STYLE)
def interval_bars(intervals: pd.DataFrame) -> Figure:
    """Return a bar for each N, divided where the optimal class changes."""
    figure = Figure(figsize=(7.0, 3.6))
    ax = figure.add_axes((0.07, 0.25, 0.92, 0.67))
    by_size = {n: rows.to_dict("records") for n, rows in intervals.groupby("n", sort=False)}
    legend: dict[str, Patch] = {}
    for place, rows in enumerate(by_size.values()):
        others = 0
        for row in rows:
            low, high = (float(Fraction(row[end])) for end in ("gamma_low", "gamma_high"))
            if row["status"] != PROVED:
                colour, label = _DOUBT, "undecided, not proved"
            elif lattice_generator([int(rank) for rank in row["permutation"].split()]):
                colour, label = _LATTICE, "the class of a lattice"
            else:
                colour, label, others = _OTHER_CLASSES[others % 2], "another class", others + 1
            ax.bar(place, high - low, 0.7, low, color=colour, edgecolor="black", linewidth=0.4)
            if high - low > 1e-6:
                legend.setdefault(label, Patch(facecolor=colour, edgecolor="black", linewidth=0.4))
    ax.set_xticks(range(len(by_size)), list(by_size), fontsize=8 if len(by_size) > 25 else 10)
    ax.set(xlabel="$N$", ylabel=r"$\gamma$", xlim=(-0.8, len(by_size) - 0.2))
    ax.set_title("The optimal class. A line across a bar marks a change.")
    figure.legend(list(legend.values()), list(legend), loc="lower center", ncols=3, frameon=False)
    return figure
