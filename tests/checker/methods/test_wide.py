"""The method `wide`: true certificates, entries and answers pass, and each way of tampering is refused."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest
from proof_editing import Catalogued, Proof, certificate_path, plain_floor, shift, table_text, table_witnesses

from torusqmc.checker import Refusal, replay_shard, verify_answer, verify_certificate, verify_entry
from torusqmc.checker.formats.witness import WitnessOf
from torusqmc.checker.methods.walk.cell import bound_cell

TINY = Fraction(1, 10**60)
DAMAGES = []


def damage(claim, cause, n=10):
    def register(function):
        DAMAGES.append(pytest.param(function, claim, cause, n, id=function.__name__))

    return register


def refused(claim, cause, check, *arguments):
    with pytest.raises(Refusal, match=cause) as caught:
        check(*arguments)
    assert caught.value.claim == claim


def best(answer):
    candidate = answer["candidate"]
    return bound_cell(WitnessOf(len(candidate["x"]), 2).read(candidate, ""), Fraction(answer["gamma"]))


@pytest.mark.parametrize("n", [4, 7, 10, 13])
def test_a_true_certificate_passes_and_only_a_grid_set_claims_smaller_gammas(n, wide_results, tmp_path):
    theorem = verify_certificate(certificate_path(wide_results, n, "12"))
    assert theorem.startswith(f"N = {n}, γ = 12: proved.")
    assert ("optimal for every γ in (0, 12]" in theorem) == (n == 13)
    assert verify_certificate(Proof(wide_results, n, "12").save(tmp_path)) == theorem


def test_an_undecided_certificate_claims_no_unique_set(wide_results, tmp_path):
    proof = Proof(wide_results, 10, "12")
    proof.leave_undecided()
    theorem = verify_certificate(proof.save(tmp_path))
    assert ": undecided." in theorem and "exactly one" not in theorem


def test_with_no_screen_a_shard_lists_the_class_of_every_leaf(wide_results, tmp_path):
    proof = Proof(wide_results, 7, "12")
    proof.plan["screen"] = None
    refused("replay", "is missing", verify_certificate, proof.save(tmp_path))
    for index, shard in enumerate(proof.shards):
        for _ in range(500):
            proof.save(tmp_path)
            try:
                replay_shard(tmp_path, tmp_path / "plan.json", tmp_path / f"shard{index}.jsonl")
                break
            except Refusal as refusal:
                missing = refusal.cause.partition("(")[2].partition(")")[0]
                shard["rows"] = sorted([*shard["rows"], list(map(int, missing.split()))])
    proof.plan.update(method="pruned", reach="6")  # whose replay with no screen keeps the same rows
    proof.save(tmp_path)
    for index in range(len(proof.shards)):
        replay_shard(tmp_path, tmp_path / "plan.json", tmp_path / f"shard{index}.jsonl")


def test_only_a_wide_replay_compiles_the_descent(wide_results):
    script = """
import pathlib, sys
from torusqmc import checker
checker.load_replay()
for path in sys.argv[1:]:
    checker.verify_certificate(pathlib.Path(path))
    print("torusqmc.checker.methods.walk.descent" in sys.modules)
"""
    paths = [certificate_path(wide_results, 7, gamma) for gamma in ("6", "12")]
    assert subprocess.check_output([sys.executable, "-c", script, *paths]).split() == [b"False", b"True"]


@damage("format", "gamma is outside")
def gamma_of_a_convex_cell(p):
    p.certificate["gamma"] = "6"


@damage("format", "gamma is outside")
def called_pruned(p):
    p.certificate["method"] = p.plan["method"] = "pruned"


@damage("format", "another N or method")
def plan_called_pruned(p):
    p.plan.update(method="pruned", screen=None)


@damage("format", "past the plan's reach")
def gamma_past_the_reach(p):
    shift(p.plan, "reach", -TINY)


@damage("format", "reach is outside")
def reach_of_24(p):
    p.plan["reach"] = "24"


@damage("format", "reach is outside")
def reach_of_6(p):
    p.plan["reach"] = "6"


@damage("threshold", "nu is out of range", n=13)
def reach_at_the_floor(p):
    p.plan["reach"] = str(1 / Fraction(p.floor["nu"]))


@damage("threshold", "nu is out of range")
def nu_too_small(p):
    p.floor = {**plain_floor(10), "nu": "1/25"}


@damage("screen", "too great for a screen")
def no_convexity_left_for_the_screen(p):
    p.plan["reach"] = "239/10"


@damage("format", "θ₀ is outside")
def level_past_its_range(p):
    p.plan["screen"]["level"] = "2"


@damage("screen", "level is below")
def level_under_the_candidate(p):
    p.plan["screen"]["level"] = str(best(p.certificate).energy - TINY)


@damage("replay", "is missing")
def level_raised_after_the_search(p):
    shift(p.plan["screen"], "level", "1/100")


@damage("replay", "is missing")
def reach_raised_after_the_search(p):
    p.plan["reach"] = "20"


@damage("replay", "is missing")
def dropped_class(p):
    p.drop_class(p.loser()["permutation"])


@damage("replay", "does not keep")
def class_that_the_walk_does_not_keep(p):
    sigma = list(range(10))
    p.shards[0]["rows"].insert(0, sigma)
    p.witnesses[0]["rows"].insert(0, [sigma, [0] * 10, [0] * 10])
    p.certificate.update(status="undecided", undecided=[sigma], wce2_lower="0")


@damage("threshold", "kappa is too large")
def kappa_too_large(p):
    p.certificate["kappa"] = "1/2"


@damage("threshold", "too low")
def threshold_too_low(p):
    p.plan["threshold"] = str(best(p.certificate).energy)


@damage("exclusion", "not excluded")
def poor_rival(p):
    p.spoil_rival()


@damage("witness", "outside its cell")
def rival_outside_its_cell(p):
    p.spoil_rival()
    p.certificate["rivals"][-1]["x"][1] = -1


@damage("format", "convexity is not a rational", n=13)
def no_convexity(p):
    p.certificate["convexity"] = None


@damage("enclosure", "convexity is not proved")
def convexity_too_large(p):
    p.certificate["convexity"] = str(best(p.certificate).convexity + TINY)


@damage("enclosure", "convexity is not proved", n=13)
def convexity_of_zero(p):
    p.certificate["convexity"] = "0"


@damage("enclosure", "not proved to be unique")
def convexity_too_small(p):
    p.certificate["convexity"] = str(TINY)


@damage("format", "every_gamma", n=13)
def every_gamma(p):
    p.certificate["every_gamma"] = True


@damage("points", "half the convexity")
def coordinate_error_too_large(p):
    p.certificate["coordinate_error"] = str(Fraction(p.certificate["convexity"]) / 2)


@damage("points", "too small")
def coordinate_error_of_a_convex_cell(p):
    cell, error = best(p.certificate), Fraction(1, 10**20)
    p.leave_undecided()
    convexity = 7 * (cell.energy - cell.bound) / (p.n * error**2)
    p.certificate.update(coordinate_error=str(error), convexity=str(convexity))


@pytest.mark.parametrize(("edit", "claim", "cause", "n"), DAMAGES)
def test_a_damaged_proof_is_refused(edit, claim, cause, n, wide_results, tmp_path):
    proof = Proof(wide_results, n, "12")
    edit(proof)
    refused(claim, cause, verify_certificate, proof.save(tmp_path))


def test_a_screen_past_64_points_is_refused(wide_results, tmp_path):
    proof = Proof(wide_results, 10, "12")
    proof.floor, proof.plan["n"] = plain_floor(65), 65
    proof.save(tmp_path)
    refused("screen", "N = 64", replay_shard, tmp_path, tmp_path / "plan.json", tmp_path / "shard0.jsonl")


@pytest.fixture
def catalogued(wide_results, tmp_path):
    """The entry of N = 10, a table of witnesses at its reach, and the answer there."""
    proof = Proof(wide_results, 10, "12")
    entry = json.loads((wide_results / "catalog/n010_to12.json").read_text())
    witnesses = table_witnesses(proof)
    rows = [[witness["permutation"], witness["x"], witness["y"]] for witness in witnesses]
    (tmp_path / "table.jsonl").write_text(table_text({"head": proof.witnesses[0]["head"], "rows": rows}))
    answer = {key: proof.certificate[key] for key in Catalogued.ANSWER_KEYS}
    answer["witnesses"] = [witness for witness in witnesses if witness["permutation"] in entry["classes"]]
    return entry, tmp_path / "table.jsonl", answer


def encode(entry, **changes):
    return json.dumps({**entry, **changes}).encode()


def test_an_entry_holds_up_to_its_reach(catalogued, wide_results):
    entry, table, _ = catalogued
    assert "at any γ in (0, 12]" in verify_entry(encode(entry), wide_results, table)
    for claim, cause, changes in [
        ("format", "another reach", {"reach": "13"}),
        ("format", "reach is not a rational", {"reach": None}),
        ("format", "reach is outside", {"method": "pruned"}),
        ("format", "another N or method", {"method": "pruned", "reach": "6"}),
        ("screen", "level is below", {"level": "1"}),
        ("exclusion", "the entry lacks it", {"classes": entry["classes"][1:]}),
    ]:
        refused(claim, cause, verify_entry, encode(entry, **changes), wide_results, table)
    at_six = wide_results / Proof(wide_results, 10, "6").certificate["witnesses"][0]["path"]
    refused("format", "another gamma", verify_entry, encode(entry), wide_results, at_six)


def test_an_answer_is_held_to_the_reach_and_to_lemma_13(catalogued):
    entry, _, answer = catalogued
    verify_answer(encode(entry), answer)
    refused("format", "past the entry's reach", verify_answer, encode(entry, reach="11"), answer)
    refused("format", "gamma is outside", verify_answer, encode(entry, method="pruned", reach="6"), answer)
    refused("level", "above the entry's level", verify_answer, encode(entry, level="0"), answer)
    for claim, cause, changes in [
        ("format", "gamma is outside", {"gamma": "6"}),
        ("enclosure", "convexity is not proved", {"convexity": "1/24"}),
        ("enclosure", "not proved to be unique", {"convexity": str(TINY)}),
    ]:
        refused(claim, cause, verify_answer, encode(entry), {**answer, **changes})
