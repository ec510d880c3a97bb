"""The paper's Table 1, with every column computed and the optimal permutation for each γ."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from torusqmc.model.gamma import gamma_label
from torusqmc.model.symmetry import format_permutation
from torusqmc.paper.facts import Facts
from torusqmc.paper.latex import Line, latex_tables
from torusqmc.paper.optima import D2_GAMMA, WCE_GAMMA, Summary
from torusqmc.paper.semicanonical import MAX_COUNTED_SIZE
from torusqmc.report.sheet import Sheet

Counts = Mapping[int, int | None]  # |C_N| for each size of the table


class Table1(NamedTuple):
    """The text of the table in each format."""

    csv: str
    markdown: str
    latex: str


def table1(summary: Summary, facts: Facts) -> Table1:
    """Return Table 1, with a row for each size in `facts`."""
    counts = {n: stored["semi_canonical"] for n, stored in facts.items()}
    return Table1(
        csv=table1_csv(summary, counts),
        markdown=table1_markdown(summary, counts),
        latex=table1_latex(summary, counts),
    )


def table1_csv(summary: Summary, counts: Counts) -> str:
    """Return a row for each size, with three columns for each γ."""
    gammas = _gammas(summary)
    columns = ["n", "semi_canonical", "wce", "d2"]
    for label in map(gamma_label, gammas):
        columns += [f"{name}_gamma{label}" for name in ("status", "permutation", "lattice_generator")]
    rows = []
    for n, count in sorted(counts.items()):
        row: list[object] = [n, count, *_errors(summary, n)]
        for gamma in gammas:
            row.append(summary.statuses.get((n, gamma)))
            best = summary.proved.get((n, gamma))
            row += [format_permutation(best.permutation), best.lattice_generator] if best else [None, None]
        rows.append(row)
    return Sheet(columns, rows).csv()


def table1_markdown(summary: Summary, counts: Counts) -> str:
    """Return the table and its caption."""
    columns = ["N", "|C_N|", "wce (γ = 1)", "D₂ (γ = 6)", "γ", "optimal permutation", "lattice generator"]
    lines = [line for n in sorted(counts) for line in _lines(summary, n, counts[n])]
    table = Sheet(columns, lines).markdown()
    return f"# Table 1\n\n{table}\n" + _caption(r"\|C_N\|", "D₂", "γ", f"N ≤ {MAX_COUNTED_SIZE}") + "\n"


def table1_latex(summary: Summary, counts: Counts) -> str:
    """Return one `table` environment, or several if one would not fit a page."""
    caption = _caption("$|C_N|$", "$D_2$", r"$\gamma$", rf"$N \le {MAX_COUNTED_SIZE}$")
    sizes = [list(_lines(summary, n, counts[n])) for n in sorted(counts)]
    return latex_tables(sizes, f"{caption} For a rank-1 lattice, $g$ is its generator.")


def _caption(count: str, d2: str, gamma: str, counted: str) -> str:
    return (
        f"Proved optima. {count} counts the semi-canonical permutations, for {counted}. wce is the least "
        f"worst-case error and {d2} the least periodic L2 discrepancy; an empty entry was not computed or "
        f"not proved. Each permutation is the least member of the optimal class at the {gamma} beside it."
    )


def _gammas(summary: Summary) -> list[Fraction]:
    return sorted({gamma for _, gamma in summary.statuses})


def _errors(summary: Summary, n: int) -> tuple[Decimal | None, Decimal | None]:
    for_wce, for_d2 = summary.proved.get((n, WCE_GAMMA)), summary.proved.get((n, D2_GAMMA))
    return for_wce.wce if for_wce else None, for_d2.d2 if for_d2 else None


def _lines(summary: Summary, n: int, count: int | None) -> Iterator[Line]:
    shared: dict[tuple[str, str], list[str]] = defaultdict(list)
    for gamma in _gammas(summary):
        if best := summary.proved.get((n, gamma)):
            outcome = f"({format_permutation(best.permutation)})", str(best.lattice_generator or "")
        else:
            outcome = summary.why_missing(n, gamma), ""
        shared[outcome].append(str(gamma))
    wce, d2 = ("" if error is None else str(error) for error in _errors(summary, n))
    numbers = str(n), "" if count is None else f"{count:,}", wce, d2
    for outcome, gammas in shared.items():
        yield Line(*numbers, ", ".join(gammas), *outcome)
        numbers = "", "", "", ""
