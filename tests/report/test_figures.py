"""The figures, from small hand-built results."""

from fractions import Fraction
from math import isnan

from result_rows import FROZEN, mixed_results, points_of, result

from torusqmc.files import write_text
from torusqmc.report.figures import figures, point_sets, save_figure, scaled_errors
from torusqmc.report.names import figure_names
from torusqmc.report.samplers import SAMPLERS
from torusqmc.stored.interval_table import read_intervals
from torusqmc.tables import text_table

VALUES = ["wce", "floor", "lattice", *SAMPLERS]


def comparison_of(results):
    rows = ([row.n, row.space.gamma, row.status, *["0.1"] * len(VALUES)] for row in results)
    return text_table(["n", "gamma", "status", *VALUES], rows)


def figures_of(folder, results, intervals_of="cube"):
    in_plane = [row for row in results if row.space.is_plane]
    for row in in_plane:
        points = points_of(row.n, int(row.lattice_generator))
        write_text(folder / row.points, "x,y\n" + "".join(f"{float(x)},{float(y)}\n" for x, y in points))
    intervals = read_intervals(FROZEN / intervals_of / "tables" / "intervals.csv")
    return dict(figures(folder, results, comparison_of(in_plane), intervals))


def test_lines_join_consecutive_sizes_only_and_every_value_has_a_mark():
    comparison = comparison_of(result(n, 1) for n in (19, 20, 21, 34, 55))
    for ax in scaled_errors(comparison, Fraction(1)).axes:
        assert any("floor" in line.get_label() for line in ax.lines)
        for line in ax.lines:
            assert [None if isnan(n) else n for n in line.get_xdata()] == [19, 20, 21, None, 34, None, 55]
            assert line.get_marker() != "None"


def test_a_panel_that_is_not_proved_says_so():
    points = {result(5, 2): points_of(5, 2), result(8, 3, status="undecided"): points_of(8, 3)}
    figure = point_sets(points)
    assert [ax.get_title() for ax in figure.axes] == ["$N$ = 5, lattice", "$N$ = 8, not proved"]
    assert "Optimal" not in figure.get_suptitle()


def test_figures_are_saved_under_their_names_without_type_3_fonts(tmp_path):
    for name, figure in figures_of(tmp_path, [result(5, 2)]).items():
        save_figure(figure, tmp_path / "figures" / name)
    names = sorted(path.name for path in tmp_path.glob("figures/*"))
    assert names == ["error_gamma1.pdf", "error_gamma1.png", "figure1.pdf", "figure1.png"]
    assert not any(b"/Type3" in path.read_bytes() for path in tmp_path.glob("figures/*.pdf"))


def test_a_mixed_run_gets_the_figures_that_were_named_before_it(tmp_path):
    results = mixed_results()
    drawn = figures_of(tmp_path, results, intervals_of="plane")
    assert list(drawn) == [*figure_names(row.case for row in results), "intervals"]
    titles = {name: [ax.get_title() for ax in figure.axes] for name, figure in drawn.items()}
    assert titles["figure2"] == ["$N$ = 5, lattice"]
    assert titles["best_known_gamma6"] == ["$N$ = 8, not proved"]
    assert titles["best_known_gamma40"] == ["$N$ = 5, not proved"]
    for gamma, proved, best_known in [(6, [5], [8]), (40, None, [5])]:
        sizes = {
            line.get_label(): list(line.get_xdata()) for line in drawn[f"error_gamma{gamma}"].axes[0].lines
        }
        assert (sizes.get("optimum (proved)"), sizes["best known, not proved"]) == (proved, best_known)
