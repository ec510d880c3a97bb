"""The figure of how the least error grows with N: the optima that ship, and the floor under every size."""

from fractions import Fraction
from math import sqrt

import matplotlib
import numpy as np
from gmpy2 import mpq
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from torusqmc.catalog.entries import Catalog
from torusqmc.catalog.serve import available_sizes, optimal_points
from torusqmc.floors.gap import least_energy
from torusqmc.model.grid import squared_error
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.symmetry import is_fibonacci
from torusqmc.plotting import POINT_COLOUR
from torusqmc.report.figures import STYLE

GAMMA = Fraction(3, 2)  # the most sizes are proved here
_FIBONACCI_COLOUR = "#d55e00"


def proved_errors() -> dict[int, float]:
    """Return N·wce of each shipped optimum, once the checker has passed it."""
    sets = (optimal_points(n, GAMMA) for n, status in available_sizes(GAMMA).items() if status == "proved")
    return {best.n: best.n * best.wce for best in sets if best.status == "proved"}


def floor_errors() -> dict[int, float]:
    """Return the least N·wce that the shipped bounds leave possible, at enough sizes to draw a curve."""
    catalog, gamma = Catalog(), mpq(GAMMA)
    bounds = [catalog.bound(name).claim for name in catalog.bound_names]
    sizes = sorted({round(n) for n in np.geomspace(1, MAX_BEST_KNOWN_SIZE, 120)})
    energies = {n: least_energy((bound.at(n) for bound in bounds), 1 / gamma) for n in sizes}
    return {n: n * sqrt(squared_error(n, gamma, energy)) for n, energy in energies.items()}


@matplotlib.rc_context(STYLE)
def growth_figure(proved: dict[int, float], floor: dict[int, float]) -> Figure:
    """Return N·wce against log N."""
    figure = Figure(figsize=(7.0, 3.6))
    ax = figure.add_axes((0.09, 0.13, 0.89, 0.79))
    ax.plot(list(floor), list(floor.values()), "k-", lw=0.8, label="floor: no set lies under it")
    kinds = [
        (True, "D", _FIBONACCI_COLOUR, "a Fibonacci lattice"),
        (False, "o", POINT_COLOUR, "another size"),
    ]
    for fibonacci, marker, colour, label in kinds:
        sizes = [n for n in proved if is_fibonacci(n) == fibonacci]
        errors = [proved[n] for n in sizes]
        ax.plot(sizes, errors, marker, color=colour, ms=3.5, mew=0, label=f"proved optimum: {label}")
    ax.set(xscale="log", xlabel="$N$", ylabel=r"$N\cdot$wce", title=f"The least error, $\\gamma$ = {GAMMA}")
    ticks = [n for n in floor | proved if is_fibonacci(n)]
    ax.set_xticks(ticks, list(map(str, ticks)))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.grid(linewidth=0.3, color="0.85")
    ax.legend(loc="lower right", frameon=False)
    return figure
