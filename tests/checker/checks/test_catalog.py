"""The catalogue's checks accept true entries and answers, and refuse each way of tampering with them."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest
from proof_editing import Catalogued, Proof, shift

from torusqmc.checker import Refusal, replay_shard, verify_answer, verify_entry

TINY = Fraction(1, 10**60)
PRUNED = ("results", 11)
LATTICE = ("results", 13)
EXHAUSTIVE = ("exhaustive_results", 7)
BEST_KNOWN = ("results", 14)
ENTRY_DAMAGES = []
ANSWER_DAMAGES = []


def damage(register, claim, cause, case=PRUNED):
    def add(function):
        register.append(pytest.param(function, claim, cause, case, id=function.__name__))

    return add


def catalogued(request, case):
    fixture, n = case
    return Catalogued(request.getfixturevalue(fixture), n)


@pytest.mark.parametrize(
    "case", [*(("results", n) for n in (1, 2, 3, 7, 8, 11, 13)), ("exhaustive_results", 1), EXHAUSTIVE]
)
def test_a_true_entry_and_its_answers_pass(case, request, tmp_path):
    c = catalogued(request, case)
    entry, root, witnesses = c.save(tmp_path)
    words = verify_entry(entry, root, witnesses)
    assert words.startswith(f"N = {case[1]}: the entry is proved.") and "receipt" not in words
    assert c.entry["level"] in words and ("grid energy" in words) == (c.entry["method"] == "pruned")
    for gamma in "1", "6":
        assert verify_answer(entry, c.answer(gamma)) is None


def test_a_best_known_entry_claims_only_its_floor(results, tmp_path):
    c = Catalogued(results, 14)
    words = verify_entry(*c.save(tmp_path))
    assert "NOT proved" in words and c.entry["floor"]["bound"] in words
    verify_answer(c.save(tmp_path)[0], c.answer("6"))

    c.proof.floor = c.proof.certificate["floor"] = c.entry["floor"] = None
    assert verify_entry(*c.save(tmp_path)) == "N = 14: best known, optimality is NOT proved."
    verify_answer(c.save(tmp_path)[0], {**c.answer("6"), "wce2_lower": None})
    with pytest.raises(Refusal, match="null together"):
        verify_answer(c.save(tmp_path)[0], c.answer("6"))


def test_an_entry_says_what_it_takes_on_trust(results, tmp_path):
    c = Catalogued(results, 11)
    arguments = c.save(tmp_path)
    receipt = replay_shard(tmp_path, tmp_path / "plan.json", tmp_path / "shard0.jsonl")
    assert "receipt of an earlier replay for 1 of its shards" in verify_entry(*arguments, replayed=[receipt])
    winner_dropped_everywhere(c)
    words = verify_entry(*c.save(tmp_path), replay=False)
    assert "NOT a full proof" in words and "proved" not in words
    with pytest.raises(Refusal, match=r"`replay`.*is missing"):
        verify_entry(*c.save(tmp_path), replayed=[receipt])


def winner_dropped_everywhere(c):
    c.proof.drop_class(c.proof.winner)
    c.table["rows"] = [row for row in c.table["rows"] if row[0] != c.proof.winner]
    c.entry["classes"] = [row[0] for row in c.table["rows"]]


def unlisted_row(c):
    return next(row for row in c.table["rows"] if row[0] not in c.entry["classes"])


def test_a_bound_that_ties_with_the_level_does_not_exclude(exhaustive_results, tmp_path):
    c = Catalogued(exhaustive_results, 5)  # the lattice's witness is exact, and its bound is the level
    sigma = c.proof.winner
    (row,) = (row for row in c.table["rows"] if row[0] == sigma)
    step = c.table["head"]["denominator"] // 5
    row[1:] = [[i * step for i in range(5)], [rank * step for rank in sigma]]
    c.entry["classes"] = [row[0] for row in c.table["rows"] if row[0] != sigma]
    with pytest.raises(Refusal, match="the entry lacks it"):
        verify_entry(*c.save(tmp_path))
    shift(c.entry, "level", -TINY)
    verify_entry(*c.save(tmp_path))


@damage(ENTRY_DAMAGES, "exclusion", "the entry lacks it")
def winner_deleted(c):
    c.entry["classes"] = [row[0] for row in c.table["rows"] if row[0] != c.proof.winner]


@damage(ENTRY_DAMAGES, "exclusion", "the entry lacks it", EXHAUSTIVE)
def raised_exhaustive_level(c):
    c.entry["level"] = "1"


@damage(ENTRY_DAMAGES, "screen", "level is below")
def level_above_the_screen(c):
    shift(c.entry, "level", TINY)


@damage(ENTRY_DAMAGES, "screen", "weight is too large")
def raised_screen_weight(c):
    c.proof.plan["screen"]["weight"] = 11**3 // 3


@damage(ENTRY_DAMAGES, "screen", "nu is not below")
def screen_on_a_true_floor_at_a_sixth(c):
    c.entry["floor"] = {"nu": "1/6", "bound": "-100"}
    c.proof.floor.update(c.entry["floor"], coefficients=[[-(2**61)] * 12 for _ in range(12)])
    c.proof.floor["coefficients"][0][0] += 1  # lifts the spectrum off zero


@damage(ENTRY_DAMAGES, "exclusion", "entry's class .* is in no shard")
def class_added_to_the_entry(c):
    c.entry["classes"].insert(0, list(range(11)))


@damage(ENTRY_DAMAGES, "format", "another threshold")
def raised_threshold(c):
    shift(c.entry, "threshold", TINY)


@damage(ENTRY_DAMAGES, "floor", "not its floor's")
def raised_bound(c):
    shift(c.entry["floor"], "bound", TINY)


@damage(ENTRY_DAMAGES, "floor", "not its floor's", BEST_KNOWN)
def changed_nu(c):
    c.entry["floor"]["nu"] = "1/7"


@damage(ENTRY_DAMAGES, "floor", "bound is above", BEST_KNOWN)
def bound_raised_in_the_floor_too(c):
    shift(c.entry["floor"], "bound", "1e-9")
    shift(c.proof.floor, "bound", "1e-9")


@damage(ENTRY_DAMAGES, "format", "null together", BEST_KNOWN)
def floor_without_evidence(c):
    c.proof.floor = c.proof.certificate["floor"] = None


@damage(ENTRY_DAMAGES, "format", "null together", EXHAUSTIVE)
def floor_for_an_exhaustive_entry(c):
    c.entry["floor"] = {"nu": "1/6", "bound": "1"}


@damage(ENTRY_DAMAGES, "format", "another N or method", ("results", 7))
def pruned_search_called_exhaustive(c):
    c.entry.update(method="exhaustive", threshold=None, floor=None)
    c.proof.floor = c.proof.certificate["floor"] = None


@damage(ENTRY_DAMAGES, "format", "n should be 11")
def evidence_of_another_n(c):
    c.proof = Proof(c.proof.source, 10, "6")


@damage(ENTRY_DAMAGES, "cover", "no shard covers")
def dropped_prefix(c):
    c.proof.plan["shards"][0].pop()


@damage(ENTRY_DAMAGES, "cover", "one file for each shard")
def dropped_shard_file(c):
    c.proof.shards.pop()


@damage(ENTRY_DAMAGES, "exclusion", "has no witness", EXHAUSTIVE)
def dropped_witness(c):
    c.table["rows"].remove(unlisted_row(c))


@damage(ENTRY_DAMAGES, "exclusion", "has a witness but is in no shard")
def winner_dropped_from_the_shards(c):
    c.proof.drop_class(c.proof.winner)


@damage(ENTRY_DAMAGES, "exclusion", "the entry lacks it", EXHAUSTIVE)
def witness_that_excludes_nothing(c):
    unlisted_row(c)[1:] = [[0] * 7] * 2


@damage(ENTRY_DAMAGES, "witness", "outside its cell")
def witness_outside_its_cell(c):
    c.table["rows"][0][1].reverse()


@damage(ENTRY_DAMAGES, "format", "another gamma")
def witnesses_at_another_gamma(c):
    c.table["head"] = {**c.table["head"], "gamma": "1"}


@damage(ENTRY_DAMAGES, "format", "needs witnesses")
def no_witnesses(c):
    c.table = None


@damage(ENTRY_DAMAGES, "format", "takes no witnesses", BEST_KNOWN)
def witnesses_for_best_known(c):
    c.table = {"head": {}, "rows": []}


@pytest.mark.parametrize(("edit", "claim", "cause", "case"), ENTRY_DAMAGES)
def test_a_damaged_entry_is_refused_even_without_the_replay(edit, claim, cause, case, request, tmp_path):
    c = catalogued(request, case)
    verify_entry(*c.save(tmp_path), replay=False)
    edit(c)
    with pytest.raises(Refusal, match=cause) as caught:
        verify_entry(*c.save(tmp_path), replay=False)
    assert caught.value.claim == claim


@pytest.mark.parametrize(
    ("case", "change", "cause"),
    [
        (BEST_KNOWN, {"status": "proved"}, "status should be"),
        (BEST_KNOWN, {"method": "pruned", "status": "proved", "threshold": "1"}, "plan takes only objects"),
        (BEST_KNOWN, {"threshold": "1"}, "should be absent"),
        (PRUNED, {"status": "best-known"}, "status should be"),
        (PRUNED, {"method": "exhaustive", "threshold": None}, "floor should be null"),
        (PRUNED, {"threshold": None}, "not a rational"),
        (PRUNED, {"floor": None}, "null together"),
        (PRUNED, {"level": 0.06}, "not a rational"),
        (PRUNED, {"version": 2}, "version should be 1"),
        (PRUNED, {"format": "torusqmc-plan"}, "format should be"),
        (PRUNED, {"evidence": {}}, "is missing"),
        (PRUNED, {"classes": []}, "no class"),
        (PRUNED, {"classes": [list(range(11))] * 2}, "do not increase"),
        (PRUNED, {"classes": [[0] * 11]}, "not a permutation"),
        (EXHAUSTIVE, {"threshold": "1"}, "threshold should be null"),
    ],
)
def test_a_malformed_entry_is_refused_by_both_checks(case, change, cause, request, tmp_path):
    c = catalogued(request, case)
    answer = c.answer("6")
    c.entry.update(change)
    entry, root, witnesses = c.save(tmp_path)
    with pytest.raises(Refusal, match=f"`format`.*{cause}"):
        verify_entry(entry, root, witnesses)
    with pytest.raises(Refusal, match=f"`format`.*{cause}"):
        verify_answer(entry, answer)


@pytest.mark.parametrize("name", ["floor.json", "plan.json", "shard1.jsonl", "fresh.jsonl"])
def test_a_changed_or_missing_file_is_refused(name, results, tmp_path):
    arguments = Catalogued(results, 7).save(tmp_path)
    (tmp_path / name).write_bytes(b" " + (tmp_path / name).read_bytes())
    with pytest.raises(Refusal, match=r"SHA-256|sha256"):
        verify_entry(*arguments)
    (tmp_path / name).unlink()
    with pytest.raises(Refusal, match="no such file"):
        verify_entry(*arguments)


def test_a_plan_with_another_floor_is_refused(results, tmp_path):
    entry, root, witnesses = Catalogued(results, 7).save(tmp_path)
    (root / "other.json").write_bytes((root / "floor.json").read_bytes())
    with pytest.raises(Refusal, match="another floor"):
        verify_entry(entry.replace(b"floor.json", b"other.json"), root, witnesses)


def list_every_class(c):
    c.entry["classes"] = [row[0] for row in c.table["rows"]]


def loser(a):
    return next(w for w in a["witnesses"] if w["permutation"] != a["candidate"]["permutation"])


def spoil(a):
    witness = loser(a)
    witness.update(x=[0] * len(witness["x"]), y=[0] * len(witness["y"]))
    a["rivals"] = []
    return witness["permutation"]


@damage(ANSWER_DAMAGES, "exclusion", "is not excluded", EXHAUSTIVE)
def runner_up_named_as_winner(entry, a):
    entry["level"] = "1"
    a.update(candidate=loser(a), rivals=[])


@damage(ANSWER_DAMAGES, "level", "above the entry's level", LATTICE)
def candidate_above_the_level(entry, a):
    shift(entry, "level", -TINY)


@damage(ANSWER_DAMAGES, "level", "above the entry's level", EXHAUSTIVE)
def exhaustive_candidate_above_the_level(entry, a):
    entry["level"] = "0"


@damage(ANSWER_DAMAGES, "threshold", "too low")
def threshold_that_does_not_reach(entry, a):
    entry["threshold"] = entry["floor"]["bound"]


@damage(ANSWER_DAMAGES, "threshold", "kappa is too large")
def raised_kappa(entry, a):
    shift(a, "kappa", "1/100")


@damage(ANSWER_DAMAGES, "format", "kappa is not a rational")
def dropped_kappa(entry, a):
    a["kappa"] = None


@damage(ANSWER_DAMAGES, "exclusion", "not of the entry's classes")
def class_without_a_witness(entry, a):
    a["witnesses"].remove(loser(a))


@damage(ANSWER_DAMAGES, "exclusion", "not of the entry's classes")
def witnesses_out_of_order(entry, a):
    a["witnesses"].reverse()


@damage(ANSWER_DAMAGES, "exclusion", "candidate's class")
def candidate_outside_the_entry(entry, a):
    entry["classes"].remove(a["candidate"]["permutation"])
    a["witnesses"] = [w for w in a["witnesses"] if w["permutation"] in entry["classes"]]


@damage(ANSWER_DAMAGES, "exclusion", "is not excluded")
def answer_with_a_witness_that_excludes_nothing(entry, a):
    spoil(a)


@damage(ANSWER_DAMAGES, "exclusion", "status")
def undecided_called_proved(entry, a):
    a["undecided"] = [spoil(a)]


@damage(ANSWER_DAMAGES, "witness", "outside its cell")
def answer_with_a_witness_outside_its_cell(entry, a):
    loser(a)["x"].reverse()


@damage(ANSWER_DAMAGES, "enclosure", "wce2_upper", LATTICE)
def lowered_upper_end(entry, a):
    shift(a, "wce2_upper", -TINY)


@damage(ANSWER_DAMAGES, "enclosure", "wce2_lower")
def raised_lower_end(entry, a):
    a["wce2_lower"] = a["wce2_upper"]


@damage(ANSWER_DAMAGES, "enclosure", "wce2_lower", BEST_KNOWN)
def lower_end_above_the_floor(entry, a):
    a["wce2_lower"] = a["wce2_upper"]


@damage(ANSWER_DAMAGES, "enclosure", "convexity")
def raised_convexity(entry, a):
    a["convexity"] = "1/12"


@damage(ANSWER_DAMAGES, "enclosure", "lattice_generator")
def false_lattice(entry, a):
    a["lattice_generator"] = a["candidate"]["permutation"][1]


@damage(ANSWER_DAMAGES, "enclosure", "every_gamma")
def every_gamma_off_the_grid(entry, a):
    a["every_gamma"] = True


@damage(ANSWER_DAMAGES, "format", "status should be", BEST_KNOWN)
def best_known_called_proved(entry, a):
    a["status"] = "proved"


@damage(ANSWER_DAMAGES, "format", "witnesses should be", BEST_KNOWN)
def best_known_with_witnesses(entry, a):
    a["witnesses"] = [a["candidate"]]


@damage(ANSWER_DAMAGES, "format", "gamma is outside")
def gamma_past_convexity(entry, a):
    a["gamma"] = "7"


@pytest.mark.parametrize(("edit", "claim", "cause", "case"), ANSWER_DAMAGES)
def test_a_damaged_answer_is_refused(edit, claim, cause, case, request, tmp_path):
    c = catalogued(request, case)
    if c.table:
        list_every_class(c)
    answer = c.answer("6")
    verify_answer(c.save(tmp_path)[0], answer)
    edit(c.entry, answer)
    with pytest.raises(Refusal, match=cause) as caught:
        verify_answer(c.save(tmp_path)[0], answer)
    assert caught.value.claim == claim


def test_an_undecided_answer_passes_as_undecided(results, tmp_path):
    c = Catalogued(results, 11)
    list_every_class(c)
    answer = c.answer("6")
    answer.update(undecided=[spoil(answer)], status="undecided", wce2_lower="-1000")
    verify_answer(c.save(tmp_path)[0], answer)


@pytest.mark.parametrize("junk", [None, True, -1, 0.5, "", [[]], {}, Fraction(1, 2)], ids=repr)
def test_a_value_of_any_type_never_gives_a_traceback(junk, results, tmp_path):
    c = Catalogued(results, 7)
    entry, root, witnesses = c.save(tmp_path)
    answer = c.answer("6")
    for key in answer:
        if junk is not answer[key]:
            with pytest.raises(Refusal):
                verify_answer(entry, {**answer, key: junk})
    for key in json.loads(entry):
        with pytest.raises(Refusal):
            verify_entry(
                json.dumps({**json.loads(entry), key: junk}, default=float).encode(), root, witnesses
            )


def test_an_answer_is_checked_without_numba(results, tmp_path):
    c = Catalogued(results, 11)
    script = (
        "import json, sys; from torusqmc.checker import verify_answer;"
        "verify_answer(sys.argv[1].encode(), json.loads(sys.argv[2])); sys.exit('numba' in sys.modules)"
    )
    arguments = [c.save(tmp_path)[0].decode(), json.dumps(c.answer("3/2"))]
    subprocess.run([sys.executable, "-c", script, *arguments], check=True)
