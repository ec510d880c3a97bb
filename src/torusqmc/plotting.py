"""One panel that shows a point set on the unit torus."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from torusqmc.errors import TorusError

POINT_COLOUR = "#1b4f8f"
RASTERIZE_ABOVE = 20_000  # a vector file with more markers is slow to open
_MOST_DRAWN_LEVELS = 40


def draw_points(ax: Axes, points: ArrayLike, title: str = "", *, closed: bool = False) -> None:
    """Draw points in a square panel.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The panel.
    points : array_like of shape (N, 2)
        The points, which are drawn modulo 1.
    title : str, optional
        The text above the panel. It is shown as it is, never as mathtext.
    closed : bool, optional
        Draw the points as they are, so that 1 is not 0. Default is false.

    Raises
    ------
    TorusError
        If the points have another shape.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> draw_points(Figure().add_subplot(), [[0, 0], [0.5, 0.5]], "N = 2")
    """
    coordinates = np.asarray(points, dtype=float)
    if coordinates.ndim != 2 or coordinates.shape[1] != 2 or not len(coordinates):
        raise TorusError(f"a plot needs points of shape (N, 2), not {coordinates.shape}")
    ax.set(xlim=(0, 1), ylim=(0, 1), aspect="equal")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_ticks([0, 0.5, 1], ["0", "½", "1"])
    ax.tick_params(length=2.5, width=0.6, pad=4, color="0.4")
    for spine in ax.spines.values():
        spine.set(linewidth=0.6, color="0.4", visible=True)
    x, y = (coordinates if closed else coordinates % 1).T
    ax.scatter(
        x,
        y,
        s=_marker_diameter(ax, len(coordinates)) ** 2,
        color=POINT_COLOUR,
        linewidths=0,
        clip_on=False,
        zorder=3,
        rasterized=len(coordinates) > RASTERIZE_ABOVE,
    )
    ax.set_title(title, fontsize="medium", parse_math=False, usetex=False)


def draw_levels(ax: Axes, counts: Sequence[int]) -> None:
    """Draw the borders between the levels of a panel's two axes, unless they would be too many to see."""
    for axis, count in zip((ax.xaxis, ax.yaxis), counts, strict=False):
        if count <= _MOST_DRAWN_LEVELS:
            axis.remove_overlapping_locs = False
            axis.set_ticks(np.arange(1, count) / count, minor=True)
            axis.set_tick_params(which="minor", length=0, gridOn=True, grid_color="0.88", grid_linewidth=0.4)


def label_axes(ax: Axes, names: Sequence[str], bounds: Sequence[tuple[float, float]] = ()) -> None:
    """Name a panel's two axes, never in mathtext, and mark them in their own units if they have bounds."""
    ax.set_xlabel(names[0], parse_math=False, usetex=False)
    ax.set_ylabel(names[1], parse_math=False, usetex=False)
    for axis, (low, high) in zip((ax.xaxis, ax.yaxis), bounds, strict=False):
        marks = (low, low / 2 + high / 2, high)
        axis.set_ticks([0, 0.5, 1], [f"{mark:.10g}".replace("-", "−") for mark in marks])


def _marker_diameter(ax: Axes, n: int) -> float:
    """Return a diameter in printer's points that follows the panel's size and the points' spacing."""
    side = min(ax.bbox.width, ax.bbox.height) * 72 / ax.figure.dpi
    return max(0.4, min(side / 22, 7.0, 0.22 * side / n**0.5))
