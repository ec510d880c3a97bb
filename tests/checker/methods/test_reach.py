"""A `pruned` search with a reach under 6 proves what lies within it, and nothing past it."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from proof_editing import Catalogued, Intervals, Proof, encode

from torusqmc.checker import Refusal, check_intervals, verify_answer, verify_certificate, verify_entry

STORED = Path(__file__).parents[2] / "stored"
ROOT = STORED / "version1"  # it has γ = 3/2 and 6


def refused(words, function, *arguments):
    with pytest.raises(Refusal, match=words) as caught:
        function(*arguments)
    assert caught.value.claim == "format"


@pytest.mark.parametrize(
    ("gamma", "reach", "words"),
    [
        ("3/2", "3/2", ""),
        ("3/2", "2", ""),
        ("6", "6", ""),
        ("3/2", "149/100", "past the plan's reach"),
        ("6", "3/2", "past the plan's reach"),
        ("6", "7", "outside"),
        ("3/2", "0", "outside"),
        ("3/2", None, "rational"),
        ("3/2", 2, "rational"),
    ],
)
def test_a_certificate_lies_within_its_plans_reach(gamma, reach, words, tmp_path):
    proof = Proof(ROOT, 5, gamma)
    proof.plan["reach"] = reach
    if words:
        refused(words, verify_certificate, proof.save(tmp_path))
    else:
        assert ("(0, 6]" in verify_certificate(proof.save(tmp_path))) == (gamma == "6")


def test_every_gamma_needs_the_whole_range(tmp_path):
    proof = Proof(ROOT, 5, "3/2")
    proof.plan["reach"] = "3/2"
    proof.certificate["every_gamma"] = True
    with pytest.raises(Refusal, match="every_gamma is not proved"):
        verify_certificate(proof.save(tmp_path))


def test_an_entry_has_its_plans_reach_and_answers_only_within_it(tmp_path):
    case = Catalogued(ROOT, 5)
    case.proof.plan["reach"] = "3/2"
    refused("another reach", verify_entry, *case.save(tmp_path))
    case.entry["reach"] = "3/2"
    refused("another gamma", verify_entry, *case.save(tmp_path))
    case.table["head"]["gamma"] = "3/2"
    entry, *rest = case.save(tmp_path)
    assert "at any γ in (0, 3/2]." in verify_entry(entry, *rest)

    verify_answer(entry, case.answer("3/2"))
    refused("past the entry's reach", verify_answer, entry, case.answer("6"))
    wider = encode(json.loads(entry), reach="7")
    refused("outside", verify_answer, wider, case.answer("6"))

    del case.proof.plan["reach"]
    refused("another reach", verify_entry, *case.save(tmp_path))


def test_intervals_start_at_their_plans_reach(tmp_path):
    proof = Intervals(STORED / "f40030d/plane", "n005_to6")
    proof.plan["reach"] = "3/2"
    refused("first knot", check_intervals, proof.save(tmp_path))
    proof.certificate["knots"][0] = proof.table["head"]["gamma"] = "3/2"
    verdict = check_intervals(proof.save(tmp_path))
    assert verdict.intervals[0].high == Fraction(3, 2)
    assert verdict.theorem.startswith("N = 5, γ in (0, 3/2]:") and "6]" not in verdict.theorem
