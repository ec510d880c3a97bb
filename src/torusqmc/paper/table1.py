"""The paper's Table 1, with every column computed and the optimal permutation for each γ."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from torusqmc.files import write_text
from torusqmc.gamma import gamma_label
from torusqmc.paper.facts import read_facts
from torusqmc.paper.optima import D2_GAMMA, WCE_GAMMA, Summary, read_summary
from torusqmc.paper.semicanonical import MAX_COUNTED_SIZE
from torusqmc.paper.sheet import Sheet
from torusqmc.symmetry import format_permutation

Counts = Mapping[int, int | None]  # |C_N| for each size of the table


class _Line(NamedTuple):
    """A printed line: the γ that share an optimal class. Only a size's first line has its numbers."""

    n: str
    semi_canonical: str
    wce: str
    d2: str
    gammas: str
    permutation: str
    generator: str


def write_table1(summary: Path, facts: list[Path], csv: Path, markdown: Path, latex: Path) -> None:
    """Write Table 1 in its three formats, with a row for each size in `facts`."""
    optima = read_summary(summary)
    counts = {n: stored["semi_canonical"] for n, stored in read_facts(facts).items()}
    for path, render in ((csv, table1_csv), (markdown, table1_markdown), (latex, table1_latex)):
        write_text(path, render(optima, counts))
        print(f"wrote {path}")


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
    table = Sheet(columns, list(_lines(summary, counts))).markdown()
    return f"# Table 1\n\n{table}\n" + _caption(r"\|C_N\|", "D₂", "γ", f"N ≤ {MAX_COUNTED_SIZE}") + "\n"


def table1_latex(summary: Summary, counts: Counts) -> str:
    """Return a `table` environment that needs no package."""
    header = r"$N$ & $|C_N|$ & wce ($\gamma=1$) & $D_2$ ($\gamma=6$) & $\gamma$ & $\sigma^*$ & $g$ \\"
    body = []
    for line in _lines(summary, counts):
        wrapped = line._replace(
            gammas=rf"\raggedright {line.gammas}", permutation=rf"\raggedright {line.permutation}"
        )
        body.append(" & ".join(wrapped) + r" \\")
    caption = _caption("$|C_N|$", "$D_2$", r"$\gamma$", rf"$N \le {MAX_COUNTED_SIZE}$")
    lines = [
        r"\begin{table}",
        r"\centering\footnotesize\setlength{\tabcolsep}{3pt}",
        r"\begin{tabular}{rrllp{0.06\linewidth}p{0.36\linewidth}r}",
        *(r"\hline", header, r"\hline", *body, r"\hline"),
        r"\end{tabular}",
        rf"\caption{{{caption} For a rank-1 lattice, $g$ is its generator.}}",
        r"\label{tab:optimal-point-sets}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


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


def _lines(summary: Summary, counts: Counts) -> Iterator[_Line]:
    for n, count in sorted(counts.items()):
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
            yield _Line(*numbers, ", ".join(gammas), *outcome)
            numbers = "", "", "", ""
