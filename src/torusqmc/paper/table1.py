"""The paper's Table 1, with every column computed and the optimal permutation for each γ."""

from collections.abc import Mapping
from fractions import Fraction

import pandas as pd

from torusqmc.model.gamma import gamma_label
from torusqmc.paper.latex import Line, latex_tables
from torusqmc.paper.optima import ERROR_GAMMAS, with_optima
from torusqmc.paper.semicanonical import MAX_COUNTED_SIZE
from torusqmc.tables import csv_text, left_join, markdown_text, text_table

Counts = Mapping[int, int | None]  # |C_N| for each size of the table

_NUMBERS = ["n", "semi_canonical", *ERROR_GAMMAS]


def table1_csv(optima: pd.DataFrame, counts: Counts) -> str:
    """Return a row for each size, with three columns for each γ."""
    table = _numbers(optima, counts)
    for gamma, rows in optima.groupby("gamma", sort=False):
        suffix = f"_gamma{gamma_label(Fraction(gamma))}"
        outcomes = rows.set_index("n")[["status", "permutation", "lattice_generator"]].add_suffix(suffix)
        table = left_join(table, outcomes.reset_index(), on=["n"])
    return csv_text(table)


def table1_markdown(optima: pd.DataFrame, counts: Counts) -> str:
    """Return the table and its caption."""
    columns = ["N", "|C_N|", "wce (γ = 1)", "D₂ (γ = 6)", "γ", "optimal permutation", "lattice generator"]
    table = markdown_text(_lines(optima, counts).set_axis(columns, axis="columns"))
    return f"# Table 1\n\n{table}\n" + _caption(r"\|C_N\|", "D₂", "γ", f"N ≤ {MAX_COUNTED_SIZE}") + "\n"


def table1_latex(optima: pd.DataFrame, counts: Counts) -> str:
    """Return one `table` environment, or several if one would not fit a page."""
    caption = _caption("$|C_N|$", "$D_2$", r"$\gamma$", rf"$N \le {MAX_COUNTED_SIZE}$")
    by_size = _lines(optima, counts).groupby(level="size", sort=False)
    sizes = [[Line(*line) for line in lines.itertuples(index=False)] for _, lines in by_size]
    return latex_tables(sizes, f"{caption} For a rank-1 lattice, $g$ is its generator.")


def _caption(count: str, d2: str, gamma: str, counted: str) -> str:
    return (
        f"Proved optima. {count} counts the semi-canonical permutations, for {counted}. wce is the least "
        f"worst-case error and {d2} the least periodic L2 discrepancy; an empty entry was not computed or "
        f"not proved. Each permutation is the least member of the optimal class at the {gamma} beside it."
    )


def _numbers(optima: pd.DataFrame, counts: Counts) -> pd.DataFrame:
    """Return each size with its count and its two least errors."""
    table = text_table(["n", "semi_canonical"], sorted(counts.items()))
    for error, gamma in ERROR_GAMMAS.items():
        table = left_join(table, optima.loc[optima["gamma"] == str(gamma), ["n", error]], on=["n"])
    return table


def _lines(optima: pd.DataFrame, counts: Counts) -> pd.DataFrame:
    """Return the columns of `Line`, indexed by the size. The γ that have one outcome share a line."""
    numbers = _numbers(optima, counts)
    numbers["semi_canonical"] = numbers["semi_canonical"].map(lambda count: count and f"{int(count):,}")
    cases = numbers.merge(optima[["gamma"]].drop_duplicates(), how="cross")
    cases = with_optima(cases, optima.drop(columns=list(ERROR_GAMMAS)))
    cases["outcome"] = cases["permutation"].map("({})".format).where(cases["missing"] == "", cases["missing"])
    outcome = ["outcome", "lattice_generator"]
    lines = cases.groupby([*_NUMBERS, *outcome], sort=False)["gamma"].agg(", ".join).reset_index()
    lines = lines.set_index(lines["n"].rename("size"))
    lines.loc[lines.index.duplicated(), _NUMBERS] = ""
    return lines[[*_NUMBERS, "gamma", *outcome]]
