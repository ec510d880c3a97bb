"""Our errors beside those of other constructions."""

import numpy as np
import pytest
from gmpy2 import mpq
from result_rows import FROZEN, result

from torusqmc import TorusError, wce
from torusqmc.model.case import Case
from torusqmc.report import comparison
from torusqmc.report.comparison import read_floors
from torusqmc.report.rivals import rival_errors
from torusqmc.report.samplers import SAMPLERS, SEEDS
from torusqmc.stored.summary import read_plane_results
from torusqmc.tables import csv_text


def compare(results, floors):
    return comparison.compare(results, floors, rival_errors(Case(each.n, each.space) for each in results))


def test_the_comparison_has_the_root_mean_square_of_each_sampler():
    shown = [result(4, 1), result(5, 2), result(5, 2, "3/2")]
    rows = compare(shown, dict.fromkeys(shown[1:], mpq(1, 100))).to_dict("records")
    assert ",".join(rows[0]) == "n,gamma,status,wce,floor,lattice,sobol,halton,latin_hypercube"
    assert [bool(row["floor"]) for row in rows] == [False, True, True]
    assert float(rows[2]["lattice"]) == pytest.approx(float(rows[2]["wce"]))
    for name, sampler in SAMPLERS.items():
        squares = [wce(sampler(5, seed), gamma="3/2", squared=True) for seed in SEEDS]
        assert rows[2][name] == f"{np.sqrt(np.mean(squares)):.6g}"


def test_each_size_is_compared_at_its_own_gammas():
    shown = [result(3, 1, 6), result(3, 1, 40, "best-known"), result(5, 2, 1), result(5, 2, 6, "best-known")]
    rows = compare(shown, {}).to_dict("records")
    assert [row["status"] for row in rows] == ["proved", "best-known"] * 2
    for row, alone in zip(rows, shown, strict=True):
        assert [row] == compare([alone], {}).to_dict("records")


def test_a_run_without_the_plane_has_only_the_header():
    results = read_plane_results(FROZEN / "cube" / "tables" / "summary.csv")
    assert csv_text(compare(results, {})) == "n,gamma,status,wce,floor,lattice,sobol,halton,latin_hypercube\n"


def test_the_floor_of_a_best_known_set_is_its_lower_end():
    results = read_plane_results(FROZEN / "plane" / "tables" / "summary.csv")
    floors = read_floors(FROZEN / "plane", results)
    assert list(floors) == results
    best_known = [each for each in results if each.status == "best-known"]
    squares = [float(floor) ** 2 for floor in compare(best_known, floors)["floor"]]
    assert squares == pytest.approx([float(each.wce2_lower) for each in best_known], rel=1e-14)


def test_a_floor_above_the_error_is_refused():
    row = result(5, 2, "3/2")
    with pytest.raises(TorusError, match="the row of N = 5 at γ = 3/2 has its lower end above its upper end"):
        compare([row], {row: mpq(100)})
