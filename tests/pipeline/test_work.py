"""Which search serves which case."""

import pytest
from pipeline.test_config import load

from torusqmc.errors import TorusError
from torusqmc.methods.chain import File
from torusqmc.methods.shared.budget import Resources, check_bound_budget
from torusqmc.model.case import Case
from torusqmc.model.space import Space
from torusqmc.pipeline.work import Workload, files_of


def workload(tmp_path, n, gammas, finished=(), **more):
    for folder in finished:
        (tmp_path / f"results/pruned/n{n:03d}" / folder).mkdir(parents=True, exist_ok=True)
        (tmp_path / f"results/pruned/n{n:03d}" / folder / "shortlist.jsonl").touch()
    made = Workload(load(sizes=[n], gammas=gammas, **more))
    made.results = tmp_path / "results"
    return made


@pytest.mark.parametrize(
    ("n", "gammas", "finished", "reaches"),
    [
        (33, [1], [], ["6"]),
        (55, [1], [], ["6"]),
        (35, [1], [], ["3/2"]),
        (35, [0.5, 1.5], [], ["3/2", "3/2"]),
        (35, [1, 2], [], ["2", "2"]),
        (35, [1, 6, 7], [], ["6", "6", "7"]),
        (35, [1, 2, 6], ["to3_2"], ["3/2", "6", "6"]),
        (35, [1, 3], ["", "to2"], ["2", "6"]),
        (35, [1], ["to12", "tomorrow", "to", "to0", "to1_0", "to06"], ["3/2"]),
        (16, [8, 12], [], ["8", "12"]),
        (16, [6, 8, 13], ["to12"], ["6", "12", "13"]),
    ],
)
def test_a_case_takes_the_narrowest_finished_search_or_the_widest_asked(
    tmp_path, n, gammas, finished, reaches
):
    works = workload(tmp_path, n, gammas, finished).works
    assert [work.search.space.gamma_text for work in works] == reaches


def test_the_searches_of_a_size_share_its_floor_and_only_the_widest_gets_intervals(tmp_path):
    made = workload(tmp_path, 40, [1, 6], ["to3_2"])
    assert files_of(made.works, File.FLOOR, File.PLAN) == [
        f"results/pruned/n040/{name}.json" for name in ("floor", "to3_2/plan", "plan")
    ]
    assert files_of(made.stretches, File.INTERVALS) == ["results/intervals/n040_to6.json"]
    assert list(made.entries) == ["n040_to3_2", "n040"]


def test_a_size_is_best_known_above_its_reach(tmp_path):
    made = workload(tmp_path, 40, [1, 1.5, 6], reach_by_size={"40": "3/2"}, strict=True)
    assert [work.method.label for work in made.works] == ["pruned", "pruned", "heuristic"]
    assert files_of(made.stretches, File.INTERVALS) == ["results/intervals/n040_to3_2.json"]


def test_a_large_fibonacci_size_has_one_floor_and_no_search(tmp_path):
    made = workload(tmp_path, 233, [1, 12, 12.5])
    assert [work.method.label for work in made.works] == ["lattice", "lattice", "heuristic"]
    assert files_of(made.proofs, File.FLOOR, File.PLAN) == ["results/pruned/n233/floor.json"]
    assert [work.case.n for work in made.whole_ranges] == [233] and not made.stretches


@pytest.mark.parametrize(("budget", "key"), [(Resources(1, 8), "`budget`"), (Resources(2, 4), "`budget_gb`")])
def test_a_floor_over_the_budget_is_stopped_with_its_estimate(budget, key):
    case, estimate = Case(987, Space.of(1)), Resources(1.84, 5.55)
    with pytest.raises(
        TorusError, match=rf"N = 987 would take about 1\.8 core-hours and 5\.5 GB.*raise {key}"
    ):
        check_bound_budget("the floor", case, estimate, budget)
    check_bound_budget("the floor", case, estimate, Resources(2, 8))
