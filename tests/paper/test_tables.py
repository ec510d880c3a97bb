"""Table 1 and the audit, from summaries that the tests write."""

import csv
import io
import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from gmpy2 import mpq
from result_rows import FROZEN, mixed_results

from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.errors import TorusError
from torusqmc.files import write_document
from torusqmc.model.decimals import decimal_down, decimal_up
from torusqmc.model.grid import squared_error
from torusqmc.model.symmetry import format_permutation, images, lattice, lattice_generator, least_member
from torusqmc.paper.audit import audit_markdown, audit_tables
from torusqmc.paper.facts import is_stationary, read_facts, size_facts
from torusqmc.paper.maps import find_map, parse_map
from torusqmc.paper.optima import optima_table, read_optima
from torusqmc.paper.printed import printed_rows
from torusqmc.paper.table1 import table1_csv, table1_latex, table1_markdown
from torusqmc.tables import csv_text

HEADER = "n,gamma,status,wce2_lower,wce2_upper,permutation,lattice_generator,"
HEADER += "coordinate_error,wce,points,wce2_exact,every_gamma,undecided_with,gap,method,certificate\n"
ROW_END = ",1e-20,,,,,,,,\n"
TABLE1 = {"table1.csv": table1_csv, "table1.md": table1_markdown, "table1.tex": table1_latex}
BEST_16_AT_6 = (0, 3, 11, 6, 14, 1, 9, 4, 12, 7, 15, 2, 10, 5, 13, 8)


def summary_row(permutation, gamma, status="proved"):
    """A row that encloses the minimum of this permutation's cell."""
    n, member, gamma = len(permutation), least_member(permutation), mpq(gamma)
    found = evaluate(next(minimize_cells([member], gamma)).witness, gamma)
    lower, upper = (squared_error(n, gamma, energy) for energy in (found.bound, found.energy))
    fields = [n, gamma, status, decimal_down(lower), decimal_up(upper), format_permutation(member)]
    return ",".join(map(str, [*fields, lattice_generator(member) or ""])) + ROW_END


def summary_of(tmp_path, *rows):
    (tmp_path / "summary.csv").write_text(HEADER + "".join(rows))
    return read_optima(tmp_path / "summary.csv")


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture(scope="module")
def paper_summary(tmp_path_factory):
    rows = [
        summary_row(BEST_16_AT_6 if (n, gamma) == (16, 6) else printed.permutations[0], gamma)
        for n, printed in printed_rows().items()
        for gamma in (1, 6)
    ]
    return summary_of(tmp_path_factory.mktemp("paper"), *rows)


def test_the_audit_finds_the_two_wrong_entries_and_nothing_else(paper_summary):
    tables = audit_tables(paper_summary, {n: size_facts(n) for n in range(1, 10)})
    rows = tables["values"].to_dict("records")
    assert [(r["n"], r["quantity"], r["gamma"], r["ours"]) for r in rows if r["verdict"] == "differs"] == [
        ("12", "wce", "1", "0.0385349"),
        ("16", "d2", "6", "0.0359189"),
        *[("16", "permutation", "6", format_permutation(BEST_16_AT_6))] * 2,
    ]
    left_open = [(int(r["n"]), r["quantity"]) for r in rows if r["verdict"] not in ("agrees", "differs")]
    assert left_open == [(n, "semi_canonical") for n in range(10, 17)]
    assert [row["classes_missed"] for row in tables["counts"].to_dict("records")[5:]] == ["0", "1", "6", "40"]
    assert {row["verdict"] for row in tables["lattices"].to_dict("records")} == {"agrees"}
    assert "differ: 4. Not computed or not proved in this run: 7." in audit_markdown(tables)


def test_table_1_has_a_line_for_each_optimal_class(paper_summary):
    counts = {13: 13481042, 16: 29067602676}
    assert records(table1_csv(paper_summary, counts))[1]["d2"] == "0.0359189"
    markdown, latex = table1_markdown(paper_summary, counts), table1_latex(paper_summary, counts)
    assert (
        "| 13 | 13,481,042 | 0.0355885 | 0.0421763 | 1, 6 | (0 5 10 2 7 12 4 9 1 6 11 3 8) | 5 |" in markdown
    )
    assert f"|  |  |  |  | 6 | ({format_permutation(BEST_16_AT_6)}) |  |" in markdown
    assert "16 & 29,067,602,676 & 0.0294507 & 0.0359189 & " in latex
    assert [line.count("&") for line in latex.splitlines() if line.endswith(r"\\")] == [6] * 6
    assert latex.isascii()
    assert latex.count("{") == latex.count("}")


def test_only_proved_rows_count_and_missing_entries_say_so(tmp_path):
    summary = summary_of(
        tmp_path,
        summary_row(lattice(5, 2), 1, "undecided"),
        summary_row(lattice(5, 2), "3/2"),
        summary_row(lattice(21, 8), 1, "best-known"),
    )
    five, large = records(table1_csv(summary, {21: None, 5: 5}))
    assert (five["wce"], five["d2"], five["permutation_gamma1"]) == ("", "", "")
    assert (five["permutation_gamma3_2"], five["lattice_generator_gamma3_2"]) == ("0 2 4 1 3", "2")
    assert (large["semi_canonical"], large["wce"], large["status_gamma1"]) == ("", "", "best-known")
    assert "not proved (best-known)" in table1_markdown(summary, {21: None})
    rows = audit_tables(summary, {})["values"].to_dict("records")
    assert {row["ours"] for row in rows} == {""}
    assert {(row["n"], row["gamma"], row["verdict"]) for row in rows if row["verdict"] != "not computed"} == {
        ("5", "1", "not proved (undecided)")
    }


def test_a_wrong_printed_entry_of_any_kind_is_noticed(paper_summary, monkeypatch):
    wrong = replace(
        printed_rows()[7],
        semi_canonical=56,
        wce=Decimal("0.0650942"),
        lattice=False,
        permutations=(lattice(7, 2), lattice(7, 1), lattice(7, 3)),
        symmetries=("(y, x)", "(x, y+1/7)"),
    )
    monkeypatch.setattr("torusqmc.paper.audit.printed_rows", lambda: {7: wrong})
    tables = audit_tables(paper_summary, {7: size_facts(7)})
    differing = {
        row["quantity"] for row in tables["values"].to_dict("records") if row["verdict"] == "differs"
    }
    assert differing == {"semi_canonical", "wce", "lattice", "permutation"}
    verdicts = [(row["equivalent"], row["verdict"]) for row in tables["symmetries"].to_dict("records")]
    assert verdicts == [("no", "differs"), ("yes", "differs")]


def test_the_printed_symmetries_map_the_printed_permutations(paper_summary):
    rows = audit_tables(paper_summary, {})["symmetries"].to_dict("records")
    assert [int(row["n"]) for row in rows] == [7, 9, 11, 14, 15, 15, 15, 16]
    assert {(row["equivalent"], row["verdict"]) for row in rows} == {("yes", "agrees")}


def test_a_map_is_found_to_every_member_of_a_class_and_reads_back():
    source = (0, *random.Random(1).sample(range(1, 7), 6))
    for target in images(source):
        assert parse_map(7, str(find_map(source, target))).apply(source) == target


@pytest.mark.parametrize("text", ["(x, x)", "(x+1/3, y)", "(2x, y)", "(x, y, z)", "(x+1/0, y)", ""])
def test_text_that_is_no_symmetry_is_refused(text):
    with pytest.raises(TorusError, match="not a symmetry"):
        parse_map(7, text)


def test_stationarity_is_decided_and_not_assumed():
    assert not is_stationary((0, 1, 3, 2))
    facts = size_facts(21)
    assert facts["stationary"] == [1, 2, 4, 5, 8, 10, 11, 13, 16, 17, 19, 20]
    assert facts["semi_canonical"] is facts["classes_missed"] is None


def test_sizes_past_the_lattice_limit_are_marked(paper_summary):
    tables = audit_tables(paper_summary, {1024: size_facts(1024)})
    assert tables["lattices"].to_dict("records")[0]["verdict"] == "not computed"
    assert len(tables["counts"].to_dict("records")[0]["classes"]) == 2633


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("n,gamma\n5,1\n", "no column 'status'"),
        (HEADER + "5,1,pro,0.1,0.1,0 2 4 1 3,2" + ROW_END, "unknown status"),
        (HEADER + "5,1,proved,0.1", "cannot read"),
        (HEADER + "5,1,proved,0.2,0.1,0 2 4 1 3,2" + ROW_END, "N = 5 at γ = 1 has its lower end above"),
        (HEADER + "5,1,proved,0.1,0.1,0 2 4,2" + ROW_END, "N = 5 at γ = 1 has no valid permutation"),
    ],
)
def test_a_damaged_summary_is_refused(tmp_path, text, cause):
    (tmp_path / "summary.csv").write_text(text)
    with pytest.raises(TorusError, match=cause):
        read_optima(tmp_path / "summary.csv")


def test_table_1_and_the_audit_give_every_output(tmp_path):
    summary = summary_of(tmp_path, summary_row(lattice(7, 2), 6))
    write_document(tmp_path / "n007.json", "size-facts", size_facts(7))
    facts = read_facts([tmp_path / "n007.json"])
    tables, counts = audit_tables(summary, facts), {7: facts[7]["semi_canonical"]}
    outputs = {name: write(summary, counts) for name, write in TABLE1.items()}
    outputs |= {f"audit_{name}.csv": csv_text(table) for name, table in tables.items()}
    outputs["audit.md"] = audit_markdown(tables)
    expected = {
        "table1.csv": "7,57,,0.0749072,proved,0 2 4 6 1 3 5,2",
        "table1.md": "| 7 | 57 |  | 0.0749072 |",
        "table1.tex": "7 & 57 &  & 0.0749072 &",
        "audit_values.csv": "7,d2,6,0.0749072,0.0749072,agrees",
        "audit_counts.csv": "7,57,28,1",
        "audit_symmetries.csv": '"(1-y, x)",agrees',
        "audit_lattices.csv": "7,1 2 3 4 5 6,6,6,agrees",
        "audit.md": "| 7 | wce | 1 | 0.0650941 |  | not computed |",
    }
    for name, text in expected.items():
        assert text in outputs[name]


def test_the_tables_are_byte_for_byte_those_of_f40030d():
    optima, facts = read_optima(FROZEN / "plane/tables/summary.csv"), {n: size_facts(n) for n in (5, 6)}
    outputs = {name: write(optima, {5: 5, 6: 13}) for name, write in TABLE1.items()}
    outputs["audit.md"] = audit_markdown(audit_tables(optima, facts))
    for name, text in outputs.items():
        assert text.encode() == (Path(__file__).parent / "f40030d" / name).read_bytes()


def test_sizes_and_statuses_may_differ_between_the_gammas():
    optima = optima_table(row for row in mixed_results() if row.space.is_plane)
    counts = {21: None, 8: 282, 5: 5}
    statuses = [
        [row[f"status_gamma{gamma}"] for gamma in (1, 6, 40)] for row in records(table1_csv(optima, counts))
    ]
    assert statuses == [["", "proved", "best-known"], ["proved", "best-known", ""], ["proved", "", ""]]
    assert table1_markdown(optima, counts).splitlines()[4:10] == [
        "| 5 | 5 |  | 0.0980249 | 1 | not computed |  |",
        "|  |  |  |  | 6 | (0 2 4 1 3) | 2 |",
        "|  |  |  |  | 40 | not proved (best-known) |  |",
        "| 8 | 282 | 0.0568460 |  | 1 | (0 3 6 1 4 7 2 5) | 3 |",
        "|  |  |  |  | 6 | not proved (best-known) |  |",
        "|  |  |  |  | 40 | not computed |  |",
    ]
    assert r"&  &  &  & 6, 40 & not computed &  \\" in table1_latex(optima, counts)
    values = audit_tables(optima, {})["values"]
    assert set(
        values.loc[values["verdict"] != "not computed", ["n", "gamma", "verdict"]].itertuples(False)
    ) == {
        ("5", "6", "agrees"),
        ("8", "1", "agrees"),
        ("8", "6", "not proved (best-known)"),
    }


def test_rows_of_other_spaces_are_left_out():
    optima = read_optima(FROZEN / "cube/tables/summary.csv")
    assert table1_csv(optima, {}) == "n,semi_canonical,wce,d2\n"
    assert table1_csv(optima, {5: 5}) == "n,semi_canonical,wce,d2\n5,5,,\n"
    assert set(audit_tables(optima, {})["values"]["verdict"]) == {"not computed"}
