"""The figure of what changes with smoothness."""

from collections.abc import Sequence

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from torusqmc.plotting import POINT_COLOUR, draw_points
from torusqmc.report.figures import STYLE
from torusqmc.report.smoothness import Beaten, Change
from torusqmc.stored.summary import PROVED
from torusqmc.wording import number, round_up

_OTHER_COLOUR = "#e69f00"
_WIDTH, _ROW, _PANELS = 7.0, 0.3, 2.1  # inches


@matplotlib.rc_context(STYLE)
def smoothness_figure(rows: Sequence[Change], rivals: Sequence[Beaten]) -> Figure:
    """Return a mark for each N and space, above the sets that beat a Fibonacci lattice."""
    lines = sorted({(row.result.space.smoothness, row.result.space.gamma) for row in rows})
    heights = [1.4 + _ROW * len(lines), *([_PANELS] if rivals else [])]
    figure = Figure(figsize=(_WIDTH, sum(heights)), layout="constrained")
    marks, *panels = figure.subfigures(len(heights), 1, height_ratios=heights, squeeze=False).flat
    ax = marks.add_subplot()
    for row in rows:
        result = row.result
        ax.plot(
            result.n,
            lines.index((result.space.smoothness, result.space.gamma)),
            "s" if result.lattice_generator else "o",
            color=POINT_COLOUR if row.same_class else _OTHER_COLOUR,
            markeredgecolor="black" if result.status == PROVED else "none",
            markeredgewidth=1.5,
        )
    ax.set_yticks(range(len(lines)), [f"$r$ = {r}, $\\gamma$ = {gamma}" for r, gamma in lines])
    ax.set_xticks(sorted({row.result.n for row in rows}))
    ax.tick_params(axis="x", labelsize=8)
    ax.set(
        xlabel="$N$", ylim=(-0.6, len(lines) - 0.4), title="The best set found, beside the optimum at $r$ = 1"
    )
    marks.legend(handles=_keys(), loc="outside lower center", ncols=3, frameon=False)
    for panel in panels:
        panel.suptitle(
            "Sets that beat the Fibonacci lattice at $r$ = 2, with wce$^2$ (the lattice's below it)"
        )
        for axes, rival in zip(panel.subplots(1, len(rivals), squeeze=False).flat, rivals, strict=True):
            _draw_rival(axes, rival)
    return figure


def _keys() -> list[Line2D]:
    kinds = [
        ("the same class as at $r$ = 1", "o", POINT_COLOUR, "none"),
        ("another class", "o", _OTHER_COLOUR, "none"),
        ("a rank-1 lattice", "s", "0.7", "none"),
        ("not a rank-1 lattice", "o", "0.7", "none"),
        ("proved optimal; the rest are not", "s", "white", "black"),
    ]
    return [
        Line2D([], [], label=label, marker=marker, color=colour, mec=edge, mew=1.5, linestyle="")
        for label, marker, colour, edge in kinds
    ]


def _draw_rival(ax: Axes, rival: Beaten) -> None:
    draw_points(ax, np.array(rival.better.axes).T / rival.better.denominator)
    ax.set_title(f"$N$ = {rival.better.n}, $\\gamma$ = {rival.gamma}", fontsize="small", parse_math=True)
    values = (number(round_up(square, 6)) for square in (rival.better_square, rival.lattice_square))
    ax.set_xlabel("\n".join(values), fontsize="small")
