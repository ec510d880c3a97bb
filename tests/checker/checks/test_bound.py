"""Best-known sets at any γ, large floors, and bounds for every size."""

import json
import random
import subprocess
import sys
from fractions import Fraction

import pytest
from proof_editing import (
    Catalogued,
    Proof,
    bound_document,
    encode,
    lattice_answer,
    plain_floor,
    point,
    shift,
    write_text,
)

from torusqmc.checker import Refusal, verify_answer, verify_best_known, verify_bound, verify_certificate
from torusqmc.checker.checks.energy import energy_of
from torusqmc.checker.checks.floor import gap_of, mean_of
from torusqmc.checker.checks.spline import gap_at
from torusqmc.checker.formats.bound import claim_for_size, parse_bound
from torusqmc.checker.formats.files import pin
from torusqmc.checker.formats.floor import read_plane_floor
from torusqmc.checker.formats.witness import Witness

TINY = Fraction(1, 10**60)


def refused(claim, cause, check, *arguments):
    with pytest.raises(Refusal, match=cause) as caught:
        check(*arguments)
    assert caught.value.claim == claim


def check_floor(floor, root):
    reference = write_text(root, "floor.json", json.dumps(floor))
    return verify_bound(encode(bound_document(floor), floor=reference), root)


def test_a_best_known_certificate_takes_any_gamma_and_past_its_floor_only_the_chord(wide_results, tmp_path):
    proof = Proof(wide_results, 9, "12")
    assert "At this γ, no 9 points" in verify_certificate(proof.save(tmp_path))
    last = 1 / Fraction(proof.floor["nu"])
    proof.certificate.update(gamma=str(last), wce2_lower="0", wce2_upper="1000000")
    verify_certificate(proof.save(tmp_path))
    # At twice that γ only half of B is proved.
    gamma, half = 2 * last, Fraction(proof.floor["bound"]) / 2
    proof.certificate.update(gamma=str(gamma), wce2_lower=str((gamma**2 * half + gamma / 6) / 81))
    verify_certificate(proof.save(tmp_path))
    shift(proof.certificate, "wce2_lower", TINY)
    refused("enclosure", "too high", verify_certificate, proof.save(tmp_path))
    proof.floor = None
    proof.certificate.update(gamma="1000", floor=None, wce2_lower=None)
    verify_certificate(proof.save(tmp_path))
    proof.certificate["gamma"] = "0"
    refused("format", "not positive", verify_certificate, proof.save(tmp_path))


def test_a_best_known_entry_does_not_lend_its_floor_to_a_larger_gamma(wide_results, tmp_path):
    catalogued = Catalogued(wide_results, 9)
    entry, answer = catalogued.save(tmp_path)[0], catalogued.answer("6")
    verify_answer(entry, answer)
    whole_floor = (100**2 * Fraction(json.loads(entry)["floor"]["bound"]) + Fraction(100, 6)) / 81
    claims = {"gamma": "100", "wce2_lower": str(whole_floor), "wce2_upper": "100"}
    refused("enclosure", "too high", verify_answer, entry, answer | claims)


def test_a_bound_is_held_to_its_floor_and_holds_for_every_size(wide_results, tmp_path):
    document = Proof(wide_results, 9, "12").floor
    reference = write_text(tmp_path, "floor.json", json.dumps(document))
    floor = read_plane_floor(pin(tmp_path / "floor.json"), 9)
    mean, origin = mean_of(floor), gap_at(gap_of(floor), 0, 0)
    bound = {**bound_document(document, mean=str(mean), origin=str(origin)), "floor": reference}
    assert verify_bound(encode(bound), tmp_path).startswith("For every N")
    for claim, cause, changes in [
        ("bound", "mean is above", {"mean": str(mean + TINY)}),
        ("bound", "origin is above", {"origin": str(origin + TINY)}),
        ("bound", "not its floor's", {"nu": "1/100"}),
        ("format", "n should be 8", {"n": 8}),
        ("format", "limit of 1024", {"n": 1025}),
        ("format", "version", {"version": 2}),
        ("format", "another SHA-256", {"floor": {**reference, "sha256": "0" * 64}}),
    ]:
        refused(claim, cause, verify_bound, encode(bound, **changes), tmp_path)

    for n in range(1, 15):
        claim = claim_for_size(parse_bound(encode(bound)), n)
        for sigma in (tuple(i * g % n for i in range(n)) for g in range(n)):
            assert claim.bound <= energy_of(Witness(sigma, n, (tuple(range(n)), sigma)), 1 / claim.nu)
    assert claim_for_size(parse_bound(encode(bound)), 9).bound >= floor.claim.bound


def test_past_144_a_floor_has_no_cuts_and_no_negative_spline_coefficient(tmp_path):
    floor = plain_floor(145)
    check_floor(floor, tmp_path)
    refused("format", "limit of N = 144", check_floor, {**floor, "cuts": ["1/2"]}, tmp_path)
    floor["coefficients"][3][3] -= 2**62 // 300
    refused("floor", "Fourier", check_floor, floor, tmp_path)
    floor["coefficients"][3][3] = 2**62 // 10
    refused("floor", "spline coefficient", check_floor, floor, tmp_path)


def test_only_a_floor_with_no_cuts_may_pass_16_mib(tmp_path):
    floor = {**plain_floor(3), "note": " " * 2**24}
    check_floor(floor, tmp_path)
    refused("format", "limit of 16 MiB", check_floor, {**floor, "cuts": ["1/2"]}, tmp_path)
    refused("format", "limit of 48 MiB", check_floor, {**floor, "note": " " * 3 * 2**24}, tmp_path)


@pytest.mark.parametrize(
    ("gamma", "least"),
    [
        ("1/9", "5/100"),
        ("6", "5/100"),
        ("12", "13/300"),
        ("24", "4/100"),
        ("48", "2/100"),
        ("2400", "4/10000"),
    ],
)
def test_the_best_floor_or_chord_is_taken_and_nothing_above_it(gamma, least):
    verified = [point(13, "1/6", "5/100"), point(13, "1/24", "4/100"), point(13, "1/12", "3/100")]
    random.Random(gamma).shuffle(verified)
    gamma, least = Fraction(gamma), Fraction(least)
    verify_best_known(lattice_answer(13, 2, gamma, least), verified)  # a poor lattice, above all three
    refused("enclosure", "too high", verify_best_known, lattice_answer(13, 2, gamma, least + TINY), verified)


def test_an_entry_of_this_size_gives_its_floor(wide_results):
    entry = (wide_results / "catalog/n013_to12.json").read_bytes()
    least = Fraction(json.loads(entry)["floor"]["bound"])
    answer = lattice_answer(13, 5, Fraction(15), least)
    verify_best_known(answer, [entry])
    refused("enclosure", "too high", verify_best_known, answer, [])
    refused("format", "another N", verify_best_known, lattice_answer(8, 3, Fraction(15), 0), [entry])
    refused("format", "format should be", verify_best_known, answer, [encode(plain_floor(13))])
    for claim, cause, changes in [
        ("format", "status", {"status": "proved"}),
        ("format", "wce2_lower", {"wce2_lower": None}),
        ("format", "not positive", {"gamma": "-1"}),
        ("format", "limit of 1024", {"n": 1025}),
        ("enclosure", "wce2_upper is below", {"wce2_upper": str(Fraction(answer["wce2_upper"]) - TINY)}),
        ("enclosure", "lattice_generator", {"lattice_generator": None}),
    ]:
        refused(claim, cause, verify_best_known, {**answer, **changes}, [entry])


def test_the_largest_best_known_answer_needs_no_numba():
    script = (
        "import json, sys; from torusqmc.checker import verify_best_known;"
        "verify_best_known(json.load(sys.stdin), []); print('numba' in sys.modules)"
    )
    answer = encode(lattice_answer(1024, 275, Fraction(100), 0))
    assert subprocess.check_output([sys.executable, "-c", script], input=answer).strip() == b"False"
