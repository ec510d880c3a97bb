"""Which figures a config gets, and what they are called.

The Snakefile imports this module, so it must not import NumPy, pandas or Matplotlib.
"""

import re
from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from torusqmc.model.case import Case
from torusqmc.model.limits import LARGEST_WITH_FULL_RANGE, MAX_SMOOTH_FLOOR
from torusqmc.model.space import LABEL_PATTERN, Space

PAPER_SIZES = range(2, 17)
INTERVAL_FIGURE = "intervals"
SMOOTHNESS_FIGURE = "smoothness"
GROWTH_FIGURE = "growth"  # it shows what ships, so no summary makes it stale
_PAPER_FIGURES = {"1": "figure1", "6": "figure2"}  # by γ
_FILE_NAME = re.compile(
    r"(figure[12]|intervals|smoothness|(optima|new_optima|best_known|error)_gamma[1-9]\d*(_[1-9]\d*)?"
    rf"|designs{LABEL_PATTERN}(_latin)?(_gamma[\d_-]+)?)\.(pdf|png)",
    re.ASCII,
)


class PlannedFigure(NamedTuple):
    """A figure of some sizes in one space. It shows their point sets, or else N·wce against N."""

    name: str
    space: Space
    sizes: list[int]
    shows_points: bool

    def shows(self, n: int, space: Space) -> bool:
        """Tell whether a case is in this figure."""
        is_alike = space == self.space if space.is_torus else design_figure(n, space) == self.name
        return is_alike and n in self.sizes


def figure_names(cases: Iterable[tuple[int, Space, bool]]) -> list[str]:
    """Return the stems that the rule `figures` writes, but for that of the intervals.

    A case is N, the space, and whether it is to be proved.

    >>> figure_names([(5, Space.of(6), True), (40, Space.of(6), False), (5, Space.of(6, 3), True)])
    ['figure2', 'best_known_gamma6', 'error_gamma6']
    """
    return [figure.name for figure in planned_figures(cases)]


def planned_figures(cases: Iterable[tuple[int, Space, bool]]) -> list[PlannedFigure]:
    """Return those figures, by rising γ. The paper's plane is drawn, and then the designs."""
    cases = list(cases)
    drawn = sorted({(space, n, is_to_prove) for n, space, is_to_prove in cases if space.is_plane})
    figures = []
    for space, alike in groupby(drawn, key=itemgetter(0)):
        to_prove = {n: is_to_prove for _, n, is_to_prove in alike}
        label, searched = space.weights_label, [n for n in to_prove if to_prove[n]]
        panels = {
            _PAPER_FIGURES.get(label, f"optima_gamma{label}"): [n for n in searched if n in PAPER_SIZES],
            f"new_optima_gamma{label}": [n for n in searched if n > PAPER_SIZES[-1]],
            f"best_known_gamma{label}": [n for n in to_prove if not to_prove[n]],
        }
        figures += [PlannedFigure(name, space, sizes, True) for name, sizes in panels.items() if sizes]
        figures.append(PlannedFigure(f"error_gamma{label}", space, list(to_prove), False))
    designs: dict[str, PlannedFigure] = {}
    for n, space, _ in sorted(cases):
        if not space.is_torus and space.dimension > 1:
            name = design_figure(n, space)
            designs.setdefault(name, PlannedFigure(name, space, [], True)).sizes.append(n)
    return figures + list(designs.values())


def design_figure(n: int, space: Space) -> str:
    """Return the name of the figure that shows a design. Latin hypercubes of all sizes share one.

    >>> design_figure(8, Case.from_name("n008_d3_centered_q8_gamma1").space)
    'designs_d3_centered_latin'
    """
    label = space.label.replace(f"_q{n}", "_latin") if Case(n, space).is_latin else space.label
    return f"designs{label}" + (f"_gamma{space.weights_label}" if space.is_periodic else "")


def has_smoothness_row(n: int, space: Space) -> bool:
    """Tell whether a case is in the table and the figure of what changes with smoothness."""
    return n <= MAX_SMOOTH_FLOOR and space.dimension == 2 and space.smoothness > 1 and space.has_one_weight


def shows_growth(n: int, space: Space, is_to_prove: bool) -> bool:
    """Tell whether a case is large enough for its report to show how the least error grows."""
    return is_to_prove and space.is_plane and n > LARGEST_WITH_FULL_RANGE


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
