"""The examples of docs/theory/errata.md, and the printed formulas that they rest on."""

import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from gmpy2 import mpq

from torusqmc import optimal_points
from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.model.grid import squared_error
from torusqmc.model.symmetry import inverse, least_member
from torusqmc.model.witness import Witness
from torusqmc.paper.errata import formulas
from torusqmc.paper.errata.__main__ import EXAMPLES, main
from torusqmc.paper.errata.bounds import wall_margin
from torusqmc.paper.printed import printed_rows
from torusqmc.paper.semicanonical import is_semi_canonical, list_semi_canonical

PAGE = (Path(__file__).parents[2] / "docs" / "theory" / "errata.md").read_text(encoding="utf-8")
QUOTED = {
    "wce-12": ["739/497664", "0.0385349", "0.0370732"],
    "d2-16": ["0.0359673", "0.0359189", "(0 3 11 6 14 1 9 4 12 7 15 2 10 5 13 8)"],
    "crossing-16": ["3.20403", "3.20404"],
    "lemma-1": ["1 of 28", "277 of 4,975", "(0 1 4 6 3 5 2)", "(0 1 6 3 5 2 4)", "(0 1 6 4 2 5 3)"],
    "wall": ["(0 1 2 3 5 4 10 9 12 11 7 8 6)"],
    "theorem-1": ["(2, 3, 1)", "(3, 1, 2)", "(3, 2, 1)"],
    "sign": ["11/288", "47/576"],
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_holds_and_prints_what_the_page_quotes(name, capsys):
    assert main([name]) == 0
    output = capsys.readouterr().out
    assert "checked: " in output
    for text in QUOTED.get(name, []):
        assert text in output
        assert text in PAGE


def test_the_page_names_each_example():
    assert re.findall(r"^Check: `(\S+)`$", PAGE, re.MULTILINE) == list(EXAMPLES)


@pytest.mark.parametrize("n", range(2, 17))
def test_the_conclusions_stand_between_the_papers_weights_too(n):
    printed = printed_rows()[n].permutations[0]
    assert is_semi_canonical(printed)  # so Lemma 1 does not lose its class
    for gamma in ("1/1000", "3", "5"):
        best = optimal_points(n, gamma=gamma)
        assert best.status == "proved"
        assert (best.permutation == least_member(printed)) == ((n, gamma) != (16, "5"))
        assert (best.lattice_generator is not None) == (n in (2, 3, 5, 7, 8, 12, 13))


def test_the_lattice_of_seven_points_is_beaten_at_a_larger_weight():
    before, after = (optimal_points(7, gamma=gamma) for gamma in ("8.42", "8.43"))
    assert (before.status, before.lattice_generator) == ("proved", 2)
    assert (after.status, after.lattice_generator) == ("proved", None)


def test_a_false_statement_fails_the_command(monkeypatch, capsys):
    monkeypatch.setitem(EXAMPLES, "norm", lambda: iter([(False, "wrong"), (True, "right")]))
    assert main(["norm"]) == 1
    assert "FAILED: wrong" in capsys.readouterr().out


def test_the_command_names_the_examples_when_given_an_unknown_one():
    command = [sys.executable, "-m", "torusqmc.paper.errata", "lemma-9"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "lemma-1" in done.stderr


@pytest.mark.parametrize("gamma", [1, 6])
def test_the_corrected_formulas_agree_with_the_exact_core(gamma):
    generator = random.Random(gamma)
    for n in range(2, 9):
        ranks = (0, *generator.sample(range(1, n), n - 1))
        xs, ys = ([0, *sorted(generator.sample(range(1, 97), n - 1))] for _ in range(2))
        witness = Witness(ranks, 97, xs, [ys[rank] for rank in ranks])
        x, y, order = formulas.over(97, *witness.x), formulas.over(97, *witness.y), inverse(ranks)
        found = evaluate(witness, mpq(gamma))
        square = formulas.squared_wce(x, y, gamma)
        assert square == squared_error(n, mpq(gamma), found.energy)
        diagonal = gamma * (mpq(1, 6) + mpq(gamma, 144)) / n
        assert square == diagonal + 2 * gamma * formulas.objective(x, y, gamma) / n**2

        loss = 0
        for moving, fixed, rising in ((x, y, range(n)), (y, x, order)):
            multipliers = formulas.corrected_multipliers(formulas.gradient(moving, fixed, gamma), rising)
            loss += sum(m * gap for m, gap in zip(multipliers, formulas.gaps(moving, rising), strict=True))
            loss -= min(0, *multipliers)
        assert found.energy - found.bound == 2 * loss / gamma


def test_the_wall_criterion_never_fires_in_cells_with_an_inner_minimum():
    gamma = mpq(6)
    for minimum in minimize_cells(list_semi_canonical(7), gamma):
        for witness in (minimum.witness, Witness.grid(minimum.witness.permutation)):
            gain, slack = wall_margin(witness, gamma)
            assert gain <= slack
