"""Which figures a config gets, and what they are called.

The Snakefile imports this module, so it must not import NumPy, pandas or Matplotlib.
"""

import re
from fractions import Fraction
from pathlib import Path

from torusqmc.model.gamma import gamma_label
from torusqmc.model.limits import MAX_SMOOTH_FLOOR
from torusqmc.model.space import Space

PAPER_SIZES = range(2, 17)
INTERVAL_FIGURE = "intervals"
SMOOTHNESS_FIGURE = "smoothness"
_PAPER_FIGURES = {Fraction(1): "figure1", Fraction(6): "figure2"}
_FILE_NAME = re.compile(
    r"(figure[12]|intervals|smoothness|(optima|new_optima|best_known|error)_gamma[1-9]\d*(_[1-9]\d*)?)\.(pdf|png)",
    re.ASCII,
)


def panel_figures(gamma: Fraction, sizes: list[int], best_known_sizes: list[int]) -> dict[str, list[int]]:
    """Return the name and the sizes of each figure of point sets at one γ."""
    label = gamma_label(gamma)
    figures = {
        _PAPER_FIGURES.get(gamma, f"optima_gamma{label}"): [n for n in sizes if n in PAPER_SIZES],
        f"new_optima_gamma{label}": [n for n in sizes if n > PAPER_SIZES[-1]],
        f"best_known_gamma{label}": best_known_sizes,
    }
    return {name: shown for name, shown in figures.items() if shown}


def error_figure(gamma: Fraction) -> str:
    """Return the name of the figure of N·wce against N."""
    return f"error_gamma{gamma_label(gamma)}"


def has_smoothness_row(n: int, space: Space) -> bool:
    """Tell whether a case is in the table and the figure of what changes with smoothness."""
    return n <= MAX_SMOOTH_FLOOR and space.dimension == 2 and space.smoothness > 1 and space.has_one_weight


def is_figure_file(name: str) -> bool:
    """Tell whether some config writes a file of this name to figures/. Any other file is the user's.

    >>> is_figure_file("error_gamma3_2.pdf"), is_figure_file("error_gamma3_2_edited.pdf")
    (True, False)
    """
    return _FILE_NAME.fullmatch(name) is not None


def remove_figures(folder: Path, but: str = "") -> None:
    """Remove the workflow's figures but the one named, and leave the user's."""
    for path in folder.glob("*"):
        if is_figure_file(path.name) and path.stem != but:
            path.unlink()
