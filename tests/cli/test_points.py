"""Whatever `points` writes, `score` reads back."""

import json
from pathlib import Path

import pytest

from torusqmc import optimal_points
from torusqmc.catalog.serve import points_in_space
from torusqmc.model.space import parse_space
from torusqmc.pointfiles.read import read_point_file

SHAPES = [
    (1, 1),
    (2, 1),
    (6, 1),
    (1, 2),
    (2, 2),
    (1, 3),
    (2, 3),
    (3, 3),
    (4, 4),
    (4, 5),
    (1, 32),
    (2, 32),
    (8, 32),
]


@pytest.mark.parametrize(("n", "d"), SHAPES)
def test_every_shape_in_every_format(call, monkeypatch, n, d):
    best = points_in_space(n, parse_space(1, d), effort=0.001)
    monkeypatch.setattr("torusqmc.cli.points.points_in_space", lambda *_, **__: best)  # one search for all
    command = ["points", str(n), "--dimension", str(d)]
    printed = call(*command)[1]
    Path("printed").write_text(printed)
    for name in ("set.csv", "set.txt", "set.json", "set.npy"):
        assert call(*command, "-o", name)[0] == 0
    for path in Path().iterdir():
        file = read_point_file(str(path))
        assert (file.points.tolist(), file.notes) == (best.points.tolist(), ()), path
    status, out, err = call("score", "-", "--json", stdin=printed)
    assert (status, err) == (0, "")
    assert json.loads(out)["wce"] == pytest.approx(best.wce, rel=1e-9)


def test_a_proved_design_is_said_to_be_optimal_among_latin_designs_only(call, tmp_path):
    status, _, notes = call("points", "12", "--measure", "CD", "--levels", "12", "-o", "plan.json")
    exact = optimal_points(12, measure="CD", levels=12).squared_discrepancy
    assert status == 0 and "proved optimal among Latin designs at the midpoints" in notes
    assert f"one of 4 up to the symmetries; its CD² is exactly {exact}\n" in notes
    written = json.loads((tmp_path / "plan.json").read_text())
    assert (written["optimal_among"], written["optimal_classes"]) == ("Latin designs at the midpoints", 4)
