"""The report's tables and figures of the point sets at one γ."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from torusqmc.model.space import Space
from torusqmc.paper.optima import D2_GAMMA, rounded_root
from torusqmc.report.claims import cases
from torusqmc.report.markup import Floats, Html, folded, join, link, tag
from torusqmc.report.names import error_figure
from torusqmc.report.results import BEST_KNOWN, PROVED, UNDECIDED, Result, panel_results
from torusqmc.report.wording import number, root_down, root_up, round_up

_LARGEST_OPEN_PERMUTATION = 34
_LONGEST_FRACTION = 32  # characters
_PANEL_WORDS = {
    PROVED: "The optimal {}",
    UNDECIDED: "The best {} found, not proved optimal,",
    BEST_KNOWN: "The best-known {}, not proved optimal,",
}


def sets_section(
    gamma: Fraction, results: Sequence[Result], images: Mapping[str, bytes], floats: Floats
) -> Html:
    """Return the tables and the figures of the results at one γ."""
    parts = [status_tables(Space.of(gamma), results, floats)]
    captions = {name: (_panel_caption(shown), "") for name, shown in panel_results(gamma, results).items()}
    captions[error_figure(gamma)] = _error_caption(gamma, results)
    for name, (description, details) in captions.items():
        pdf = link("PDF", f"figures/{name}.pdf")
        parts.append(floats.figure(images[name], description, details, pdf))
    return join(*parts)


def status_tables(space: Space, results: Sequence[Result], floats: Floats) -> Html:
    """Return a table for each status that the results in one space have."""
    parts = []
    for status, table in ((PROVED, _proved), (UNDECIDED, _undecided), (BEST_KNOWN, _best_known)):
        if chosen := [result for result in results if result.status == status]:
            parts.append(table(space, chosen, floats))
    return join(*parts)


def _proved(space: Space, results: Sequence[Result], floats: Floats) -> Html:
    divisors = {"Least wce": 1, "Least D₂": 3} if space == Space.of(D2_GAMMA) else {"Least wce": 1}
    rows = []
    for result in results:
        lower, upper = result.wce2_lower or Fraction(0), result.wce2_upper
        errors = [number(rounded_root(lower / by**2, upper / by**2)) for by in divisors.values()]
        exact = f"; wce² = {result.wce2_exact}" if result.wce2_exact else ""
        description = join(_description(result), exact if len(exact) <= _LONGEST_FRACTION else "")
        rows.append([result.n, *errors, description, _files(result)])
    distance = max(result.coordinate_error or Fraction(0) for result in results)
    caption = (
        f"The proved optima at γ = {space.gamma_text}{space.setting}. "
        "Errors are rounded to the nearest, and fractions are exact. "
        f"Each coordinate in a point file is within {number(round_up(distance, 1))} of the optimal set's."
    )
    return floats.table(caption, ["N", *divisors, "Optimal set", "Files"], rows, wide="Optimal set")


def _undecided(space: Space, results: Sequence[Result], floats: Floats) -> Html:
    rows = []
    for result in results:
        classes = [tag("div", f"({ranks})") for ranks in (result.permutation, *result.undecided_with)]
        rows.append([result.n, *_bounds(result), join(*classes), _files(result)])
    caption = (
        f"Undecided sizes at γ = {space.gamma_text}{space.setting}: "
        "no set is proved optimal. The bounds on the least wce are proved, "
        "and rounded outward. The point file is of the first class."
    )
    columns = ["N", "Lower bound", "Upper bound", "Possible classes", "Files"]
    return floats.table(caption, columns, rows, wide="Possible classes")


def _best_known(space: Space, results: Sequence[Result], floats: Floats) -> Html:
    rows = []
    for result in results:
        gap = "–" if result.gap is None else f"{number(round_up(100 * result.gap, 3))}%"
        rows.append([result.n, *_bounds(result), gap, _description(result), _files(result)])
    caption = (
        f"The best-known sets at γ = {space.gamma_text}{space.setting}, not proved optimal. "
        "No N points have a wce below the lower bound, which is proved and rounded down. "
        "The set's wce is rounded up, and so is the gap by which it exceeds that bound."
    )
    if any(result.wce2_lower is None for result in results):
        caption += " A dash means that no lower bound was computed."
    columns = ["N", "Lower bound", "wce of the set", "Gap", "Set (not proved optimal)", "Files"]
    return floats.table(caption, columns, rows, wide="Set (not proved optimal)")


def _bounds(result: Result) -> tuple[str, str]:
    lower = "–" if result.wce2_lower is None else number(root_down(result.wce2_lower))
    return lower, number(root_up(result.wce2_upper))


def _description(result: Result) -> Html:
    if result.lattice_generator:
        return join(f"lattice, g = {result.lattice_generator}")
    if not result.permutation:
        return join("not a rank-1 lattice")
    if result.n > _LARGEST_OPEN_PERMUTATION:
        return folded("permutation", f"({result.permutation})")
    return join(f"({result.permutation})")


def _files(result: Result) -> Html:
    return join(link("points", result.points), ", ", link("certificate", result.certificate))


def _panel_caption(results: Sequence[Result]) -> str:
    sentences = []
    for status, words in _PANEL_WORDS.items():
        if chosen := [result for result in results if result.status == status]:
            subject = words.format("sets" if len(chosen) > 1 else "set")
            sentences.append(f"{subject} for {cases(chosen)}.")
    return " ".join(sentences)


def _error_caption(gamma: Fraction, results: Sequence[Result]) -> tuple[str, Html]:
    description = f"N times the worst-case error at γ = {gamma}, beside that of other constructions."
    details = (
        "For the Halton, Sobol′ and Latin hypercube points of SciPy it is the root mean square over five "
        "seeds. Lines join consecutive N only. "
    )
    if any(result.status != PROVED for result in results):
        details += "Open marks are sets that are not proved optimal. "
    return description, join(details, link("Data", "tables/comparison.csv"), ", ")
