"""table1.tex fits its pages."""

import re
import shutil
import subprocess
from fractions import Fraction
from functools import cache

import pytest
from result_rows import result

from torusqmc import optimal_points
from torusqmc.model.symmetry import format_permutation
from torusqmc.paper.latex import MAX_ROWS
from torusqmc.paper.optima import optima_table
from torusqmc.paper.printed import printed_rows
from torusqmc.paper.table1 import table1_latex
from torusqmc.tables import as_text

THREE = [Fraction(1), Fraction(3, 2), Fraction(6)]
CONFIGS = {
    "paper": (range(1, 17), [Fraction(1), Fraction(6)]),
    "default": ([*range(1, 22), 34, 55], THREE),
    "frontier": ([*range(1, 35), 55, 89, 144], THREE),
    "many gammas": ([4, 16], [*(Fraction(k, 10) for k in range(1, 61)), Fraction("0.123456789123")]),
    "no sizes": ([], THREE),
}


@cache
def optimum(n, gamma):
    best = optimal_points(n, gamma=gamma)
    ends = {"wce2_lower": best.wce2_lower, "wce2_upper": best.wce2_upper}
    ranks, generator = format_permutation(best.permutation), as_text(best.lattice_generator)
    return result(n, 1, gamma, permutation=ranks, lattice_generator=generator, **ends)


def latex_of(config):
    sizes, gammas = CONFIGS[config]
    optima = optima_table(optimum(n, gamma) for n in sizes for gamma in gammas)
    counts = {n: printed_rows()[n].semi_canonical if n <= 16 else None for n in sizes}
    return table1_latex(optima, counts)


def tables_of(latex):
    """The rows of each table, without its header."""
    return [
        [line.removesuffix(r" \\").split(" & ") for line in table.splitlines() if line.endswith(r"\\")][1:]
        for table in latex.split(r"\begin{table}")[1:]
    ]


@pytest.mark.parametrize(("config", "count"), [("paper", 1), ("default", 1), ("frontier", 3)])
def test_a_long_table_is_split_between_sizes_and_loses_nothing(config, count):
    latex = latex_of(config)
    tables = tables_of(latex)
    assert len(tables) == len(set(re.findall(r"\\label\{.*\}", latex))) == count
    assert all(len(rows) <= MAX_ROWS and rows[0][0] for rows in tables)
    rows = [row for rows in tables for row in rows]
    sizes, gammas = CONFIGS[config]
    assert [int(row[0]) for row in rows if row[0]] == list(sizes)
    text = " ".join(row[5].removeprefix(r"\phantom{(}") for row in rows)
    for best in (optimum(n, gamma) for n in sizes for gamma in gammas):
        n, spelt = best.n, best.permutation
        assert f"({spelt})" in text or rf"\mapsto {best.lattice_generator}i \bmod {n}$" in text


def test_a_size_that_is_longer_than_a_table_is_named_again():
    tables = tables_of(latex_of("many gammas"))
    assert all(len(rows) <= MAX_ROWS for rows in tables)
    assert [rows[0][0] for rows in tables] == ["4", "4", "16", "16"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("points", [10, 12])
def test_every_table_fits_a_plain_article(tmp_path, points):
    body = "\\clearpage\n".join(map(latex_of, CONFIGS))
    source = f"\\documentclass[{points}pt]{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    (tmp_path / "article.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "article.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
    assert not re.findall("Overfull.*|Float too large.*", done.stdout)
