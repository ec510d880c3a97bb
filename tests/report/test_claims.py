"""The summary in words."""

import pytest
from gmpy2 import mpq
from result_rows import FROZEN, frozen_certificates, result

from torusqmc import TorusError
from torusqmc.report.claims import every_gamma_reach, summary_in_words
from torusqmc.stored.summary import summary_row
from torusqmc.tables import read_csv


@pytest.mark.parametrize("run", ["plane", "cube", "exhaustive", "fibonacci"])
def test_a_summary_of_f40030d_gets_the_same_words(run):
    rows = read_csv(FROZEN / run / "tables" / "summary.csv").to_dict("records")
    assert summary_in_words(rows) == (FROZEN / run / "tables" / "summary.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("distances", "within"),
    [(["0", "0"], "0"), (["9e-26", "6.71e-25"], "6.8e-25"), (["1e-24", "0"], "1e-24")],
)
def test_coqs_mark_comes_with_the_largest_distance(distances, within):
    five, wide, six, *_ = frozen_certificates("plane")
    rows = [
        summary_row(*each, formal_distance=mpq(e)) for each, e in zip((five, six), distances, strict=True)
    ]
    assert (
        "Also checked by Coq: N = 5, 6 at γ = 6.\n"
        f"Coq shows each such optimum unique to within {within}, up to the symmetries.\n"
    ) in summary_in_words([*rows, summary_row(*wide)])


def test_each_gamma_and_space_has_its_own_sizes_and_statuses():
    five, wide, six, *_ = (summary_row(*each) for each in frozen_certificates("plane"))
    cube = [summary_row(*each) for each in frozen_certificates("cube")]
    assert summary_in_words([five, wide, wide | {"gamma": "40", "status": "best-known"}, six, *cube]) == (
        "Proved optimal and verified: N = 5, 6 at γ = 6.\n"
        "Proved optimal and verified: N = 5 at γ = 12.\n"
        "Best known, not proved: N = 5 at γ = 40.\n"
        "One set is optimal for every γ in (0, 6] at N = 5.\n"
        "Proved optimal and verified: N = 5 at γ = 3/2 in dimension 3.\n"
        "Best known, not proved: N = 6 at γ = 3/2 in dimension 3.\n"
    )


def test_no_reach_is_guessed_for_another_method():
    with pytest.raises(TorusError, match="no method called 'new' takes N = 5 at gamma = 6"):
        every_gamma_reach(result(5, 2, 6, method="new", every_gamma=True))
