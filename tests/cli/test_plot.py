"""`plot` labels its axes as the file does."""

import pytest
from matplotlib.figure import Figure


@pytest.fixture
def panels(monkeypatch):
    drawn, save = [], Figure.savefig

    def record(figure, *arguments, **keywords):
        drawn.extend(figure.axes)
        save(figure, *arguments, **keywords | {"dpi": 20})

    monkeypatch.setattr(Figure, "savefig", record)
    return drawn


def labels(panels):
    return [(ax.get_xlabel(), ax.get_ylabel()) for ax in panels]


def test_the_axes_have_the_names_of_the_chosen_columns(call, panels):
    text = "x1,x2,x3,x4\n" + "".join(f"0.{i},0.{i}5,0.{9 - i},0.0{i}\n" for i in range(5))
    assert call("plot", "-", "--columns", "x4,x2,x3", stdin=text) == (0, "points.png\n", "")
    assert labels(panels) == [("x4", "x2"), ("x4", "x3"), ("x2", "x3")]


def test_names_stay_text_and_bounds_mark_the_axes(call, panels):
    assert call("plot", "-", "--bounds", "20:60,-1:3", stdin="$\\frac$,press\n24,1\n40,2\n")[0] == 0
    assert labels(panels) == [("$\\frac$", "press")]
    assert [mark.get_text() for mark in panels[0].get_yticklabels()] == ["−1", "1", "3"]
    assert panels[0].collections[0].get_offsets().tolist() == [[0.1, 0.5], [0.5, 0.75]]


def test_a_size_does_not_ignore_reading_options_in_silence(call, panels):
    assert "were not used" in call("plot", "5", "--bounds", "0:2")[2]
    assert labels(panels) == [("x", "y")]


def test_a_run_at_its_upper_limit_is_drawn_there(call, panels):
    assert call("plot", "-", "--bounds", "20:60,1:3", stdin="temp,press\n60,2\n40,1\n")[0] == 0
    assert panels[0].collections[0].get_offsets().ravel().tolist() == pytest.approx([1, 0.5, 0.5, 0])
