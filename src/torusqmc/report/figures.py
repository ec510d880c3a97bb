"""The figures, each as PDF and PNG."""

from fractions import Fraction
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from torusqmc.files import atomic_path
from torusqmc.plotting import POINT_COLOUR, draw_points
from torusqmc.report.names import error_figure, panel_figures
from torusqmc.report.tables import read_text_table

# Journals refuse Type 3 fonts, which are Matplotlib's default in a PDF.
_STYLE = {"pdf.fonttype": 42, "font.family": "STIXGeneral", "mathtext.fontset": "stix", "font.size": 10}
_PANEL_INCHES = 1.65
_STATUS_WORDS = {"proved": "proved", "undecided": "undecided", "best-known": "best known, not proved"}
# Okabe and Ito's colours, with markers that tell the lines apart in grey too.
_RIVALS = {
    "halton": ("Halton", "#cc79a7", "v"),
    "sobol": ("Sobol′", "#e69f00", "^"),
    "latin_hypercube": ("optimised Latin hypercube", "#009e73", "s"),
    "lattice": ("best rank-1 lattice", "#d55e00", "x"),
}


def draw_figures(summary: Path, comparison: Path, results: Path, folder: Path) -> None:
    """Draw every figure of every γ in the summary."""
    errors = pd.read_csv(comparison, dtype={"gamma": str})
    with matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
        for gamma, rows in read_text_table(summary).groupby("gamma"):
            rows = rows.set_index(rows["n"].astype(int))
            unproved = rows["status"] == "best-known"
            panels = panel_figures(Fraction(gamma), list(rows.index[~unproved]), list(rows.index[unproved]))
            for name, sizes in panels.items():
                _save(point_sets(rows.loc[sizes], gamma, results), folder / name)
            _save(
                scaled_errors(errors[errors["gamma"] == gamma], gamma), folder / error_figure(Fraction(gamma))
            )


def point_sets(rows: pd.DataFrame, gamma: str, results: Path) -> Figure:
    """Return a panel for each row of the summary."""
    columns = min(len(rows), 3 if len(rows) == 15 else 4 if len(rows) <= 20 else 5)
    lines = -(-len(rows) // columns)
    size = (_PANEL_INCHES * max(columns, 2), (_PANEL_INCHES + 0.1) * lines + 0.3)
    figure = Figure(figsize=size, layout="constrained")
    heuristic = set(rows["status"]) == {"best-known"}
    figure.suptitle(
        f"{'Best-known sets (not proved)' if heuristic else 'Optimal point sets'}, $\\gamma$ = {gamma}"
    )
    for place, row in enumerate(rows.itertuples(), start=1):
        ax = figure.add_subplot(lines, columns, place)
        draw_points(ax, np.loadtxt(results / row.points, delimiter=",", skiprows=1, ndmin=2))
        notes = ["lattice"] * bool(row.lattice_generator) + ["undecided"] * (row.status == "undecided")
        ax.set_title(", ".join([f"$N$ = {row.n}", *notes]), fontsize="medium", parse_math=True)
    return figure


def scaled_errors(rows: pd.DataFrame, gamma: str) -> Figure:
    """Return N·wce against N: for all constructions, and magnified for the best ones."""
    figure = Figure(figsize=(7.0, 3.7), layout="constrained")
    whole, close = figure.subplots(1, 2, sharex=True)
    n = rows["n"]
    for ax, rivals in ((whole, list(_RIVALS)), (close, ["lattice"])):
        for column in rivals:
            label, colour, marker = _RIVALS[column]
            ax.plot(
                n, n * rows[column], label=label, color=colour, marker=marker, markersize=3, linewidth=0.6
            )
        if rows["floor"].notna().any():
            ax.plot(n, n * rows["floor"], "k--", label="floor (proved lower bound)", linewidth=0.8)
        for status, ours in rows.groupby("status", sort=False):
            proved = status == "proved"
            label, face = ("optimum (proved)", POINT_COLOUR) if proved else (_STATUS_WORDS[status], "white")
            style = {
                "color": POINT_COLOUR,
                "markerfacecolor": face,
                "markersize": 3.5,
                "markeredgewidth": 0.7,
            }
            ax.plot(ours["n"], ours["n"] * ours["wce"], "o", label=label, **style)
        ax.set(xscale="log", xlabel="$N$")
        ax.grid(linewidth=0.3, color="0.85")
    ticks = [2**power for power in range(11) if n.min() / 2 < 2**power < 2 * n.max()]
    whole.set_xticks(ticks)
    whole.xaxis.set(major_formatter=StrMethodFormatter("{x:.0f}"), minor_formatter=NullFormatter())
    whole.minorticks_off()
    whole.set(ylabel=r"$N\cdot$wce", title=f"All constructions, $\\gamma$ = {gamma}")
    close.set(title="The best ones, magnified")
    figure.legend(*whole.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure


def _save(figure: Figure, stem: Path) -> None:
    for suffix, metadata in ((".pdf", {"CreationDate": None}), (".png", None)):
        with atomic_path(stem.with_suffix(suffix)) as temporary:
            figure.savefig(temporary, dpi=200, metadata=metadata)
        figure.set_layout_engine("none")  # the layout is the slow part, and the first save has settled it
