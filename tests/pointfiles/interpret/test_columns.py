"""Which columns are coordinates, and that the others are named."""

import numpy as np
import pytest
from point_forms import POINTS, joined, parse, short_id

from torusqmc import TorusError

LEVELS = np.array([[1, 1], [2, 3], [3, 5], [4, 2], [5, 4]])
MEASURED = [0.62, 0.71, 0.55, 0.93, 0.48]
ORDER = [4, 2, 5, 1, 3]


def table(header, *columns, separator=","):
    rows = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows]) + "\n"


A, B = POINTS.T


@pytest.mark.parametrize(
    ("content", "left_out"),
    [
        (table("a,b,Response", A, B, MEASURED), ["Response"]),
        (table("Response 1 (mg),a,b,result2", MEASURED, A, B, [0, 0, 1, 1, 1]), ["Response 1", "result2"]),
        (table("x,y,objective", A, B, MEASURED), ["objective"]),
        (table("X1,X2,Y", A, B, [""] * 5), ["'Y'"]),
        (table("Y,X1,X2", [""] * 5, A, B), ["'Y'"]),
        (table("X1,X2,Y", A, B, ["NA"] * 5), ["'Y'"]),
        (table("X1 X2 Y", A, B, separator=" "), ["'Y'"]),
        (table("a,b,yield", A, B, [62.5, 71, "", "", ""]), ["yield"]),
        (table("a,b,purity", A, B, [""] * 5), ["purity"]),
        (table("a,b,who", A, B, ["Ann", "", "Bo", "Ann", ""]), ["who"]),
        (table("a,b,name", A, B, [f"run {c}" for c in "abcde"]), ["name"]),
        (table("a,b,status", A, B, ["ok", "ok", "failed", "ok", "failed"]), ["status"]),
        (table("a,b,day", A, B, [f"2024-01-0{i}" for i in ORDER]), ["day"]),
        (table("a,b,id", A, B, [7, 3, 40, 1, 0]), ["id"]),
        (table("sequence,a,b", ORDER, A, B), ["sequence"]),
        (
            table("StdOrder,RunOrder,PtType,Blocks,a,b", ORDER, range(1, 6), [1] * 5, [1, 1, 1, 2, 2], A, B),
            ["StdOrder", "RunOrder", "PtType", "Blocks"],
        ),
        (table("Block,Run,a,b", ["Day 1"] * 3 + ["Day 2"] * 2, ORDER, A, B), ["Block", "Run"]),
        (
            table("%eval_id interface a b obj_fn", range(1, 6), ["NO_ID"] * 5, A, B, MEASURED, separator=" "),
            ["eval_id", "interface", "obj_fn"],
        ),
        (table("%eval_id interface x1 x2", range(1, 6), [0] * 5, A, B, separator=" "), ["interface"]),
        (table("# A B Response", A, B, MEASURED, separator=" "), ["Response"]),
    ],
    ids=short_id,
)
def test_a_note_names_what_was_read_and_what_was_left_out(content, left_out):
    file = parse(content)
    assert file.points.tolist() == POINTS.tolist()
    (note,) = [note for note in file.notes if "left out" in note]
    read, _, others = note.partition("left out")
    assert len(file.columns) == 2
    assert all(repr(name) in read for name in file.columns)
    assert all(name in others for name in left_out)


def test_text_without_a_name_is_left_out_too():
    file = parse(joined(POINTS, "{}, run{j}"))
    assert (file.points.tolist(), file.columns) == (POINTS.tolist(), None)
    assert file.notes == ("file: read columns 1,2, and left out column 3, which is text",)


@pytest.mark.parametrize(
    ("header", "doubted"),
    [
        ("a,b,cost", "cost"),
        ("x1,x2,y", "y"),
        ("# annealing final output", "output"),
        ("a,b,body weight", "body weight"),
    ],
)
def test_a_column_that_may_be_a_coordinate_stays_with_a_note(header, doubted):
    file = parse(table(header, A, B, MEASURED))
    assert file.points.tolist() == np.c_[POINTS, MEASURED].tolist()
    assert f"{doubted!r}) was read as a coordinate" in file.notes[0]


@pytest.mark.parametrize("header", ["w,h", "h,W", "output1,output2", "response_time,load", "loss,gain"])
def test_a_name_alone_does_not_cost_a_coordinate(header):
    points = (LEVELS - 0.5) / 5
    file = parse(f"{header}\n{joined(points)}")
    assert (file.points.tolist(), file.columns) == (points.tolist(), tuple(header.split(",")))


def test_columns_keeps_what_would_be_left_out():
    file = parse(table("a,b,Response", A, B, MEASURED), columns="response,a")
    assert (file.points.tolist(), file.columns) == (np.c_[MEASURED, A].tolist(), ("Response", "a"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (table("t,w", A, [0.2] * 5), "holds weights"),
        (table("t,w", A, [0.1, 0.2, 0.4, 0.2, 0.1]), "holds weights"),
        (table("x1,x2,w", A, B, MEASURED), "holds weights"),
        (table("x1,x2,x3", A, B, [""] * 5), "'x3'. is empty"),
        (table("a,b", A, [""] * 5), "'b'. is empty"),
        (table("a,b,c", A, B, ["nan"] * 5), "not a finite number"),
        (table("a,b,c", A, B, [f"pi/{i + 3}" for i in ORDER]), "not a finite number"),
        (table("a,b,c", A, B, [f"{i}0%" for i in ORDER]), "not a finite number"),
        (table("a,b,cost", A, B, [0.1, 0.2, 3, 0.4, 0.5]), "outside"),
        (table("a,b,method", A, B, ["old"] * 2 + ["new"] * 3), "several sets"),
        (table("a,b,run", A, B, [1, 1, 2, 2, 2]), "several sets"),
        (table("a,b,order", A, A, ORDER), "may pair them"),
    ],
    ids=short_id,
)
def test_what_may_be_a_damaged_coordinate_or_another_set_is_refused(content, cause):
    with pytest.raises(TorusError, match=cause):
        parse(content)


def test_a_design_of_levels_loses_its_bookkeeping_and_no_factor():
    centres = (LEVELS - 0.5) / 5
    content = table("RunOrder,Blocks,A,B,Y", ORDER, [1, 1, 1, 2, 2], *LEVELS.T, MEASURED)
    assert parse(content, levels=True).points.tolist() == centres.tolist()
    assert parse(table("H,I", *LEVELS.T), levels=True).points.tolist() == centres.tolist()
    assert parse(table("height,weight", *LEVELS.T), levels=True).points.tolist() == centres.tolist()
