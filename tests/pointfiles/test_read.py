"""The same points in every spelling, and a named cause for every file that is refused."""

import io
import json
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from torusqmc import TorusError
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.pointfiles.read import MAX_BYTES, parse_point_file, read_point_file

POINTS = np.array([[0, 0], [0.2, 0.4], [0.4, 0.8], [0.6, 0.2], [0.8, 0.6]])
FRAME = pd.DataFrame(POINTS, columns=["x", "y"])


def rows(pattern="{x:g},{y:g}\n"):
    return "".join(pattern.format(x=x, y=y, i=i, j=i + 1) for i, (x, y) in enumerate(POINTS))


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


def parse(content, **options):
    return parse_point_file(content.encode() if isinstance(content, str) else content, "file", **options)


CSV = rows()
SPELLINGS = {
    "commas": CSV,
    "commas and spaces": rows(" {x} , {y} \n"),
    "semicolons": rows("{x};{y}\n"),
    "semicolons, decimal commas": "x;y\n" + rows("{x:g};{y:g}\n").replace(".", ","),
    "tabs, decimal commas": rows("{x:g}\t{y:g}\n").replace(".", ","),
    "spaces, decimal commas": rows("{x:g} {y:g}\n").replace(".", ","),
    "quoted decimal commas": rows('"{x}","{y}"\n').replace(".", ","),
    "tabs": "first axis\tsecond axis\n" + rows("{x}\t{y}\n"),
    "aligned": rows("   {x:<8g} \t {y:.3e}\n"),
    "Fortran": rows(" {x:.3E} {y:.3E}\n").replace("E", "D"),
    "no-break spaces": rows("{x}\xa0{y}\n"),
    "header": "X , Y\n" + CSV,
    "header reversed": "y,x\n" + rows("{y},{x}\n"),
    "title": "Fibonacci lattice (5 points), made 2024-01-02\n\nx1,x2\n" + CSV,
    "title with a number": "Design 1\n" + rows("{x} {y}\n"),
    "settings": "gamma: 0.5\nN = 5\n" + rows("{x} {y}\n"),
    "Excel's sep line": "sep=;\n" + rows("{x};{y}\n"),
    "comments": "# lattice points\n#\n% x y\n" + rows("{x},{y} # point {i}\n") + "#\n",
    "comments between": rows("# point {i}\n{x},{y}\n"),
    "empty rows": "\n \n" + rows("{x},{y}\n,\n\n"),
    "trailing separator": "x,y,\n" + rows("{x},{y},\n").removesuffix(",\n"),
    "empty first column": ",x,y\n" + rows(",{x},{y}\n"),
    "count": "5\n" + CSV,
    "padded count": "5,\nx,y\n" + CSV,
    "count under a header": "x,y\n5\n" + CSV,
    "count and dimension": "5 2\n" + rows("{x} {y}\n"),
    "dimension, then count": "2\n5\n" + rows("{x} {y}\n"),
    "R write.csv": '"","V1","V2"\n' + rows('"{j}",{x:g},{y:g}\n'),
    "R write.csv2": '"";"x";"y"\n' + rows('"{j}";{x:g};{y:g}\n').replace(".", ","),
    "R write.table": '"x" "y"\n' + rows('"{j}" {x:g} {y:g}\n'),
    "R print": "     [,1] [,2]\n" + rows("[{j},]  {x}  {y}\n"),
    "row labels": rows('"point {j}" {x:g} {y:g}\n'),
    "pandas": FRAME.to_csv(),
    "pandas twice": FRAME.reset_index(names="Unnamed: 0").to_csv(),
    "pandas tabs": FRAME.to_csv(sep="\t"),
    "pandas without names": pd.DataFrame(POINTS).to_csv(),
    "pandas filtered": pd.DataFrame(POINTS, index=[7, 3, 40, 1, 0]).to_csv(),
    "pandas print": FRAME.to_string(),
    "pandas print without names": pd.DataFrame(POINTS).to_string(),
    "index from 0": rows("{i},{x},{y}\n"),
    "index from 1, as floats": rows("{j:.3e} {x} {y}\n"),
    "index last": "x,y,id\n" + rows("{x},{y},{j}\n"),
    "header in a comment": "# x y cost\n" + rows("{x} {y} 1{j}.5\n"),
    "remarks": "x,y,remark\n" + rows("{x},{y},fine\n"),
    "tuples": rows("({x}, {y}),\n"),
    "Python": "points = np.array([\n" + rows("    [{x}, {y}],\n") + "])\n",
    "list of NumPy scalars": repr([tuple(point) for point in POINTS]),
    "list of fractions": repr([(Fraction(i, 5), Fraction(2 * i % 5, 5)) for i in range(5)]),
    "NumPy print": str(POINTS),
    "NumPy repr": repr(POINTS),
    "braces": "{" + rows("{{{x}, {y}}}, ") + "}",
    "Markdown": "```\n| x | y |\n|---|---|\n" + rows("| {x} | {y} |\n") + "```\n",
    "fractions": "".join(f"{i}/5 {2 * i % 5}/5\n" for i in range(5)),
    "one is zero": CSV.replace("0,0\n", "1,1.0\n", 1),
    "minus zero": CSV.replace("0,0\n", "-0.0,−0\n", 1),
    "JSON rows": json.dumps(POINTS.tolist(), indent=1),
    "JSON records": FRAME.to_json(orient="records"),
    "JSON columns": json.dumps(FRAME.to_dict("list")),
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_points_in_every_encoding(text):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
        for line_end in ("\n", "\r\n", "\r"):
            assert parse(text.replace("\n", line_end).encode(encoding)).points.tolist() == POINTS.tolist()


def test_code_pages_and_npy():
    for content in (("Größe\n" + CSV).encode("cp1252"), npy(POINTS), npy(np.asfortranarray(POINTS, ">f8"))):
        assert parse(content).points.tolist() == POINTS.tolist()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x,y\n0.0,0.0\n", [[0, 0]]),
        ("0 0", [[0, 0]]),
        ("1\n0.25 0.5\n", [[0.25, 0.5]]),
        (",x,y\n0,0.25,0.5\n", [[0.25, 0.5]]),
        ('"","V1","V2"\n"1",0.25,0.5\n', [[0.25, 0.5]]),
        (",0,1\n0,0.0,0.0\n1,0.5,0.5\n", [[0, 0], [0.5, 0.5]]),
        ("1 0.1 0.2\n2 0.3 0.4\n", [[0.1, 0.2], [0.3, 0.4]]),
        ("0,0.25\n1,0.5\n", [[0, 0.25], [0, 0.5]]),
        ("x,y\n0,1\n0.5,0.5\n", [[0, 0], [0.5, 0.5]]),
        ("0\n0.5\n", [[0], [0.5]]),
        ("2\n1\n0.5\n", [[0], [0.5]]),
        ("0,1,2\n0.1,0.2,0.3\n", [[0.1, 0.2, 0.3]]),
        ("x,y,z\n0,0.2,0.3\n1,0.4,0.5\n", [[0, 0.2, 0.3], [0, 0.4, 0.5]]),
    ],
)
def test_tiny_sets_and_other_dimensions(text, expected):
    assert parse(text).points.tolist() == expected


REFUSALS = [
    ("", "the file is empty"),
    ("\ufeff \r\n\r\n", "the file is empty"),
    ("# nothing\n", "only comments"),
    ("x,y\n", "line 1: the file has no points"),
    (CSV + "0.1,NaN\n", "line 6: 'NaN' in column 2 is not a finite number"),
    ("nan,nan\n" + CSV, "line 1: 'nan'"),
    ("NA,0\n" + CSV, "line 1: 'NA'"),
    (rows("NaN,{x},{y}\n"), "line 1: 'NaN'"),
    (CSV + "#N/A,0.3\n", "line 6: '#N/A'"),
    (CSV + "0.1,1e999\n", r"line 6: '1e999' in column 2 is outside"),
    (CSV + "0.1,1/0\n", "line 6: '1/0'"),
    (CSV + "0.1,0_1\n", "line 6: '0_1'"),
    ("O.1,0.2\n" + CSV, "line 1: 'O.1'"),
    ("o,0.0\n" + CSV, "line 1: 'o'"),
    ("about 0.1\t0.2\n" + rows("{x}\t{y}\n"), "line [12]: "),
    ("x,y\nO,0\n" + CSV, "line 2: 'O'"),
    ("0.1 0.2\n" + CSV, "line [12]: "),
    (rows("{x:.0%},{y}\n"), "line 1: '0%'"),
    (CSV + "0.1,\n", "line 6: column 2 is empty"),
    ("x,y\n" + rows("{x},\n"), r"line 2: column 2 \('y'\) is empty"),
    ("x,y\n" + rows("{x}\n"), "line 1: the header names 2 columns"),
    (CSV + "0.1\n", "line 6: ragged rows"),
    (CSV + "0.1,0.2,0.3\n", "line 6: ragged rows"),
    ("0.1\n" + CSV, "line 2: ragged rows.*line 1 has 1"),
    (CSV + "...\n" + CSV, "line 6: '...' is not a row of numbers"),
    (CSV + "0.1,1.0000001\n", r"line 6: '1.0000001' in column 2 is outside \[0, 1\]"),
    ("-0.1,0.2\n" + CSV, r"line 1: '-0.1' in column 1 is outside"),
    ("1 3\n2 1\n3 2\n", "line 1: .*integer design levels"),
    ("3 2\n1 1\n2 3\n4 4\n", "line 1: .*integer design levels"),
    ("0,0\n0,1\n1,0\n1,1\n", "two-level design"),
    ("0,25,0,5\n0,75,0,125\n", "line 1: .*decimal marks"),
    ("7,0.1,0.2\n3,0.3,0.4\n", "line 1: .*if that column is an index"),
    ("0,0.1,0.2\n1,0.3,0.4\n", "line 1: column 1 may be an index or a coordinate"),
    (pd.DataFrame(POINTS).to_csv(index=False), "line 1: '0,1' may be a point or pandas' names"),
    ("x,y,w\n" + rows("{x},{y},0.2\n"), "column 3 .* may or may not be a coordinate"),
    ("a,b,weight\n" + rows("{x},{y},0.2\n"), "holds weights"),
    ("0 0.2 0.4 0.6\n0 0.4 0.8 0.2\n", "transposed"),
    ("6\n" + CSV, "line 1: 6 is neither a point .* nor the count of the 5 rows"),
    ("5 3\n" + rows("{x} {y}\n"), "line 1: 5 3 is neither"),
    (("x,y\n" + CSV) * 2, "line 7: .*several sets"),
    (("5\n" + CSV) * 2, "line 7: .*several sets"),
    (("5 2\n" + rows("{x} {y}\n")) * 2, "line 7: .*several sets"),
    (CSV + "#\n0.1,0.2\n0.3,0.4\n", "line 6: .*several sets"),
    ("# set 1\n" + CSV + "# set 2\n0.1,0.2\n", "line 7: .*several sets"),
    ("# mine\n" + CSV + "# mine\n0.1,0.2\n", "line 7: .*several sets"),
    ("Set 1\n" + rows("{x} {y}\n") + "Set 2\n0.1 0.2\n", "line 7: .*several sets"),
    (CSV + "\n" + CSV, "line 7: .*several sets"),
    (rows("{i},{x},{y}\n") * 2, "line 6: the index starts again"),
    ("set,x,y\n" + rows("1,{x},{y}\n") + rows("2,{x},{y}\n"), "line 7: .*several sets"),
    (rows("a,{x},{y}\n") + rows("b,{x},{y}\n"), "line 6: .*several sets"),
    ("x,y,x,y\n" + rows("{x},{y},{x},{y}\n"), "several sets"),
    (rows("{x},{y},,{x},{y}\n"), "several sets"),
    (f"{POINTS}\n{POINTS}\n", "line 5: .*several sets"),
    (json.dumps([POINTS.tolist()] * 2), "several sets"),
    ("[[0.1, 0.2], [0.3]]", "row 2: ragged"),
    ("[[0.1, 0.2], [0.3, NaN]]", "row 2: 'NaN'"),
    ('{"points": [[0.1, 0.2],\n', "line 2: not valid JSON"),
    ('{"format": "torusqmc-points", "version": 2, "points": [[0, 0]]}', "version is 2"),
    ('{"a": 1}', "neither a list"),
    (npy(POINTS)[:-3], "cut off"),
    (npy(POINTS) * 2, "several sets"),
    (npy(np.stack([POINTS] * 2)), "several sets"),
    ("1,1]\n" + CSV, "line 1: '1,1]' may hold a point"),
    (npy(POINTS.T), "transposed"),
    (npy(POINTS.astype(object)), "Python objects"),
    (npy(POINTS + 0j), "complex"),
    (npy(POINTS * [1, np.nan]), "row 1: 'nan' in column 2"),
    (b"PK\x03\x04\x14", "xlsx"),
    (b"\x89PNG\r\n\x1a\n\x00", "binary data"),
    (CSV.encode("utf-16")[:-1], "not valid UTF-16"),
    ("2\n13\n1\n5\n", "make the first line `# lattice`"),
    ("# lattice\n3\n13\n1\n5\n", "line 5: the file ends after 2 of 3"),
    ("# lattice\n2\n13\n1\n5\n" * 2, "line 7: .*several sets"),
    ("# lattice\n2\n0\n1\n5\n", "line 3: .*at least 1"),
    ("# lattice\n2\n13\n1\n5.5\n", "line 5: .*one integer a line"),
    ("# plattice\n2\n1\n4\n19\n1\n", "line 1: .*only rank-1 lattices"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSALS, ids=[cause for _, cause in REFUSALS])
def test_a_refusal_names_the_place_and_the_cause(content, cause):
    with pytest.raises(TorusError, match=f"^file: .*{cause}"):
        parse(content)


def test_whatever_is_passed_over_gets_a_note():
    notes = parse("My set\n,x,y\n0,0.1,0.2\n1,0.2,0.3\n\n2,0.3,0.4\n3,0.5,0.6\n").notes
    assert notes == (
        "file: skipped the title on line 1, 'My set'",
        "file: read 2 blocks as one set; the second starts on line 6",
        "file: read columns 2,3 ('x', 'y'), and left out column 1, which is an index",
    )
    assert parse("x,y\n" + CSV).notes == ()
    assert parse("a,1]\n" + CSV).notes == ("file: took line 1, 'a,1]', for the header",)


def test_options_settle_what_is_ambiguous():
    numbered = pd.DataFrame(POINTS).to_csv(index=False)
    assert parse(numbered, header=True).points.tolist() == POINTS.tolist()
    assert len(parse(numbered, header=False).points) == 6
    assert len(parse("Title here\n" + numbered.replace(",", " "), header=True).points) == 5
    assert len(parse("x,y\n" + CSV, header=True).points) == 5
    weighted = "w,x,y\n" + rows("0.2,{x},{y}\n")
    for columns in ("x,Y", "2,3", "2-3"):
        assert parse(weighted, columns=columns).points.tolist() == POINTS.tolist()
    for columns in ("0,1", "2-4", "x,2", "z", ""):
        with pytest.raises(TorusError, match="--columns"):
            parse(weighted, columns=columns)


@pytest.mark.parametrize("head", ["# lattice \n# of ours", "# Merit: 0.1\n# Parameters for a lattice rule"])
def test_lattice_parameters(head):
    text = f"{head}\n3   # dimensions\n5  # points\n# the vector:\n1 \n2\n4"
    assert parse(text).points == Lattice(5, (1, 2, 4))
    assert parse(text, columns="1-2").points.points().tolist() == POINTS.tolist()


def test_unreadable_and_oversized_files(tmp_path):
    with pytest.raises(TorusError, match=r"cannot read .*directory"):
        read_point_file(str(tmp_path))
    with (tmp_path / "large").open("wb") as stream:
        stream.truncate(MAX_BYTES + 1)
    with pytest.raises(TorusError, match="limit of 64 MiB"):
        read_point_file(str(tmp_path / "large"))


PIECES = [*'01,;\t "#()[]{}|/x', "\n", "\n", "0.5", "0,25", "y", "2", "NaN", "---", "# lattice\n", "1e999"]


@settings(max_examples=1500, deadline=None, derandomize=True, database=None)
@given(
    st.lists(st.sampled_from(PIECES), max_size=16).map("".join),
    st.sampled_from([None, True, False]),
    st.sampled_from([{}, {}, {"bounds": "-1:3"}, {"pick": "1"}]),
)
def test_any_text_gives_points_on_the_torus_or_a_one_line_error(text, header, options):
    try:
        points = parse(text, header=header, **options).points
    except TorusError as error:
        assert "\n" not in str(error)
    else:
        assert min(points.shape) >= 1
        assert isinstance(points, Lattice) or ((points >= 0) & (points < 1)).all()
