"""Each kind of file that invites a misreading: what is read, what is refused, and that the advice works."""

import gzip
import json
import re

import numpy as np
import pandas as pd
import pytest
from point_forms import (
    POINTS,
    flat,
    frame,
    joined,
    numpy_text,
    parse,
    saved,
    short_id,
    workbook,
)
from scipy.io import savemat

from torusqmc import TorusError
from torusqmc.discrepancy.lattice import Lattice

CSV, TUPLES, LIST = joined(POINTS) + "\n", joined(POINTS, "({})") + "\n", str(POINTS.tolist())
X, Y = map(flat, POINTS.T)
LEVELS = np.array([[1, 1], [2, 3], [3, 5], [4, 2], [5, 4]])
CENTRES = ((LEVELS - 0.5) / 5).tolist()
WIDE = Lattice(16, (1, 3, 5, 7)).points()


@pytest.mark.parametrize(
    "content",
    [
        "Points: " + TUPLES,
        "Points in [0, 1)^2\nz = (1, 2)\n" + TUPLES,
        "Lattice with the shift (0.3, 0.1)\n" + CSV,
        "(y, x)\n" + joined(POINTS[:, ::-1], "({})"),
        joined(POINTS, "({})", "; ").replace(".", ","),
        joined(POINTS, "Point {j}: ({})"),
        joined(POINTS, "P{j}: {}"),
        joined(POINTS, r"\fill ({}) circle (1pt);"),
        joined(POINTS, "X({j},:) = [{}];"),
        joined(POINTS, "[[{j}]]\n[1] {}\n", " "),
        joined(POINTS, '{{"id": {i}, "point": [{}]}}'),
        "X = [\n" + joined(POINTS, inner=" ") + "\n];",
        "double p[] = {\n" + joined(POINTS, "{},") + "\n};",
        "new Point[]{" + joined(POINTS, "new Point({}),") + "};",
        "{{0, 0}, {0.2, 0.\\\n4}, (* {1, 1}, *) {2/5, Rational[4, 5]}, {3./5, .2}, {8.*^-1, 0.6`}}",
        "/* 0.1, 0.1 */\n" + LIST,
        "%{\n0.1, 0.1\n%}\n" + CSV,
        f"pts = {LIST}\nplt.xlim(0, 1)\nx, y = zip(*pts)",
        f"<tf.Tensor: shape=(5, 2), dtype=float64, numpy=\narray({LIST})>",
        f"pd.DataFrame({POINTS[:, ::-1].tolist()}, columns=['y', 'x'])",
        f"y <- c({Y}); x <- c({X})",
        f"y: {Y}\nx: {X}",
        f"i,1,2,3,4,5\nx,{X}\ny,{Y}",
        joined(POINTS, "x{j}, {}"),
        f"x1, {X}\nx2, {Y}",
        f"x =\n\n{X}\n\ny =\n\n{Y}",
        "$x\n[1] 0.0 0.2 0.4\n[4] 0.6 0.8\n\n$y\n[1] 0.0 0.4 0.8\n[4] 0.2 0.6\n",
        "5×2 DataFrame\n Row │ y x\n │ Float64 Float64\n─┼─\n" + joined(POINTS[:, ::-1], "{j} │ {}", " "),
        "0 0\n10 5\n0\n" + joined((POINTS * [10, 5]).round().astype(int), inner=" "),
        json.dumps([["x", "y"], *POINTS.tolist()]),
        pd.DataFrame(POINTS).to_json(orient="index"),
        frame(POINTS).set_axis(list("abcde")).to_json(),
        workbook(
            About=[["A lattice"]], Set=[["#", "x", "y"], *([i, *p] for i, p in enumerate(POINTS.tolist()))]
        ),
        saved(savemat, {"x": POINTS[:, 0], "y": POINTS[:, 1:]}),
    ],
    ids=short_id,
)
def test_files_as_people_save_them(content):
    assert parse(content).points.tolist() == POINTS.tolist()


@pytest.mark.parametrize("n", [3, 12, 35, 36])
def test_an_array_of_one_axis_is_one_dimension(n):
    line = np.arange(n) / 64
    for content in (saved(np.save, line), saved(savemat, {"a": line}), numpy_text(repr, line)):
        file = parse(content)
        assert file.points.tolist() == line[:, None].tolist()
        assert "in one dimension" in file.notes[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("pts = " + CSV, "line 1"),
        ("The best points: 0,0\n" + CSV, "line 1: .*may hold a point"),
        ("shift = (0.3, 0.1)\n" + TUPLES, "line 1: .*may hold a point"),
        (TUPLES + "0.1, 0.3", "line 6: .*may hold a point"),
        (TUPLES + "(nan, nan)", "line 6: 'nan'"),
        (TUPLES + "Set 2\n" + TUPLES, "line 6: .*several sets"),
        (joined(POINTS, "({}) 0.2"), "line 1: '0.2' stands outside the brackets"),
        (LIST[:-1], "never closed"),
        ("[(0, 0], (0.5, 0.5)]", "does not close"),
        ("[" * 5000 + "0.1, 0.2" + "]" * 5000, "nested too deeply"),
        (",x,y\n0,0.1,\n1,0.3,\n", "'y'. is empty"),
        ("[[0.1,, 0.2]]", "no value before"),
        ("[[1-0.2, 0.1], [1-0.4, 0.3]]", "not evaluated"),
        ("[[0.2 +0, 0.4], [0.5 +0.1, 0.3], [0.1 +0.1, 0.9], [0.7 +0.1, 0.2]]", "not evaluated"),
        ("[[1/5 +0, 0.4], [1/2 +0.1, 0.3], [1/8 +0.1, 0.9], [1/4 +0.1, 0.2]]", "not evaluated"),
        ("[[0.1, sqrt(0.5)]]", "'sqrt' is not evaluated"),
        (f"shift_points({LIST})", "not evaluated"),
        (f"np.array({LIST}) / 2", "not evaluated"),
        (f"np.array({LIST})[:3]", "not evaluated"),
        (f"np.array([{X}, {Y}]).reshape(5, 2, order='F')", "not evaluated"),
        (f"expand.grid(x = c({X}), y = c({Y}))", "not evaluated"),
        (f"x = [{X}]\ny = [{Y}]\ny = 1 - y", "line 3: .*not evaluated"),
        (f"x = [{X}]\ny = [{Y}]\nX, Y = np.meshgrid(x, y)", "line 3: .*not evaluated"),
        (f"matrix(c({X}), ncol = 2)", "do not fill"),
        (np.array2string(WIDE, threshold=1), "leaves some out"),
        (np.array2string(WIDE.T, threshold=1), "leaves some out"),
        (pd.DataFrame(WIDE).to_string(max_rows=6), "leaves some out"),
        (pd.DataFrame(WIDE).to_string(max_cols=2), "leaves some out"),
        ("16×2 Matrix{Float64}:\n 0.0 0.0\n ⋮\n 0.5 0.5", "leaves some out"),
        ("{{0, 0}, <<3>>, {0.8, 0.6}}", "leaves some out"),
        ("[(0, 0), (0.2, 0.4), ...\n(0.8, 0.6)]", "leaves some out"),
        (CSV + "# ℹ 90 more rows", "leaves some out"),
        ("Columns 1 through 2\n0.1 0.2\n0.3 0.4\nColumn 3\n0.5", "line 4: .*cut off"),
        ("x = [0.1, 0.6]\ny = [0.2, 0.7]\na = [0 1; 1 0]", "the matrix 'a' .*may pair"),
        (f"x = [{X}]\ny = [{X}]\norder = [1, 3, 5, 2, 4]", "may pair them"),
        ("x\n0.1\n0.2\ny\n0.3\n", "differ in length"),
        (f"# x\n{CSV}# y\n{CSV}", "several sets"),
        (f'{{"a": {{"points": {LIST}}}, "b": {{"points": {LIST}}}}}', "several sets"),
        (f'{{"points": {LIST}}}\n' * 2, "several sets"),
        (f'{{"points": {LIST}, "points": [[0, 0]]}}', "stands twice"),
        ("# Parameters for Sobol points\n1\n1 3\n1 3 1\n", "only rank-1 lattices"),
        (saved(np.savez, a=POINTS, b=POINTS), "'a' and 'b' may both"),
        (saved(np.savez, POINTS.astype(object)), "Python objects"),
        (saved(savemat, {"s": {"X": POINTS}}), "struct"),
        (saved(savemat, {"X": POINTS + 1j}), "complex"),
        (workbook(A=POINTS.tolist(), B=POINTS.tolist()), "several sets"),
        (workbook(A=[[0.1, "=A1*2"], [0.3, "=A2*2"]]), "formulas without results"),
        (workbook(A=[[0.1, None, 0.3], [0.2, 0.4, None]]), "line [12]: "),
        (b"\x80\x04\x95", "pickle"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (gzip.compress(gzip.compress(b"0 0")), "unpack it first"),
    ],
    ids=short_id,
)
def test_what_cannot_be_read_is_refused_by_its_cause(content, cause):
    with pytest.raises(TorusError, match=f"^file: .*{cause}"):
        parse(content)


def options_of(advice):
    name, _, value = advice.removeprefix("--").partition(" ")
    if name.startswith("no-"):
        return {name.removeprefix("no-"): False}
    return {name: {"": True, "N": 1024, "Q": 8, "2": 2}.get(value, value)}


@pytest.mark.parametrize(
    ("content", "advice", "expected"),
    [
        (joined(WIDE.T), "--transpose", WIDE),
        (joined(WIDE.T), "--no-transpose", WIDE.T),
        (saved(np.save, WIDE.T), "--transpose", WIDE),
        (f"V1,V2,V3,V4,V5\n{X}\n{Y}", "--transpose", POINTS),
        (f"a,b,c,d,e\n{X}\n{Y}", "--transpose", POINTS),
        (f"first: {X}\nsecond: {Y}", "--transpose", POINTS),
        (pd.DataFrame(POINTS.T).to_csv(), "--transpose", POINTS),
        (joined(WIDE.T, "{j},{},"), "--transpose", WIDE),
        (joined(POINTS.T, inner="\n", outer="\n\n"), "--transpose", POINTS),
        (joined(POINTS.T, inner="\n", outer="\n\n").replace("0.0", "0.1", 1), "--no-transpose", None),
        (pd.DataFrame(WIDE[:4]).to_json(), "--transpose", WIDE[:4]),
        (pd.DataFrame(WIDE[:4]).to_json(orient="index"), "--no-transpose", WIDE[:4]),
        ("[0.1, 0.3, 0.5, 0.7]", "--transpose", [[0.1], [0.3], [0.5], [0.7]]),
        ("[" + joined(np.full((6, 5), 0.123456789), inner="  ") + "]", "--columns 1-5", None),
        ("# x1 x2 weight\n" + joined(POINTS, "{}, 0.{j}"), "--columns 1,2", POINTS),
        (joined(POINTS, "0.2, {}"), "--columns 2,3", POINTS),
        (joined(POINTS, "{}, 1"), "--columns 1,2", POINTS),
        (joined(np.c_[POINTS, [0.1, 0.2, 0.4, 0.2, 0.1]]), "--columns 1,2", POINTS),
        (joined(POINTS, "{}, 0.2"), "--columns 1-3", np.c_[POINTS, [0.2] * 5]),
        (f"x, {X}\ny, {Y}\nw, {flat([0.2] * 5)}", "--columns 1,2", POINTS),
        (f"1,2,3,4,5\n{X}\n{Y}\n{X}\n{Y}\n{X}", "--header", POINTS.T[[0, 1, 0, 1, 0]]),
        (joined(LEVELS), "--levels", CENTRES),
        (joined(LEVELS - 1), "--levels", CENTRES),
        (joined(LEVELS - 3), "--levels", CENTRES),
        ("0 0\n0 1\n1 0\n1 1\n", "--levels 2", [[0.25, 0.25], [0.25, 0.75], [0.75, 0.25], [0.75, 0.75]]),
        ("1 4\n8 2\n5 7\n", "--levels Q", np.array([[0.5, 3.5], [7.5, 1.5], [4.5, 6.5]]) / 8),
        ("1\n433\n229\n", "--lattice N", Lattice(1024, (1, 433, 229))),
        ("1 1\n2 433\n3 229\n", "--lattice N", Lattice(1024, (1, 433, 229))),
        ("z = [1, 433, 229]", "--lattice N", Lattice(1024, (1, 433, 229))),
        ("z = [1, 433, 229, 317]", "--lattice N", Lattice(1024, (1, 433, 229, 317))),
        ("# lattice\n1\n433\n229\n317\n", "--lattice N", Lattice(1024, (1, 433, 229, 317))),
    ],
    ids=short_id,
)
def test_the_advice_of_a_refusal_works(content, advice, expected):
    with pytest.raises(TorusError, match=re.escape(advice)):
        parse(content)
    points = parse(content, **options_of(advice)).points
    if isinstance(expected, Lattice):
        assert points == expected
    elif expected is not None:
        assert points.tolist() == np.asarray(expected).tolist()


def test_advice_that_edits_the_file_works():
    for refused, advice, mended in [
        ("The best points: 0,0\n" + CSV, "start the line with #", "#The best points: 0,0\n" + CSV),
        (f"a = {LIST}\nb = [0.1, 0.2]", 'name them "points"', f"points = {LIST}\nb = [0.1, 0.2]"),
        (saved(np.savez, a=POINTS, b=WIDE), 'name them "points"', saved(np.savez, points=POINTS, b=WIDE)),
        (
            joined(POINTS, inner=",").replace(".", ","),
            "semicolon",
            joined(POINTS, "{};", ";").replace(".", ","),
        ),
    ]:
        with pytest.raises(TorusError, match=advice):
            parse(refused)
        assert parse(mended).points.tolist() == POINTS.tolist()


def test_what_may_be_something_else_gets_a_note():
    assert (
        "'y') was read as a coordinate, but may be a response"
        in parse("x1,x2,y\n" + joined(WIDE[:, :3])).notes[0]
    )
    wide = np.random.default_rng(0).random((8, 10))
    assert parse(joined(wide)).points.tolist() == wide.tolist()
    assert "may be transposed" in parse(joined(wide)).notes[0]
    assert "weigh 1/N" in parse(json.dumps({"points": POINTS.tolist(), "weights": [0.2] * 5})).notes[0]


@pytest.mark.parametrize(
    "content",
    [
        "A,B\n" + joined(LEVELS),
        "Run 1 2\n" + joined(LEVELS, "{j} {}", " "),
        joined(LEVELS, "run{j},{}"),
        joined(LEVELS, "{j}, {}"),
        "5 2\n" + joined(LEVELS, inner=" "),
        "1 2\n" + joined(LEVELS, inner=" "),
        "U5(5^2)\n" + joined(LEVELS, "({})"),
        pd.DataFrame(LEVELS).to_csv(),
        pd.DataFrame(LEVELS - 1).to_csv(index=False),
        f"U = [{joined(LEVELS, inner=' ', outer='; ')}]",
        saved(np.save, LEVELS),
    ],
    ids=short_id,
)
def test_design_tables(content):
    for levels in (True, 5):
        assert parse(content, levels=levels).points.tolist() == CENTRES


def test_mixed_and_transposed_designs():
    assert parse("1 1\n2 2\n3 2\n4 1\n", levels=True).points[1].tolist() == [1.5 / 4, 1.5 / 2]
    assert parse("-1 1\n1 -1\n", levels=True).points.tolist() == [[0.25, 0.75], [0.75, 0.25]]
    assert parse(joined(LEVELS.T), levels=True, transpose=True).points.tolist() == CENTRES
    assert parse(joined(LEVELS, "{j}, {}"), levels=True, columns="2,3").points.tolist() == CENTRES


@pytest.mark.parametrize(
    "content",
    ["1 2", "1,2\n", "j z\n1 1\n2 2\n", "0 1\n1 2\n2 0", "[1,\n2]", "n = 5\nz = c(1L, 2L)", "z: 1 2"],
)
def test_generating_vectors(content):
    assert parse(content, lattice=5, columns="1,2").points.points().tolist() == POINTS.tolist()


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (CSV, {"levels": True}, "'0.2' in column 1 is not an integer"),
        (joined(LEVELS), {"levels": 4}, "line 3: 5 in column 2 is past the 4 levels"),
        ("1 4\n8 2\n5 7\n", {"levels": True}, "--levels Q"),
        (
            joined(LEVELS[::-1], "{j}, {}"),
            {"levels": True},
            "index or a coordinate: .*--columns 2,3.*--columns 1-3",
        ),
        (joined(LEVELS.T), {"levels": True}, "--transpose"),
        ("3 2\n1 1\n1 3\n3 2\n", {"levels": 3}, "--no-header or --header"),
        ("design: 1 1\n2 3\n3 2\n", {"levels": 3}, "may hold a point"),
        (CSV, {"lattice": 5}, "one row or one column"),
        ("1\n0.5\n", {"lattice": 5}, "integers"),
        ("2\n13\n1\n5\n", {"lattice": 13}, "make the first line `# lattice`"),
        ("2\n1\n5\n", {"lattice": 13}, "may be a count"),
        ("# lattice\n2\n16\n1\n5\n", {"lattice": 13}, "does not divide"),
        (frame(POINTS).to_csv(), {"transpose": True}, "leave out --transpose"),
    ],
)
def test_an_option_that_does_not_fit_the_file_is_refused(content, options, cause):
    with pytest.raises(TorusError, match=cause):
        parse(content, **options)
