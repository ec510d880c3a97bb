"""Interval certificates and their table: true ones pass, and each way of tampering is refused."""

import hashlib
import json
import shutil
from fractions import Fraction
from itertools import pairwise

import pytest
from proof_editing import Intervals, grid_energy, plain_floor, shift, spy_on_replays

from torusqmc.checker import Interval, Refusal, check_interval_table, check_intervals, run
from torusqmc.checker.checks.energy import energy_of
from torusqmc.checker.formats.intervals import Tail
from torusqmc.checker.formats.witness import WitnessOf
from torusqmc.checker.methods.intervals.proof import tail_grid_set

TINY = Fraction(1, 10**60)
HEADER = "n,gamma_low,gamma_high,status,permutation\n"
DAMAGES = []


def damage(claim, cause, name="n010_to12"):
    def register(function):
        DAMAGES.append(pytest.param(function, claim, cause, name, id=function.__name__))

    return register


@pytest.mark.parametrize(("name", "low", "high"), [("n016_to6", 0, 6), ("n010_to12", 6, 12)])
def test_a_true_certificate_covers_its_range_and_encloses_the_change(name, low, high, wide_results, tmp_path):
    path = wide_results / "intervals" / f"{name}.json"
    verdict = check_intervals(path)
    intervals = verdict.intervals
    assert (verdict.n, intervals[-1].low, intervals[0].high) == (int(name[1:4]), low, high)
    assert verdict.certificate == hashlib.sha256(path.read_bytes()).hexdigest()
    assert all(upper.low == lower.high for upper, lower in pairwise(intervals))
    (change,) = (interval for interval in intervals if len(interval.classes) > 1)
    assert set(change.classes) == {*intervals[0].classes, *intervals[-1].classes}
    assert verdict.theorem.count("every optimal set") == 3 and "receipt" not in verdict.theorem
    assert check_intervals(Intervals(wide_results, name).save(tmp_path)).theorem == verdict.theorem


def test_a_verdict_says_what_it_takes_on_trust(wide_results, capsys):
    path = wide_results / "intervals/n010_to12.json"
    receipt = json.loads(path.read_text())["shards"][0]["sha256"]
    assert "earlier replay for 1 of" in check_intervals(path, replayed=[receipt]).theorem
    assert run(path, replay=False) == 0
    out, err = capsys.readouterr()
    assert "NOT a full proof" in out and "verified" not in out and "1 of 1 interval certificates" in err


def change_of(p):
    return next(segment for segment in p.certificate["segments"] if len(segment["classes"]) > 1)


def line(p, index, knot):
    c = p.certificate
    return energy_of(
        WitnessOf(c["n"], 2).read(c["segments"][index]["witness"], ""), Fraction(c["knots"][knot])
    )


@damage("format", "do not fall")
def repeated_knot(p):
    p.certificate["knots"][2] = p.certificate["knots"][1]


@damage("format", "not positive", "n010_to6")
def knot_at_zero(p):
    p.certificate["knots"][-1] = "0"


@damage("format", "fewer than two")
def one_knot(p):
    p.certificate.update(knots=["6"], segments=[], further=[])


@damage("format", "limit of 4096")
def too_many_knots(p):
    p.certificate["knots"] *= 4096


@damage("format", "first knot")
def first_knot_past_the_reach(p):
    p.certificate["knots"][0] = p.table["head"]["gamma"] = "13"


@damage("format", "reach is outside", "n010_to6")
def pruned_search_past_six(p):
    p.certificate["knots"][0] = p.table["head"]["gamma"] = p.plan["reach"] = "7"


@damage("format", "last knot is not 6")
def wide_search_below_six(p):
    p.certificate["knots"][-1] = "5"


@damage("format", "tail should be null")
def wide_tail(p):
    p.certificate["tail"] = {}


@damage("format", "tail takes only objects", "n010_to6")
def no_tail(p):
    p.certificate["tail"] = None


@damage("format", "segments should have")
def missing_segment(p):
    p.certificate["segments"].pop()


@damage("format", "another gamma")
def table_at_another_gamma(p):
    p.table["head"]["gamma"] = "6"


@damage("format", "two witnesses at one knot")
def repeated_further_witness(p):
    p.certificate["further"].append(p.certificate["further"][0])


@damage("format", "knot is under 1")
def further_witness_at_the_first_knot(p):
    p.certificate["further"][0]["knot"] = 0


@damage("format", "do not increase")
def classes_out_of_order(p):
    change_of(p)["classes"].reverse()


@damage("witness", "outside its cell")
def line_outside_its_cell(p):
    p.certificate["segments"][0]["witness"]["x"][1] = -1


@damage("witness", "outside its cell")
def further_witness_outside_its_cell(p):
    p.certificate["further"][0]["witness"]["y"][1] = -1


@damage("floor", "bound is above")
def raised_floor(p):
    shift(p.floor, "bound", "1e-9")


@damage("threshold", "nu is out of range", "n010_to6")
def nu_too_small(p):
    p.floor = {**plain_floor(10), "nu": "1/25"}


@damage("cover", "no shard covers")
def dropped_prefix(p):
    p.plan["shards"][0].pop()


@damage("exclusion", "has no witness")
def missing_witness(p):
    p.table["rows"].pop()


@damage("replay", "is missing")
def dropped_class(p):
    listed = [sigma for segment in p.certificate["segments"] for sigma in segment["classes"]]
    sigma = next(row[0] for row in p.table["rows"] if row[0] not in listed)
    p.table["rows"] = [row for row in p.table["rows"] if row[0] != sigma]
    p.certificate["further"] = [f for f in p.certificate["further"] if f["witness"]["permutation"] != sigma]
    for shard in p.shards:
        shard["rows"] = [row for row in shard["rows"] if row != sigma]


@damage("intervals", "in no shard")
def listed_class_in_no_shard(p):
    p.certificate["segments"][0]["classes"].insert(0, list(range(10)))


@damage("intervals", "in no shard")
def further_witness_in_no_shard(p):
    witness = {"permutation": list(range(10)), "denominator": 1, "x": [0] * 10, "y": [0] * 10}
    p.certificate["further"].append({"knot": 1, "witness": witness})


@damage("intervals", "its own class")
def own_class_not_listed(p):
    change_of(p)["classes"].remove(change_of(p)["witness"]["permutation"])


@damage("intervals", "not excluded")
def change_called_proved(p):
    change_of(p)["classes"] = [change_of(p)["witness"]["permutation"]]


@damage("intervals", "not excluded", "n016_to6")
def change_called_proved_for_the_other_class(p):
    segment = change_of(p)
    (other,) = (sigma for sigma in segment["classes"] if sigma != segment["witness"]["permutation"])
    knot = p.certificate["segments"].index(segment)
    near = (f["witness"] for f in p.certificate["further"] if f["knot"] in (knot, knot + 1))
    segment.update(classes=[other], witness=next(w for w in near if w["permutation"] == other))


@damage("intervals", "not excluded")
def no_further_witnesses(p):
    p.certificate["further"] = []


@damage("intervals", "epsilon is too small")
def epsilon_too_small(p):
    p.certificate["segments"][-1]["epsilon"] = "1/1000"


@damage("intervals", "epsilon is too small")
def negative_epsilon(p):
    p.certificate["segments"][0]["epsilon"] = "-1"


@damage("intervals", "threshold is too low")
def epsilon_too_large(p):
    p.certificate["segments"][-1]["epsilon"] = "1"


@damage("screen", "level is below")
def level_under_the_last_end_of_a_line(p):
    p.plan["screen"]["level"] = str(line(p, -1, -1) - TINY)


@damage("screen", "level is below", "n010_to6")
def level_under_the_tail(p):
    p.plan["screen"]["level"] = str(grid_energy(p.certificate["tail"]["permutation"]) - TINY)


@damage("screen", "weight is too large", "n010_to6")
def weight_too_large(p):
    p.plan["screen"]["weight"] = 333


@damage("intervals", "epsilon is too small", "n010_to6")
def tail_epsilon_too_small(p):
    p.certificate["tail"]["epsilon"] = "0"


@damage("intervals", "threshold is too low", "n010_to6")
def tail_epsilon_too_large(p):
    p.certificate["tail"]["epsilon"] = "100"


@damage("intervals", "not below 3", "n013_to6")
def tail_from_three(p):
    p.certificate["knots"][-1] = "3"


@damage("intervals", r"not excluded for γ in \(0,", "n016_to6")
def tail_of_the_class_that_wins_at_six(p):
    (sigma,) = p.certificate["segments"][0]["classes"]
    p.certificate["tail"].update(permutation=sigma, classes=[sigma], epsilon="1/100")
    p.plan["screen"] = None  # its level would refuse this line first


@pytest.mark.parametrize(("edit", "claim", "cause", "name"), DAMAGES)
def test_a_damaged_certificate_is_refused(edit, claim, cause, name, wide_results, tmp_path):
    proof = Intervals(wide_results, name)
    edit(proof)
    with pytest.raises(Refusal, match=cause) as caught:
        check_intervals(proof.save(tmp_path))
    assert caught.value.claim == claim and caught.value.file is not None


def test_a_tail_whose_gradient_step_might_leave_its_cell_is_refused():
    sigma = (*range(72), *reversed(range(72, 144)))
    tail = Tail(Interval(Fraction(0), Fraction(2), (sigma,)), sigma, epsilon=Fraction(1))
    with pytest.raises(Refusal, match="gradient"):
        tail_grid_set(tail, None)


ONE, OTHER = (0, 1, 3, 2), (0, 2, 1, 3)
VERIFIED = [
    (4, Interval(Fraction(low), Fraction(high), classes))
    for low, high, classes in [
        (1, 2, (ONE,)),
        (0, 1, (ONE,)),
        (2, 3, (ONE, OTHER)),
        (3, 4, (ONE,)),
        (5, 6, (ONE,)),
    ]
]


def test_rows_that_verified_intervals_cover_pass():
    rows = ["0,2", "1/3,1.5", "1e-3,2/1", "3,3", "4,4"]
    text = HEADER + "".join(f"4,{ends},proved,0 1 3 2\n" for ends in rows)
    check_interval_table(text + "4,2,3,undecided,0 1 3 2; 0 2 1 3\n", iter(VERIFIED))


@pytest.mark.parametrize(
    "row",
    [
        "4,0,2.0000000000000000000000001,proved,0 1 3 2",
        "4,0,4,proved,0 1 3 2",
        "4,3,6,proved,0 1 3 2",
        "4,4.5,4.5,proved,0 1 3 2",
        "4,2,1,proved,0 1 3 2",
        "4,0,0,proved,0 1 3 2",
        "4,-1,1,proved,0 1 3 2",
        "5,0,1,proved,0 1 3 2",
        "4,2,3,proved,0 2 1 3",
        "4,2,3,proved,0 1 3 2; 0 2 1 3",
        "4,1,3,undecided,0 1 3 2; 0 2 1 3",
        "4,0,1,undecided,0 1 3 2",
        "4,0,inf,proved,0 1 3 2",
        "4,0,1/0,proved,0 1 3 2",
        "4,0,1,proved",
    ],
)
def test_a_row_that_says_more_is_refused(row):
    with pytest.raises(Refusal):
        check_interval_table(f"{HEADER}{row}\n", VERIFIED)


def test_a_folder_shares_its_replays_and_a_row_needs_its_certificate(
    wide_results, tmp_path, monkeypatch, capsys
):
    shards = spy_on_replays(monkeypatch)
    root = shutil.copytree(wide_results, tmp_path / "results", ignore=shutil.ignore_patterns("figures"))
    rows = len((root / "tables/intervals.csv").read_text().splitlines()) - 1
    assert run(root) == 0
    assert f"10 of 10 interval certificates, {rows} of {rows} interval rows" in capsys.readouterr().err
    assert len(shards) == len(set(shards)) > 0

    (root / "intervals/n013_to12.json").write_text("{}")
    assert run(root) == 1
    last = capsys.readouterr().err.splitlines()[-1]
    assert f"9 of 10 interval certificates, {rows - 1} of {rows} interval rows" in last
    assert "FAILED: format, intervals." in last
