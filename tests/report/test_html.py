"""The report's page, from small hand-built results."""

import datetime
import html
import re
from fractions import Fraction
from urllib.parse import unquote

import pytest
from result_rows import mixed_results, result

from torusqmc import TorusError
from torusqmc.model.space import parse_space
from torusqmc.paper.audit import audit_tables
from torusqmc.paper.citation import DOI
from torusqmc.paper.facts import size_facts
from torusqmc.paper.optima import optima_table
from torusqmc.report.html import html_report
from torusqmc.report.names import INTERVAL_FIGURE, figure_names
from torusqmc.stored.summary import read_results
from torusqmc.tables import text_table

PNG_HEADER = bytes(16) + (800).to_bytes(4)


def page_of(*results, settings=None, intervals=(), version="9.8.7"):
    in_plane = [row for row in results if row.space.is_plane]
    facts = {row.n: size_facts(row.n) for row in in_plane if row.status == "proved"}
    return html_report(
        results,
        audit_tables(optima_table(in_plane), facts),
        dict.fromkeys([*figure_names(row.case for row in results), INTERVAL_FIGURE], PNG_HEADER),
        intervals=text_table(["n", "gamma_low", "gamma_high", "status", "permutation"], intervals),
        settings=settings or {},
        versions={"torusqmc": version},
        date=datetime.date(2031, 2, 3),
    )


def text_of(page):
    body = re.sub("</t[dh]>", " | ", page[page.index("<body>") :])
    return " ".join(html.unescape(re.sub("<[^>]*>", "", body)).split())


def sections_of(page):
    found = re.findall(r"<h2>(.*?)</h2>(.*?)</section>", page, re.DOTALL)
    return {heading: text_of(f"<body>{content}") for heading, content in found}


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


def test_text_from_files_and_config_is_escaped():
    odd = '<u a="b">&amp;{{7*7}}'
    changes = {"permutation": odd, "lattice_generator": "", "undecided_with": (odd,)}
    row = result(5, 2, status="undecided", points=odd, certificate="//a:b/c.json", **changes)
    others = result(8, 3, lattice_generator=odd), result(35, 13, 1, "best-known", **changes)
    settings = {odd: odd, "list": [odd], "map": {odd: odd}, "cases": [{odd: [odd]}]}
    page = page_of(row, *others, settings=settings, intervals=[(5, 0, 6, "undecided", "0; <u>")], version=odd)
    assert "<u" not in page.replace("<ul>", "")
    assert text_of(page).count(odd) == 14
    assert "or (<u>)" in text_of(page)
    assert 'href="a%3Ab/c.json"' in page


def test_any_setting_is_shown():
    cases = [{"n": 5, "gamma": ["1", "1/4"]}, [7, "3/2"]]
    text = text_of(page_of(result(5, 2), settings={"strict": True, "cases": cases, "gammas": [6, [2, 1]]}))
    assert "| strict | True |" in text
    assert "| cases | (n: 5, gamma: (1, 1/4)) and (7, 3/2) |" in text
    assert "| gammas | 6 and (2, 1) |" in text


def test_each_space_of_a_mixed_run_claims_only_its_own_proofs():
    page = page_of(*mixed_results())
    sections = {name.removeprefix("Results at γ = "): text for name, text in sections_of(page).items()}
    assert list(sections)[2:-2] == ["1", "6", "40", "6 with smoothness 2", "6 in dimension 3"]
    assert re.findall(r'href="#(\w+)">(.*?)<', page) == re.findall(r'id="(\w+)">\s*<h2>(.*?)<', page)
    assert re.findall(r"Table R(\d+)", page) == [str(number) for number in range(1, 11)]

    claims = sections["What is proved"]
    assert (
        "Theorem 1. For N = 8 and 21 at γ = 1, and for N = 5 at γ = 6, and for N = 5 at γ = 6 with "
        "smoothness 2, exactly one set"
    ) in claims
    assert "Theorem 3. For N = 5, one and the same set is optimal for every γ in (0, 6]." in claims
    assert (
        "Theorem 4. For N = 5 with smoothness 2, one and the same set is optimal for every γ in (0, 100]."
        in claims
    )
    assert (
        "For N = 8 at γ = 6, and for N = 5 at γ = 40, and for N = 7 at γ = 6 with smoothness 2, and" in claims
    )

    for name, reach in [("6", 6), ("6 with smoothness 2", 100)]:
        assert f"symmetries. For N = 5 that holds at every γ in (0, {reach}]." in sections[name]
    for name in ("40", "6 in dimension 3"):
        assert "not proved optimal" in sections[name]
        assert not re.search("exactly one|proved optima |The optimal", sections[name])
    assert [name for name, text in sections.items() if "Least D₂" in text] == ["6"]
    assert [name for name, text in sections.items() if "Figure R" in text] == ["1", "6", "40"]


@pytest.mark.parametrize(
    ("distances", "within"),
    [(["0", "6.8e-25", "9e-26"], ["6.8 × 10⁻²⁵"]), (["0"], ["0"]), ([None], []), (["0", None], [])],
)
def test_coqs_mark_comes_with_the_largest_distance(distances, within):
    rows = [
        result(n, 1, formal=True, formal_distance=distance and Fraction(distance))
        for n, distance in enumerate(distances, start=2)
    ]
    text = text_of(page_of(*rows, result(8, 3)))
    assert "Machine-checked. For N = 2" in text
    assert re.findall("unique to within (.*?) in each coordinate", text) == within


def test_an_interval_is_claimed_from_its_own_lower_end():
    intervals = [
        (4, 0, 6, "proved", "0 1 3 2"),
        (5, 6, 12, "proved", "0 2 4 1 3"),
        (7, 0, 6, "proved", "0 2 4 6 1 3 5"),
        (7, 6, 7, "undecided", "0 2 4 6 1 3 5; 0 2 4 6 1 5 3"),
        (10, 0, 6, "proved", "0 2 7 4 9 1 5 8 3 6"),
    ]
    text = sections_of(page_of(result(5, 2, 12), intervals=intervals))["Whole intervals of γ"]
    assert re.findall(r"For N = (.*?), one class holds the optimum for every γ in (.*?])", text) == [
        ("4 and 10", "(0, 6]"),
        ("5", "(6, 12]"),
    ]
    assert "7 | 0 | 6 | (0 2 4 6 1 3 5) | 7 | 6 | 7 | (0 2 4 6 1 3 5) or (0 2 4 6 1 5 3) |" in text
    assert "Whole intervals of γ" not in page_of(result(5, 2))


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


def test_a_proved_design_has_a_theorem_of_its_own_and_stands_beside_the_published_one():
    square, among = Fraction(502477511, 10**12), "Latin designs at the midpoints"
    ends = dict.fromkeys(("wce2_lower", "wce2_upper", "wce2_exact"), square)
    design = {"space": parse_space(measure="CD", levels=25), "lattice_generator": "", **ends}
    text = text_of(page_of(result(25, 7, optimal_among=among, optimal_classes=3, **design)))
    assert f"For N = 25 for CD on N levels, the design below is optimal among {among}." in text
    assert f"| {square} | 3 | 0.0224320, improved | proved optimal among {among} |" in text
    assert "exactly one set" not in text and "proves no set" not in text
    with pytest.raises(TorusError, match="marked proved among all sets"):
        result(25, 7, **design)
