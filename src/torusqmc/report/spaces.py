"""The report's sections on the spaces outside the plane's."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from torusqmc.model.limits import SMOOTH_REACH
from torusqmc.model.space import Space
from torusqmc.report.markup import Floats, Html, join, link, paragraph
from torusqmc.report.names import SMOOTHNESS_FIGURE
from torusqmc.report.results import PROVED, Result
from torusqmc.report.sets import status_tables
from torusqmc.report.wording import size_ranges

_KERNELS = {
    1: "",
    2: " At smoothness 2, k(t) = (1 − 30u²)/720 with u = t(1 − t).",
    3: " At smoothness 3, k(t) = (1 − 21u² − 42u³)/30240 with u = t(1 − t).",
}


def space_sections(results: Iterable[Result], images: Mapping[str, bytes], floats: Floats) -> dict[str, Html]:
    """Return a section for each space, by its heading."""
    ordered = sorted(
        results, key=lambda result: (result.space.dimension, result.space.smoothness, result.space)
    )
    sections = {
        f"Results at γ = {space.gamma_text}{space.setting}": _section(space, list(group), floats)
        for space, group in groupby(ordered, key=lambda result: result.space)
    }
    if SMOOTHNESS_FIGURE in images:
        sections["What changes with smoothness"] = floats.figure(
            images[SMOOTHNESS_FIGURE],
            "Where the best set is in the class of the optimum at smoothness 1, and where it is a lattice.",
            "The optimum is that at γ/40 for r = 2 and γ/1600 for r = 3, up to γ = 6, which weighs the first "
            "frequency about alike. The values under the panels are rounded up. ",
            link("Data", "tables/smoothness.csv"),
            ", ",
            link("exact values of both sets", "tables/fibonacci_beaten.csv"),
            ", ",
            link("PDF", f"figures/{SMOOTHNESS_FIGURE}.pdf"),
        )
    return sections


def _section(space: Space, results: Sequence[Result], floats: Floats) -> Html:
    text = f"The kernel has a factor 1 + γk for each of the {space.dimension} coordinates"
    text += "." if space.has_one_weight else ", each with its own γ."
    text += _KERNELS[space.smoothness]
    if space.dimension == 3:
        text += " A class is given by its ranks in y and in z, and the symmetries take the axes in any order."
    if proved := [result.n for result in results if result.status == PROVED]:
        text += f" For N = {size_ranges(proved)}, exactly one set is optimal, up to the symmetries."
    if always := [result.n for result in results if result.every_gamma]:
        text += f" For N = {size_ranges(always)} that holds at every γ in (0, {SMOOTH_REACH}]."
    return join(paragraph(text), status_tables(space, results, floats))
