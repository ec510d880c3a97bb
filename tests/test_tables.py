"""Tables stay text on the way in and out."""

import pytest

from torusqmc import TorusError
from torusqmc.tables import csv_text, left_join, markdown_text, read_csv, text_table

ENTRIES = [
    "NA",
    "nan",
    "None",
    "null",
    "",
    "007",
    "1e5",
    "0.10",
    "true",
    " a ",
    'a,"b"',
    "a\nb",
    "9" * 400,
    "γ",
]


def test_every_entry_is_read_back_as_it_was_written(tmp_path):
    table = text_table(["NA", "1"], [(entry, entry) for entry in ENTRIES])
    (tmp_path / "table.csv").write_text(csv_text(table), encoding="utf-8", newline="")
    read = read_csv(tmp_path / "table.csv", ["1"])
    assert read.to_dict("list") == {"NA": ENTRIES, "1": ENTRIES}


def test_a_missing_entry_makes_no_float_of_its_neighbours():
    left = text_table(["n", "count"], [(10, 2**64 + 1), (9, None)])
    joined = left_join(left, text_table(["n", "g"], [(9, 2), (8, 3)]), on=["n"])
    assert csv_text(joined) == "n,count,g\n10,18446744073709551617,\n9,,2\n"


def test_a_bar_stays_inside_its_markdown_entry():
    assert markdown_text(text_table(["|C|", "b"], [("x|y", None)])) == (
        "| \\|C\\| | b |\n| --- | --- |\n| x\\|y |  |\n"
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (None, "No such file"),
        (b"", "No columns"),
        (b"a,c\n1,2\n", "has no column 'b'"),
        (b"a,b\n1,2\n3", "row 2 has too few entries"),
        (b"a,b\n1,2,3\n", "Expected 2 fields in line 2"),
        (b"a,b,b\n1,2,3\n", "a column is repeated"),
        (b'a,b\n1,"2', "unexpected end of data"),
        (b"a,b\n1,\xff\n", "can't decode"),
    ],
)
def test_a_damaged_table_is_refused_in_one_line(tmp_path, data, cause):
    if data is not None:
        (tmp_path / "table.csv").write_bytes(data)
    with pytest.raises(TorusError, match=f"table.csv.*{cause}") as refusal:
        read_csv(tmp_path / "table.csv", ["a", "b"])
    assert "\n" not in str(refusal.value)
