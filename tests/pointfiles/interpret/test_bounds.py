"""Designs in their own units."""

import numpy as np
import pandas as pd
import pytest
from point_forms import FORMS, joined, parse, saved, short_id

from torusqmc import TorusError

CENTRES = np.array([[0.1, 0.1], [0.3, 0.5], [0.5, 0.9], [0.7, 0.3], [0.9, 0.7]])
UNITS = np.array([[24, 1.2], [32, 2], [40, 2.8], [48, 1.6], [56, 2.4]])
BOUNDS = "20:60,1:3"
CSV = joined(UNITS, value="{:g}".format) + "\n"


@pytest.mark.parametrize("form", [form for form in FORMS if form != "UTK .edat"])
@pytest.mark.parametrize(("low", "high"), [([20, 1], [60, 3]), ([-50, -1], [50, -0.5])])
def test_every_form_takes_bounds(form, low, high):
    units = (low + CENTRES * np.subtract(high, low)).round(6)
    file = parse(FORMS[form](units), bounds=",".join(map("{}:{}".format, low, high)))
    assert file.points == pytest.approx(CENTRES, abs=1e-15)
    assert file.bounds == tuple(zip(low, high, strict=True))


@pytest.mark.parametrize(
    "content",
    [
        "temp,press\n[°C],[bar]\n" + CSV,
        "My design\n" + CSV.replace(",", " "),
        "5 2\n" + CSV.replace(",", " "),
        "n,weight\n" + CSV,
        CSV.replace(",", ";").replace(".", ","),
        joined(UNITS, "{i}, {}"),
        joined(UNITS, "{}, run{j}"),
        "".join(
            f"{name},{a},{b}\n" for name, (a, b) in zip(["one", "two", "a", "b", "c"], UNITS, strict=True)
        ),
        "Run,temp,press,yield\n" + joined(UNITS, "{j}, {}, 4{i}.5"),
        "x,y,purity\n" + joined(UNITS, "{}, 4{i}.5"),
        pd.DataFrame(UNITS, index=[30, 21, 50, 44, 25]).to_csv(),
    ],
    ids=short_id,
)
def test_tables_in_units(content):
    assert parse(content, bounds=BOUNDS).points == pytest.approx(CENTRES, abs=1e-15)


def test_the_result_keeps_names_and_bounds_in_the_order_of_the_coordinates():
    file = parse("temp,press\n" + CSV, bounds="1:3,20:60", columns="press,temp")
    assert (file.columns, file.bounds) == (("press", "temp"), ((1, 3), (20, 60)))
    assert file.points == pytest.approx(CENTRES[:, ::-1])
    assert parse(joined(CENTRES)).bounds is None


def test_one_pair_serves_all_and_the_upper_limit_is_the_lower():
    file = parse("-1 1\n0 -0.5\n", bounds="-1:1")
    assert (file.points.tolist(), file.bounds) == ([[0, 0], [0.5, 0.25]], ((-1, 1), (-1, 1)))
    single = saved(np.save, np.float32([[0.1, 0.05], [0.05, 0.025]]))
    assert parse(single, bounds="0:0.1").points == pytest.approx(np.array([[0, 0.5], [0.5, 0.25]]))


def test_the_closed_cube_keeps_the_upper_limit():
    for file in (parse("-1 1\n0 -0.5\n", bounds="-1:1"), parse("0.0 1.0\n0.5 0.25\n")):
        assert file.closed_points.tolist() == [[0, 1], [0.5, 0.25]]
        assert file.points.tolist() == [[0, 0], [0.5, 0.25]]


def test_a_first_row_or_column_of_small_integers_is_kept():
    assert parse("7 3\n0.5 0.25\n", bounds="0:10").points.tolist() == [[0.7, 0.3], [0.05, 0.025]]
    assert parse("1 8\n2 4\n3 6\n", bounds="0:4,0:16").points[:, 0].tolist() == [0.25, 0.5, 0.75]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (CSV, {}, "outside .0, 1.*--bounds"),
        (CSV, {"bounds": "20:50,1:3"}, "line 5: '56' in column 1 is outside its bounds 20:50"),
        ("a,b\n" + CSV, {"bounds": "0:1,0:1,0:1"}, r"3 pairs, but columns 1,2 \('a', 'b'\) would be read"),
        *(
            (CSV, {"bounds": text}, "pairs LOW:HIGH")
            for text in ("", "20", "1:2:3", "a:b", "0,5:1", "0:1e999")
        ),
        (CSV, {"bounds": "-1e308:1e308"}, "finite"),
        (CSV, {"bounds": "3:3"}, "3:3: the lower limit must be below"),
        (CSV, {"bounds": BOUNDS, "levels": True}, "only one of"),
        (CSV + "30,\n", {"bounds": BOUNDS}, "line 6: column 2 is empty"),
        ("24,l.2\n" + CSV, {"bounds": BOUNDS}, "line 1: 'l.2'"),
        ("best: 24 1.2\n" + CSV, {"bounds": BOUNDS}, "may hold a point"),
        ("5,2\n" + CSV, {"bounds": "0:60"}, "--no-header or --header"),
        (joined(UNITS, "{j}, {}"), {"bounds": "0:60"}, "index or a coordinate"),
        ("-1 -1\n1 -1\n-1 1\n1 1\n", {"bounds": "-1:1"}, "--levels 2"),
        ('"1,200",3\n"2,400",5\n', {"bounds": "0:5000"}, "decimals or thousands"),
        ("1.200;3,5\n2.400;5\n", {"bounds": "0:5000"}, "decimals or thousands"),
        ("# lattice\n2\n5\n1\n2\n", {"bounds": "0:10"}, "leave out --bounds"),
    ],
    ids=short_id,
)
def test_a_refusal_names_its_cause(content, options, cause):
    with pytest.raises(TorusError, match=cause):
        parse(content, **options)


def test_runs_at_both_limits_get_a_note_whose_bounds_keep_them_apart():
    text = "temp,time\n150,12\n160,40\n170,20\n180,50\n190,30\n"
    (note,) = parse(text, bounds="150:190,10:50").notes
    assert "both limits of column 1 ('temp')" in note and note.endswith("--bounds 145:195,10:50")
    wider = parse(text, bounds="145:195,10:50")
    assert not wider.notes and wider.points[:, 0] == pytest.approx(CENTRES[:, 0])
