"""The report's statement of what is proved, and of what is not."""

from collections.abc import Iterable, Sequence

from torusqmc.model.space import Space
from torusqmc.report.markup import Html, join, paragraph, tag
from torusqmc.report.results import BEST_KNOWN, PROVED, UNDECIDED, Result
from torusqmc.report.wording import listing, size_ranges


def claims_section(results: Sequence[Result]) -> Html:
    """State each claim with its sizes and its γ."""
    proved = [result for result in results if result.status == PROVED]
    parts = _theorems(proved) if proved else [paragraph("This run proves no set optimal.")]
    if undecided := [result for result in results if result.status == UNDECIDED]:
        text = (
            f"For {cases(undecided)} the search is complete, but it could not decide between some classes. "
            "Every optimal set lies in one of the classes listed, and it may not be unique."
        )
        parts.append(paragraph(tag("b", "Undecided, not proved. "), text))
    if best_known := [result for result in results if result.status == BEST_KNOWN]:
        text = f"For {cases(best_known)} the sets are the best that a heuristic found. Better ones may exist."
        parts.append(paragraph(tag("b", "Best known, not proved. "), text))
    if in_coq := [result for result in proved if result.formal]:
        text = f"For {cases(in_coq)}, Coq has checked the proof from the definition of the error onwards."
        parts.append(paragraph(tag("b", "Machine-checked. "), text))
    checked = paragraph(
        "Every result has a certificate, which a separate checker has passed in exact arithmetic. The "
        "lemmas that it applies are proved in the documentation of torusqmc. To check the certificates "
        "again, run ",
        tag("code", "torusqmc verify"),
        " on the folder that holds this page.",
    )
    return join(*parts, checked)


def _theorems(proved: Sequence[Result]) -> list[Html]:
    statements = [
        f"For {cases(proved)}, exactly one set of N points has the least worst-case error, up to the "
        "symmetries. The tables below give that set and its error."
    ]
    if lattices := [result for result in proved if result.lattice_generator]:
        statements.append(f"For {cases(lattices)}, the optimal set is a rank-1 lattice.")
    if always := [result.n for result in proved if result.every_gamma and result.space.is_plane]:
        statements.append(
            f"For N = {size_ranges(always)}, one and the same set is optimal for every γ in (0, 6]."
        )
    return [
        paragraph(tag("b", f"Theorem {number}. "), statement)
        for number, statement in enumerate(statements, start=1)
    ]


def cases(results: Iterable[Result]) -> str:
    """Name the N and γ of some results, with the γ that have the same sizes together."""
    sizes_of: dict[Space, list[int]] = {}
    for result in sorted(
        results, key=lambda each: (each.space.dimension, each.space.smoothness, each.space, each.n)
    ):
        sizes_of.setdefault(result.space, []).append(result.n)
    gammas_of: dict[tuple[str, str], list[str]] = {}
    for space, sizes in sizes_of.items():
        gamma = space.gamma_text if space.has_one_weight else f"({space.gamma_text})"
        gammas_of.setdefault((size_ranges(sizes), space.setting), []).append(gamma)
    return ", and for ".join(
        f"N = {sizes} at γ = {listing(gammas)}{setting}" for (sizes, setting), gammas in gammas_of.items()
    )
