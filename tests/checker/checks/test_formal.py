"""The summary's mark `formal` is held to Coq's receipt and to its source."""

import hashlib
import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from proof_editing import as_csv, summary_rows

from torusqmc.checker import Refusal, check_summary, run
from torusqmc.checker.checks import assumptions
from torusqmc.formal import coq

FROZEN = Path(__file__).parents[2] / "stored/f40030d"
NAME = "n006_gamma6"
DISTANCE = "17 # 25000000000000000000000000"


class Marked:
    """A copy of a results folder, with the row, the receipt and the source of one marked case."""

    def __init__(self, tmp_path):
        self.root = shutil.copytree(FROZEN / "plane", tmp_path / "results")
        (self.row,) = (row for row in summary_rows(self.root) if NAME in row["certificate"])
        self.receipt = json.loads((self.root / f"formal/{NAME}.json").read_text())
        self.source = (self.root / f"formal/{NAME}.v").read_text()

    def replace(self, old, new):
        assert old in self.source
        self.source = self.source.replace(old, new, 1)

    def save(self):
        """Write the receipt with the digest of the source, so that only the words can refuse that."""
        self.receipt["source"] = hashlib.sha256(self.source.encode()).hexdigest()
        (self.root / f"formal/{NAME}.v").write_bytes(self.source.encode())
        (self.root / f"formal/{NAME}.json").write_text(json.dumps(self.receipt))

    def check(self):
        check_summary(self.root, as_csv([self.row]))

    def refused(self, claim, cause):
        with pytest.raises(Refusal, match=cause) as caught:
            self.check()
        assert caught.value.claim == claim


@pytest.fixture
def marked(tmp_path):
    return Marked(tmp_path)


def test_a_true_mark_passes_with_rivals_other_layout_and_every_allowed_assumption(marked):
    marked.check()
    rival = "Witness (map big_to_nat [0%bigZ; 1%bigZ]) 4%bigZ [0%bigZ; 2%bigZ] [0%bigZ; (-2)%bigZ]"
    marked.replace("rivals := []", f"rivals := [{rival};\n    {rival}]")
    marked.replace("\n  gamma", " gamma")
    marked.receipt["assumptions"] += ["ClassicalDedekindReals.sig_not_dec", "Uint63Axioms.add_spec"]
    marked.save()
    marked.check()


@pytest.mark.parametrize(
    ("changes", "claim", "cause"),
    [
        ({"certificate": "0" * 64}, "formal", "another certificate"),
        ({"accepted": None}, "formal", "accepted nothing"),
        ({"assumptions": ["the_axiom"]}, "formal", "the_axiom is not allowed"),
        ({"assumptions": ["Uint63.wish"]}, "formal", "Uint63.wish is not allowed"),
        ({"assumptions": ["Classical_Prop.classic"]}, "formal", "not allowed"),
        ({"assumptions": ["Mine.Uint63.add_spec"]}, "formal", "not allowed"),
        ({"assumptions": ["Uint63.Mine.cheat"]}, "formal", "not allowed"),
        ({"assumptions": None}, "format", "assumptions"),
        ({"version": 2}, "format", "version"),
    ],
)
def test_a_false_receipt_is_refused(changes, claim, cause, marked):
    marked.receipt.update(changes)
    marked.save()
    marked.refused(claim, cause)


@pytest.mark.parametrize(
    ("key", "value"),
    [("n", 5), ("gamma", "1"), ("wce2_lower", "0"), ("wce2_upper", "1"), ("every_gamma", True)],
)
def test_a_receipt_has_the_certificates_numbers(key, value, marked):
    marked.receipt["accepted"][key] = value
    marked.save()
    marked.refused("formal", f"another {key}")


@pytest.mark.parametrize("distance", [Fraction(1), Fraction(1, 10**20 - 1), Fraction(-1, 10**30)])
def test_the_distance_is_bounded_also_if_the_source_agrees(distance, marked):
    marked.receipt["accepted"]["distance"] = str(distance)
    marked.replace(DISTANCE, f"{distance.numerator} # {distance.denominator}")
    marked.save()
    marked.refused("formal", "distance is outside")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (DISTANCE, "1 # 1", "does not start"),
        ("size := 6", "size := 5", "does not start"),
        ("(6 # 1)", "(1 # 1)", "does not start"),
        ("lower := (1", "lower := (", "does not start"),
        ("upper := (1", "upper := (2", "does not start"),
        ("denominator := 8", "denominator := 9", "does not start"),
        ("[(0, 0)", "[(0, 1)", "does not start"),
        ("every_gamma := false", "every_gamma := true", "does not start"),
        ("From Coq", "Unset Guard Checking.\nFrom Coq", "does not start"),
        ("Import Checker.", "Import Checker. Axiom cheat : False.", "does not start"),
        ("Statement.holds the_claim", "True", "does not end"),
        ("Qed.", "Admitted.", "does not end"),
        ("Qed.", "Qed.\nReset the_claim.", "does not end"),
        ("End Data.", "End Data.\nModule Statement. End Statement.", "does not end"),
        ("[]\n|}.", "[]\n|}.\nAxiom cheat : False.", "only data"),
        ("[]\n|}.", "[]\n|}. floor.", "only data"),
        ("rivals := []", "rivals := ltac:(exact [])", "only data"),
        ("rivals := []", "rivals := [] (* a comment *)", "only data"),
        ("rivals := []", 'rivals := "', "only data"),
        ("rivals := []", "rivals := cheat", "only data"),
        ("rivals := []", "rivals :=\N{NO-BREAK SPACE}[]", "unreadable"),
    ],
)
def test_a_source_that_says_something_else_is_refused_under_a_fresh_digest(old, new, cause, marked):
    marked.replace(old, new)
    marked.save()
    marked.refused("formal", cause)


def test_a_changed_or_missing_file_is_refused(marked):
    source = marked.root / f"formal/{NAME}.v"
    source.write_text(marked.source + "\n")
    marked.refused("formal", "another SHA-256")
    source.unlink()
    marked.refused("formal", "no source")
    certificate = marked.root / marked.row["certificate"]
    certificate.write_bytes(certificate.read_bytes() + b"\n")
    marked.refused("formal", "another certificate")
    source.with_suffix(".json").unlink()
    marked.refused("formal", "no receipt")
    marked.row["formal"] = ""
    marked.check()


@pytest.mark.parametrize("folder", ["plane", "exhaustive", "cube", "fibonacci"])
def test_only_the_planes_pruned_method_can_be_marked(folder):
    rows = [row for row in summary_rows(FROZEN / folder) if row["formal"] == ""]
    assert rows
    for row in rows:
        with pytest.raises(Refusal, match=r"`formal`.*does not check this method"):
            check_summary(FROZEN / folder, as_csv([row | {"formal": "true"}]))


def test_an_undecided_certificate_cannot_be_marked(marked):
    certificate = marked.root / marked.row["certificate"]
    certificate.write_text(certificate.read_text().replace('"proved"', '"undecided"'))
    marked.row["status"] = "undecided"
    marked.refused("formal", "only what is proved")


def test_the_two_columns(marked):
    for distance in "6.8e-25", "1e-20":
        marked.row["formal_distance"] = distance
        marked.check()
    for distance in "0", "6.79e-25", "1.01e-20":
        marked.row["formal_distance"] = distance
        marked.refused("summary", "formal_distance")
    marked.row["formal_distance"] = ""
    marked.refused("format", "formal_distance")
    for mark in "True", "false", "1":
        marked.row["formal"] = mark
        marked.refused("summary", "neither true nor empty")
    marked.row["formal"] = ""
    marked.check()
    marked.row["formal_distance"] = "0"
    marked.refused("summary", "without the mark")
    del marked.row["formal"]
    marked.refused("summary", "without the mark")


def test_verify_checks_the_mark_for_a_folder_and_for_one_certificate(marked, capsys):
    marked.replace(DISTANCE, "1 # 1")
    marked.save()
    for path in marked.root, marked.root / marked.row["certificate"]:
        assert run(path, replay=False) == 1
        assert "FAILED: formal." in capsys.readouterr().err


def test_the_checker_allows_the_assumptions_that_a_run_of_coq_does():
    assert assumptions.ALLOWED_ASSUMPTIONS == coq.ALLOWED_ASSUMPTIONS
