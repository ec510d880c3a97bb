"""A table with more columns than rows."""

import json

import numpy as np
import pytest
from point_forms import by_r, joined, parse

from torusqmc import TorusError


def wide(n, d):
    return np.random.default_rng(n).random((n, d)).round(4)


def named(pattern):
    return lambda p: ",".join(pattern.format(i + 1) for i in range(p.shape[1])) + "\n" + joined(p)


FORMS = {
    "N": lambda p: f"{len(p)}\n{joined(p)}",
    "N d": lambda p: "{} {}\n".format(*p.shape) + joined(p, inner=" "),
    "N d above commas": lambda p: "{} {}\n".format(*p.shape) + joined(p),
    "d N": lambda p: "{1} {0}\n".format(*p.shape) + joined(p, inner=" "),
    "n in JSON": lambda p: json.dumps({"n": len(p), "points": p.tolist()}),
    "R": by_r,
    "R with row names": lambda p: '"",' + by_r(p).partition("\n")[0] + "\n" + joined(p, '"{j}",{}'),
    "x1": named("x{}"),
    "a comment": lambda p: "# " + named("speed{}")(p),
    "nothing": joined,
}


@pytest.mark.parametrize(
    ("form", "n", "d"),
    [
        *((form, 4, 5) for form in FORMS if form not in ("d N", "nothing")),
        *((form, 8, 32) for form in ("N", "N d", "n in JSON", "x1")),
        ("R", 1, 6),
        ("R", 2, 3),
        ("R", 3, 11),
        ("x1", 2, 16),
        ("nothing", 5, 19),
    ],
)
def test_a_count_or_names_let_it_stand_with_a_note(form, n, d):
    file = parse(FORMS[form](wide(n, d)))
    assert file.points.tolist() == wide(n, d).tolist()
    assert any("add --transpose if each column" in note for note in file.notes)


@pytest.mark.parametrize(
    ("form", "n", "d"),
    [("nothing", 4, 5), ("nothing", 8, 32), ("d N", 4, 5), ("N d", 2, 5), ("N d", 3, 12), ("R", 3, 12)],
)
def test_what_is_more_likely_transposed_is_refused(form, n, d):
    with pytest.raises(TorusError, match="may be transposed"):
        parse(FORMS[form](wide(n, d)))


def test_a_first_row_at_the_origin_is_a_point():
    points = wide(3, 20) * [[0], [1], [1]]
    file = parse(joined(points))
    assert (file.points.tolist(), file.notes) == (points.tolist(), ())
