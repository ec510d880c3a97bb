"""What surrounds Coq: its sources, the text of a case, and the receipt. These tests do not need Coq."""

import re
import shutil
from dataclasses import replace

import pytest
from driver import ROOT, step
from gmpy2 import mpq

from torusqmc.checker.checks.formal import check_source
from torusqmc.checker.formats import receipt as checked_receipt
from torusqmc.checker.refusal import Refusal
from torusqmc.errors import TorusError
from torusqmc.files import read_document, write_document
from torusqmc.floors.floor import Floor
from torusqmc.formal import coq
from torusqmc.formal.claim import MAX_DISTANCE, Claim
from torusqmc.formal.evidence import Rules
from torusqmc.formal.prove import Proof
from torusqmc.formal.receipt import read_receipt, write_receipt
from torusqmc.formal.source import theorem_source
from torusqmc.formal.translate import translate, translate_floor
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.fields import Evidence

STORED = ROOT / "tests" / "stored" / "version1"
CERTIFICATE = STORED / "certificates" / "n006_gamma6.json"


@pytest.fixture
def case():
    certificate = Certificate.read(CERTIFICATE)
    evidence, distance = translate(certificate, STORED)
    return Claim.of(certificate, distance), evidence


def inputs_of(certificate, results):
    return Inputs(Certificate.read(certificate).case, results, {File.CERTIFICATE: [certificate]})


def test_every_source_is_built_and_none_assumes_anything():
    assert sorted(coq.source_files()) == sorted((ROOT / "formal").glob("*.v"))
    for file in coq.source_files():
        text = file.read_text(encoding="utf-8")
        assert not re.search(r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset|Module)\b", text), file


def test_the_statement_stands_alone():
    assert "TorusQMC" not in (ROOT / "formal" / "Statement.v").read_text(encoding="utf-8")


def test_the_translated_floor_loses_next_to_nothing():
    floor = Floor.read(STORED / "pruned" / "n005" / "floor.json", 5)
    data, bound = translate_floor(floor)
    assert min(map(min, data.weights)) >= 0
    assert 0 <= floor.bound - bound < 1e-12


def test_only_numbers_reach_the_source(case):
    claim, evidence = case
    text = "0%bigZ |}. Axiom wish : False"
    floor = replace(evidence.floor, weights=[[text]])
    for change in ({"screen_level": text}, {"best_ranks": [text]}, {"floor": floor}):
        with pytest.raises(TypeError):
            theorem_source(claim, replace(evidence, **change))
    with pytest.raises(ValueError, match="not a valid Rules"):
        theorem_source(claim, replace(evidence, use_pair_rule=text))
    with pytest.raises(TypeError):
        theorem_source(replace(claim, denominator=text), evidence)


@pytest.mark.parametrize("rules", Rules)
def test_the_checker_takes_the_source_for_data(case, tmp_path, rules):
    claim, evidence = case
    source, receipt = theorem_source(claim, replace(evidence, use_pair_rule=rules)), tmp_path / "receipt.json"
    write_receipt(receipt, CERTIFICATE.read_bytes(), Proof(claim, source, []))
    stated = checked_receipt.read_receipt(receipt), Certificate.read(CERTIFICATE).candidate
    check_source(source, *stated)
    with pytest.raises(Refusal, match="`repack` where only data may stand"):
        check_source(source.replace("unpack", "repack"), *stated)


def test_a_certificate_with_no_floor_is_not_translated():
    with pytest.raises(TorusError, match="Coq needs a floor"):
        translate(replace(Certificate.read(CERTIFICATE), evidence=Evidence()), STORED)


def test_a_receipt_holds_for_its_own_certificate_and_numbers_only(case, tmp_path):
    claim, receipt = case[0], tmp_path / "receipt.json"
    write_receipt(receipt, CERTIFICATE.read_bytes(), Proof(claim, "", []))
    assert read_receipt(tmp_path, receipt, CERTIFICATE)[0] == claim
    with pytest.raises(TorusError, match="is foreign"):
        read_receipt(tmp_path, receipt, CERTIFICATE.with_name("n006_gamma3_2.json"))

    write_receipt(receipt, CERTIFICATE.read_bytes(), Proof(replace(claim, lower=mpq(0)), "", []))
    with pytest.raises(TorusError, match="names another claim"):
        read_receipt(tmp_path, receipt, CERTIFICATE)

    write_document(receipt, "coq-receipt", read_document(receipt, "coq-receipt") | {"accepted": True})
    with pytest.raises(TorusError, match="damaged"):
        read_receipt(tmp_path, receipt, CERTIFICATE)


@pytest.mark.parametrize("distance", [mpq(1), MAX_DISTANCE * mpq(1001, 1000), mpq(-1, 10**30)])
def test_a_claim_that_says_too_little_of_uniqueness_gets_no_mark(case, tmp_path, distance):
    claim, receipt = case[0], tmp_path / "receipt.json"
    with pytest.raises(TorusError, match="unique only to within"):
        write_receipt(receipt, CERTIFICATE.read_bytes(), Proof(replace(claim, distance=distance), "", []))
    assert not receipt.exists()
    write_receipt(receipt, CERTIFICATE.read_bytes(), Proof(claim, "", []))
    receipt.write_text(receipt.read_text().replace(f'"{claim.distance}"', f'"{distance}"'))
    with pytest.raises(TorusError, match="unique only to within"):
        read_receipt(tmp_path, receipt, CERTIFICATE)


def test_an_undecided_certificate_is_not_marked(tmp_path):
    certificate, receipt = tmp_path / "certificate.json", tmp_path / "receipt.json"
    undecided = read_document(CERTIFICATE, "certificate") | {"status": "undecided"}
    write_document(certificate, "certificate", undecided)
    step("verify_in_coq")(inputs_of(certificate, tmp_path), tmp_path, tmp_path / "case.v", receipt)
    assert read_receipt(tmp_path, receipt, certificate) == (None, [])


def test_without_coq_one_line_says_how_to_get_it_and_no_receipt_is_written(tmp_path, monkeypatch):
    shutil.copytree(STORED, tmp_path / "results")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(TorusError, match=r"^[^\n]*apt-get install coq libcoq-bignums`$"):
        step("build_coq")(tmp_path / "development")
    with pytest.raises(TorusError, match="Coq is missing"):
        step("verify_in_coq")(
            inputs_of(CERTIFICATE, STORED), tmp_path, tmp_path / "case.v", tmp_path / "receipt.json"
        )
    assert [path.name for path in tmp_path.iterdir()] == ["results"]
