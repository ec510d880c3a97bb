"""The report, its figures and the comparison, from small hand-built results."""

import datetime
import html
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from math import isnan
from urllib.parse import unquote

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import qmc

from torusqmc import TorusError, wce
from torusqmc.model.space import Space
from torusqmc.model.symmetry import format_permutation, lattice
from torusqmc.paper.audit import audit
from torusqmc.paper.citation import DOI
from torusqmc.paper.facts import size_facts
from torusqmc.paper.optima import Optimum, Summary
from torusqmc.report.comparison import compare
from torusqmc.report.figures import figures, point_sets, save_figure, scaled_errors
from torusqmc.report.html import html_report
from torusqmc.report.names import error_figure, is_figure_file, panel_figures
from torusqmc.report.results import Result, by_gamma, panel_results, read_results
from torusqmc.report.samplers import SAMPLERS, SEEDS, latin_hypercube
from torusqmc.report.wording import root_down, root_up, round_up

PNG_HEADER = bytes(16) + (800).to_bytes(4)


def points_of(n, generator):
    return [(Fraction(i, n), Fraction(rank, n)) for i, rank in enumerate(lattice(n, generator))]


def result(n, generator, gamma=1, status="proved", **changes):
    """The row of a lattice."""
    square = wce(points_of(n, generator), gamma=gamma, squared=True, exact=True)
    row = Result(
        n=n,
        space=Space.of(Fraction(gamma)),
        status=status,
        wce=repr(float(square) ** 0.5),
        wce2_lower=square,
        wce2_upper=square,
        wce2_exact=square if status == "proved" else None,
        permutation=format_permutation(lattice(n, generator)),
        lattice_generator=generator,
        coordinate_error=Fraction("5.1e-31"),
        every_gamma=False,
        undecided_with=(),
        gap=None,
        points=f"points/n{n}.csv",
        certificate=f"certificates/n{n}.json",
    )
    return replace(row, **changes)


def records(sheet):
    texts = [["" if entry is None else str(entry) for entry in row] for row in sheet.rows]
    return [dict(zip(sheet.columns, row, strict=True)) for row in texts]


def page_of(*results, settings=None):
    proved = {
        (row.n, row.gamma): Optimum(
            row.wce2_lower, row.wce2_upper, lattice(row.n, row.lattice_generator), row.lattice_generator
        )
        for row in results
        if row.status == "proved"
    }
    summary = Summary({(row.n, row.gamma): row.status for row in results}, proved)
    tables = audit(summary, {n: size_facts(n) for n, _ in proved}).tables
    names = [
        name
        for gamma, rows in by_gamma(results).items()
        for name in (*panel_results(gamma, rows), error_figure(gamma))
    ]
    return html_report(
        results,
        {name: records(sheet) for name, sheet in tables.items()},
        dict.fromkeys(names, PNG_HEADER),
        settings=settings or {},
        versions={"torusqmc": "9.8.7"},
        date=datetime.date(2031, 2, 3),
    )


def text_of(page):
    body = re.sub("</t[dh]>", " | ", page[page.index("<body>") :])
    return html.unescape(re.sub("<[^>]*>", "", body))


def test_the_page_gives_the_problem_the_citation_and_the_run():
    settings = {"sizes": [1, 2, 3, 5], "gammas": ["1", "3/2"], "shards_by_size": {"37": 8}, "new_key": []}
    page = page_of(result(5, 2), settings=settings)
    assert "<math" in page
    for text in (
        DOI,
        "3 February 2031",
        "torusqmc 9.8.7",
        "1–3 and 5",
        "1 and 3/2",
        "37: 8",
        "new_key | none",
    ):
        assert text in text_of(page)
    assert "5 | 0.0892064 | lattice, g = 2; wce² = 3581/450000 | points, certificate" in text_of(page)


def test_entries_that_were_not_computed_are_counted_apart_and_not_listed():
    nothing = text_of(page_of(result(21, 8)))
    assert "None could be compared with this run. Not computed: 128." in nothing
    assert "The entries that" not in nothing

    some = text_of(page_of(result(5, 2), result(12, 5), result(8, 3, status="best-known")))
    assert "Agreeing with this run: 7. Differing: 1." in some
    assert "no proved optimum for them: 3. Not computed: 117." in some
    assert "0.0370732 | 0.0385349" in some
    assert "0.0355885" not in some


def test_a_theorem_names_its_gamma_and_only_what_is_proved():
    text = text_of(
        page_of(
            result(5, 2),
            result(8, 3),
            result(5, 2, 6, every_gamma=True),
            result(8, 3, 6, "undecided", undecided_with=("0 2 4 6 1 3 7 5",)),
            result(35, 13, 6, "best-known"),
        )
    )
    assert "Theorem 1. For N = 5 and 8 at γ = 1, and for N = 5 at γ = 6, exactly one set" in text
    assert "For N = 5, one and the same set is optimal for every γ in (0, 6]." in text
    assert "Undecided, not proved. For N = 8 at γ = 6" in text
    assert "(0 2 4 6 1 3 7 5)" in text
    assert "The optimal set for N = 5 at γ = 6. The best set found, not proved optimal, for N = 8" in text
    assert "Best known, not proved. For N = 35 at γ = 6" in text


def test_best_known_sets_alone_get_no_theorem_and_safe_bounds():
    bounds = {"wce2_lower": Fraction("0.1234569") ** 2, "wce2_upper": Fraction("0.1250001") ** 2}
    text = text_of(
        page_of(
            result(35, 13, status="best-known", gap=Fraction("0.012501"), **bounds),
            result(128, 47, status="best-known", wce2_lower=None),
        )
    )
    assert "Theorem" not in text
    assert "35 | 0.123456 | 0.125001 | 1.26% |" in text
    assert "128 | – | 0.00392587 | – |" in text


@given(st.fractions(Fraction(1, 10**12), 100))
def test_shortened_bounds_stay_bounds_and_stay_close(square):
    low, high = Fraction(root_down(square)), Fraction(root_up(square))
    assert low**2 <= square <= high**2
    assert high - low <= low / 10**5
    assert square <= Fraction(round_up(square, 3)) <= square * Fraction(101, 100)


def test_text_from_files_and_config_is_escaped():
    odd = '<u a="b">&'
    changes = {"permutation": odd, "lattice_generator": None, "undecided_with": (odd,)}
    row = result(5, 2, status="undecided", points=odd, certificate="//a:b/c.json", **changes)
    page = page_of(row, settings={odd: odd, "list": [odd], "map": {odd: odd}})
    assert "<u" not in page.replace("<ul>", "")
    assert text_of(page).count(odd) == 8
    assert 'href="a%3Ab/c.json"' in page


@pytest.mark.parametrize(("text", "cause"), [("n\n5\n", "no column"), ("n,status\n5,pro", "unknown status")])
def test_a_damaged_summary_is_refused(tmp_path, text, cause):
    (tmp_path / "summary.csv").write_text(text)
    with pytest.raises(TorusError, match=cause):
        read_results(tmp_path / "summary.csv")


@pytest.mark.parametrize("n", [1, 2, 3, 7])
def test_the_short_search_gives_scipys_latin_hypercube(n):
    for seed in range(3):
        expected = qmc.LatinHypercube(2, rng=seed, optimization="random-cd").random(n)
        np.testing.assert_array_equal(latin_hypercube(n, seed), expected)


def test_the_comparison_has_the_root_mean_square_of_each_sampler():
    shown = [result(4, 1), result(5, 2), result(5, 2, "3/2")]
    rows = records(compare(shown, dict.fromkeys(shown[1:], mpq(1, 100))))
    assert ",".join(rows[0]) == "n,gamma,status,wce,floor,lattice,sobol,halton,latin_hypercube"
    assert [bool(row["floor"]) for row in rows] == [False, True, True]
    assert float(rows[2]["lattice"]) == pytest.approx(float(rows[2]["wce"]))
    for name, sampler in SAMPLERS.items():
        squares = [wce(sampler(5, seed), gamma="3/2", squared=True) for seed in SEEDS]
        assert rows[2][name] == f"{np.sqrt(np.mean(squares)):.6g}"


def comparison_of(*sizes):
    values = dict.fromkeys(["wce", "floor", "lattice", *SAMPLERS], "0.1")
    return [{"n": str(n), "gamma": "1", "status": "proved", **values} for n in sizes]


def test_lines_join_consecutive_sizes_only_and_every_value_has_a_mark():
    for ax in scaled_errors(comparison_of(19, 20, 21, 34, 55), Fraction(1)).axes:
        assert any("floor" in line.get_label() for line in ax.lines)
        for line in ax.lines:
            assert [None if isnan(n) else n for n in line.get_xdata()] == [19, 20, 21, None, 34, None, 55]
            assert line.get_marker() != "None"


def test_a_panel_that_is_not_proved_says_so():
    points = {result(5, 2): points_of(5, 2), result(8, 3, status="undecided"): points_of(8, 3)}
    figure = point_sets(points, Fraction(1))
    assert [ax.get_title() for ax in figure.axes] == ["$N$ = 5, lattice", "$N$ = 8, not proved"]
    assert "Optimal" not in figure.get_suptitle()


def test_figures_are_saved_under_their_names_without_type_3_fonts(tmp_path):
    for name, figure in figures({result(5, 2): points_of(5, 2)}, comparison_of(5)):
        save_figure(figure, tmp_path / name)
    names = sorted(path.name for path in tmp_path.iterdir())
    assert names == ["error_gamma1.pdf", "error_gamma1.png", "figure1.pdf", "figure1.png"]
    assert not any(b"/Type3" in path.read_bytes() for path in tmp_path.glob("*.pdf"))


def test_our_figure_files_are_told_from_the_users():
    for gamma in map(Fraction, ["1", "6", "3/2", "1/1000"]):
        for name in (*panel_figures(gamma, [5, 21], [35]), error_figure(gamma)):
            assert is_figure_file(f"{name}.pdf") and is_figure_file(f"{name}.png")
    theirs = ["figure3.pdf", "figure1.svg", "figure1.pdf.bak", "my_figure1.pdf", "error_gamma1_old.png"]
    assert not any(map(is_figure_file, theirs))


@pytest.mark.parametrize("module", ["names", "html"])
def test_the_names_and_the_page_need_no_slow_import(module):
    slow = {"pandas", "matplotlib", "scipy"} | ({"numpy"} if module == "names" else set())
    code = f"import sys, torusqmc.report.{module}; assert not {slow} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_workflows_page_loads_nothing_and_links_every_file(results):
    page = (results / "report.html").read_text(encoding="utf-8")
    assert all(source.startswith("data:") for source in re.findall(r'src="([^"]*)"', page))
    assert page.count("<img") == len(list(results.glob("figures/*.png")))
    links = set(re.findall(r'href="([^"#]+)"', page)) - {f"https://doi.org/{DOI}"}
    assert all((results / unquote(link)).is_file() for link in links)
    for row in read_results(results / "tables" / "summary.csv"):
        assert {row.points, row.certificate} <= links
    assert {f"figures/{path.name}" for path in results.glob("figures/*.pdf")} <= links
    assert not re.search(r"\.\d{8}\d*[1-9]\d{3}|wce2_|semi_canonical|lattice_generator", text_of(page))
