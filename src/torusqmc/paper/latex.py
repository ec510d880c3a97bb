"""Table 1 as LaTeX that needs no package, and so breaks its own lines and pages."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from textwrap import wrap
from typing import NamedTuple

# These fit the text block of a plain article at 10, 11 and 12 pt.
MAX_ROWS = 34
_GAMMA_CHARACTERS = 9
_PERMUTATION_CHARACTERS = 30

_LARGEST_SPELT_LATTICE = 16
_HEADER = r"$N$ & $|C_N|$ & wce, $\gamma{=}1$ & $D_2$, $\gamma{=}6$ & $\gamma$ & $\sigma^*$ & $g$ \\"
_LABEL = "tab:optimal-point-sets"


class Line(NamedTuple):
    """A line of Table 1: the γ that share an optimal class. Only a size's first line has its numbers."""

    n: str
    semi_canonical: str
    wce: str
    d2: str
    gammas: str
    permutation: str
    generator: str


def latex_tables(sizes: Iterable[list[Line]], caption: str) -> str:
    """Return as many `table` environments as the lines of these sizes need."""
    first, *others = _split([row for line in lines for row in _wrapped(line, lines[0].n)] for lines in sizes)
    tables = [_table(first, caption, _LABEL)]
    for number, rows in enumerate(others, start=2):
        tables.append(_table(rows, rf"Table~\ref{{{_LABEL}}}, continued.", f"{_LABEL}-{number}"))
    return "\n".join(tables)


def _wrapped(line: Line, n: str) -> Iterator[Line]:
    """Break a line into rows of one height."""
    if line.generator and int(n) > _LARGEST_SPELT_LATTICE:
        permutation = [rf"$i \mapsto {line.generator}i \bmod {n}$"]
    else:
        start, *rest = wrap(line.permutation, _PERMUTATION_CHARACTERS)
        permutation = [start, *(r"\phantom{(}" + part for part in rest)]
    for gammas, ranks in zip_longest(wrap(line.gammas, _GAMMA_CHARACTERS), permutation, fillvalue=""):
        yield line._replace(gammas=gammas, permutation=ranks)
        line = Line("", "", "", "", "", "", "")


def _split(sizes: Iterable[list[Line]]) -> list[list[Line]]:
    """Deal the rows out to tables. A size is parted only if it is longer than a whole table."""
    tables: list[list[Line]] = [[]]
    for rows in sizes:
        for start in range(0, len(rows), MAX_ROWS):
            first, *rest = rows[start : start + MAX_ROWS]
            if len(tables[-1]) + 1 + len(rest) > MAX_ROWS:
                tables.append([])
            tables[-1] += [first._replace(n=rows[0].n), *rest]
    return tables


def _table(rows: list[Line], caption: str, label: str) -> str:
    lines = [
        r"\begin{table}",
        r"\centering\footnotesize\setlength{\tabcolsep}{3pt}",
        r"\begin{tabular}{@{}rrllllr@{}}",
        r"\hline\noalign{\smallskip}",
        _HEADER,
        r"\hline\noalign{\smallskip}",
        *(" & ".join(row) + r" \\" for row in rows),
        r"\hline",
        r"\end{tabular}",
        rf"\caption{{{caption}}}",
        rf"\label{{{label}}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
