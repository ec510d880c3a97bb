"""A header is found wherever it stands, and a title is not taken for one."""

import pytest
from point_forms import POINTS, joined, parse

from torusqmc import TorusError

CSV, SPACES = joined(POINTS), joined(POINTS, inner=" ")


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("depth,flow\n[m],[l/s]\n" + CSV, ("depth", "flow")),
        ("depth,flow\n-,-\n" + CSV, ("depth", "flow")),
        ("depth,flow\nmade last week\n" + CSV, ("depth", "flow")),
        ("Sobol, scrambled\ndepth,flow\n" + CSV, ("depth", "flow")),
        ("depth, flow\n" + SPACES, ("depth", "flow")),
        ("water depth   flow rate\n" + SPACES, ("water depth", "flow rate")),
        ("x1 x2\n" + CSV, ("x1", "x2")),
        ("# depth flow\n" + SPACES, ("depth", "flow")),
        ("# depth,flow\n# ---\n" + CSV, ("depth", "flow")),
        ("depth,flow\n" + joined(POINTS, "{},run{j}"), ("depth", "flow")),
        ("# lattice points\n" + SPACES, None),
        ("Sobol scrambled\n" + CSV, None),
        ("Lattice, final, checked\n" + CSV, None),
    ],
)
def test_the_names_of_the_columns(content, names):
    file = parse(content)
    assert (file.points.tolist(), file.columns) == (POINTS.tolist(), names)
    if names:
        assert parse(content, columns=f"{names[1]},{names[0]}").points.tolist() == POINTS[:, ::-1].tolist()


@pytest.mark.parametrize("content", ["x1,x2,x3\n" + CSV, "x1,x2\n" + joined(POINTS + 0.1, "{}, 0.{j}")])
def test_a_header_that_does_not_fit_is_no_title(content):
    with pytest.raises(TorusError, match="line 1: the header names"):
        parse(content)
