"""The figures are named before a run, without a slow import."""

import subprocess
import sys
from fractions import Fraction

import pytest
from result_rows import mixed_results

from torusqmc.model.space import Space, parse_space
from torusqmc.report.names import figure_names, is_figure_file


def test_each_gamma_gets_the_figures_of_its_own_cases():
    cases = [row.case for row in mixed_results()]
    assert figure_names(iter(cases[::-1] * 2)) == [
        *("figure1", "new_optima_gamma1", "error_gamma1"),
        *("figure2", "best_known_gamma6", "error_gamma6"),
        *("best_known_gamma40", "error_gamma40"),
    ]
    assert figure_names([(1, parse_space("3/2"), True)]) == ["error_gamma3_2"]
    assert figure_names([(5, parse_space(6, 3), True), (5, parse_space("2,1"), False)]) == []


def test_our_figure_files_are_told_from_the_users():
    for gamma in map(Fraction, ["1", "6", "3/2", "1/1000"]):
        for name in figure_names((n, Space.of(gamma), n < 35) for n in (5, 21, 35)):
            assert is_figure_file(f"{name}.pdf") and is_figure_file(f"{name}.png")
    theirs = ["figure3.pdf", "figure1.svg", "figure1.pdf.bak", "my_figure1.pdf", "error_gamma1_old.png"]
    assert not any(map(is_figure_file, theirs))


@pytest.mark.parametrize(
    ("module", "slow"),
    [
        ("report.names", {"numpy", "pandas", "matplotlib", "scipy"}),
        ("wording", {"numpy", "pandas", "matplotlib", "scipy"}),
        ("report.html", {"matplotlib", "scipy.stats"}),
        ("paper.facts, torusqmc.stored.receipts", {"pandas"}),  # these run once for each N
    ],
)
def test_a_module_needs_no_slow_import(module, slow):
    code = f"import sys, torusqmc.{module}; assert not {slow} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
