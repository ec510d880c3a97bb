"""A list as R prints it."""

import numpy as np
import pytest
from point_forms import POINTS, in_blocks, joined, parse, r_heading

SEVEN = np.random.default_rng(0).random((9, 7)).round(3)


@pytest.mark.parametrize(
    ("printed", "points"),
    [
        (in_blocks(POINTS, r_heading, "[{j},]"), POINTS),
        (in_blocks(SEVEN, r_heading, "[{j},]"), SEVEN),
        ("  y x\n" + joined(POINTS[:, ::-1], "{j} {}", " "), POINTS),
    ],
    ids=["matrix", "wrapped", "data frame"],
)
def test_the_matrix_of_a_list_is_read_and_the_rest_is_named(printed, points):
    file = parse(
        f"> result\n$n\n[1] 5\n\n$design\n{printed}\n\n$crit.values\n[1] 0.3 0.2\n\n"
        '$seed\nNULL\n\n$more\n$more$best\n  a   b \n0.1 0.2 \n\nattr(,"class")\n[1] "lhs"\n'
    )
    assert file.points.tolist() == points.tolist()
    assert "read 'design' of the list, and left out 'n, crit.values, seed" in file.notes[0]
