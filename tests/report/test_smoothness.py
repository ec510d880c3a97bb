"""What changes with smoothness."""

from fractions import Fraction

from result_rows import mixed_results, result

from torusqmc.model.space import Space
from torusqmc.report.smoothness import changes, changes_table
from torusqmc.report.smoothness_figure import smoothness_figure


def test_each_smooth_case_of_a_mixed_run_has_a_row_and_a_mark():
    diagonal = result(5, 1, 1, "best-known", space=Space.of(Fraction(1600), smoothness=3))
    rows = changes([*mixed_results(), diagonal])
    assert changes_table(rows).drop(columns="wce").to_numpy().tolist() == [
        ["5", "2", "6", "proved", "2", "3/20", "true"],
        ["7", "2", "6", "best-known", "2", "3/20", "true"],
        ["5", "3", "1600", "best-known", "1", "1", "false"],
    ]
    (ax,) = smoothness_figure(rows, []).axes
    marks = [(*line.get_xydata()[0], line.get_markeredgecolor()) for line in ax.lines]
    assert marks == [(5, 0, "black"), (7, 0, "none"), (5, 1, "none")]
