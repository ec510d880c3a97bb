"""Coq accepts the workflow's certificates, and refuses each kind of tampering. These tests need Coq."""

from dataclasses import replace
from fractions import Fraction

import pytest
from driver import jobs, snakemake
from gmpy2 import mpq

from torusqmc import wce
from torusqmc.cells.bound import evaluate
from torusqmc.errors import TorusError
from torusqmc.files import digest, read_document
from torusqmc.floors.floor import Floor
from torusqmc.formal import coq
from torusqmc.formal.claim import Claim
from torusqmc.formal.evidence import Rules
from torusqmc.formal.prove import prove_claim
from torusqmc.formal.receipt import read_receipt
from torusqmc.formal.source import floor_term, rational, verdict_source
from torusqmc.formal.translate import translate, translate_floor
from torusqmc.model.grid import best_lattice, grid_energy
from torusqmc.model.witness import Witness
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.fields import Evidence

pytestmark = pytest.mark.coq

# One point is a case of its own, 9 has rivals and no lattice, and 21 uses the pair rule.
CONFIG = ["--config", "sizes=[1, 9, 21]", "gammas=[1.5, 6]"]
CASES = [f"n{n:03d}_gamma{gamma}" for n in (1, 9, 21) for gamma in ("3_2", "6")]


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formal")
    snakemake(folder, "formal", *CONFIG)
    return folder / "results"


@pytest.fixture(scope="module")
def development(proved):
    return proved / "formal" / "development"


def certificate_of(results, n):
    return Certificate.read(results / "certificates" / f"n{n:03d}_gamma6.json")


def translated(results, certificate):
    evidence, distance = translate(certificate, results)
    return Claim.of(certificate, distance), evidence


def lattice_without_plan(results, n, gamma):
    """Claim the best lattice for every γ, as the method `lattice` does: from the floor alone."""
    searched, ranks = certificate_of(results, n), best_lattice(n)
    square = (gamma**2 * grid_energy(ranks) + mpq(gamma) / 6) / n**2
    certificate = Certificate(
        space=searched.space.with_gamma(gamma),
        candidate=Witness.grid(ranks),
        method="lattice",
        status="proved",
        wce2_lower=square,
        wce2_upper=square,
        every_gamma=True,
        evidence=Evidence(floor=searched.evidence.floor),
    )
    return translated(results, certificate)


def assert_refused(development, claim, evidence, check):
    with pytest.raises(TorusError, match=f"Coq refuses the claim: its check `{check}` fails"):
        prove_claim(development, claim, evidence)


@pytest.mark.parametrize("case", CASES)
def test_each_case_gets_a_receipt_with_the_certificates_numbers(proved, case):
    certificate, receipt = proved / "certificates" / f"{case}.json", proved / "formal" / f"{case}.json"
    claim, stored = read_receipt(proved, receipt, certificate)[0], read_document(certificate, "certificate")
    assert (claim.lower, claim.upper) == (mpq(stored["wce2_lower"]), mpq(stored["wce2_upper"]))
    if stored["lattice_generator"]:
        assert (claim.lower, claim.distance, claim.every_gamma) == (claim.upper, 0, claim.gamma == 6)
    else:
        assert 0 < claim.upper - claim.lower < claim.lower / 10**20 and 0 < claim.distance < 1e-20
    assert read_document(receipt, "coq-receipt")["source"] == digest(receipt.with_suffix(".v"))


def test_the_build_prints_the_assumptions_of_each_theorem(proved):
    log = (proved / "logs" / "formal" / "build.log").read_text(encoding="utf-8")
    for theorem in coq.MAIN_THEOREMS:
        assert f"{theorem} assumes only: ClassicalDedekindReals." in log


def test_coq_is_asked_again_for_new_cases_within_its_scope_only(proved):
    config = ["--config", "sizes=[9]", "gammas=[1, 6, 12]", "best_known_sizes=[14]"]
    planned = jobs(snakemake(proved.parent, "formal", "--dry-run", *config))
    assert (planned["verify_in_coq"], planned["build_coq"]) == (1, 0)


def test_a_raised_bound_is_refused(proved, development):
    claim, evidence = translated(proved, certificate_of(proved, 21))
    assert_refused(development, replace(claim, lower=claim.lower + mpq(1, 10**60)), evidence, "enclosure")


@pytest.mark.parametrize("change", ["upper", "distance", "every_gamma"])
def test_a_stronger_claim_is_refused(proved, development, change):
    claim, evidence = translated(proved, certificate_of(proved, 9))
    stronger = {"upper": claim.lower, "distance": claim.distance / 2, "every_gamma": True}
    assert_refused(development, replace(claim, **{change: stronger[change]}), evidence, "enclosure")


def test_the_second_best_class_is_refused_with_the_best_on_the_list_or_off_it(proved, development):
    certificate = certificate_of(proved, 9)
    rivals = translate(certificate, proved)[0].rivals
    second = min(rivals, key=lambda rival: evaluate(rival, mpq(6)).energy)
    upper = (36 * evaluate(second, mpq(6)).energy + 1) / 81
    certificate = replace(certificate, candidate=second, wce2_upper=upper)
    claim, evidence = translated(proved, certificate)
    assert_refused(development, claim, evidence, "exclusion")
    worse = [rival for rival in rivals if rival is not second]
    assert_refused(development, claim, replace(evidence, rivals=worse), "cover")


def test_a_dropped_class_is_refused(proved, development):
    claim, evidence = translated(proved, certificate_of(proved, 9))
    rest = sorted(evidence.rivals, key=lambda rival: evaluate(rival, mpq(6)).energy)[1:]
    assert_refused(development, claim, replace(evidence, rivals=rest), "cover")


def test_a_lowered_threshold_is_refused(proved, development):
    claim, evidence = translated(proved, certificate_of(proved, 9))
    lowered = replace(evidence, grid_threshold=evidence.grid_threshold - mpq(1, 10**9))
    assert_refused(development, claim, lowered, "threshold")


def test_a_stronger_screen_is_refused(proved, development):
    claim, evidence = translated(proved, certificate_of(proved, 9))
    assert_refused(development, claim, replace(evidence, screen_weight=evidence.screen_weight + 1), "screen")


def test_a_negative_coefficient_is_refused(proved, development):
    claim, evidence = translated(proved, certificate_of(proved, 9))
    # A packed weight has no sign, but a list has. This lowers the spline, so only the sign is at fault.
    negative = "(fun rows => ((-1)%bigZ :: tl (unpack (hd Stop rows))) :: map unpack (tl rows))"
    assert evidence.floor.weights[0][0] == 0
    verdict = coq.run(development, verdict_source(claim, evidence).replace("map unpack", negative))
    assert verdict.split()[1:3] == ["Checker.Refused", "Checker.Floor"]


def test_a_spline_above_the_kernel_is_refused(proved, development):
    claim, evidence = translated(proved, certificate_of(proved, 9))
    raised = replace(evidence.floor, mean=evidence.floor.mean * 1001 // 1000)
    assert_refused(development, claim, replace(evidence, floor=raised), "floor")


@pytest.mark.parametrize("gamma", [1, 6])
def test_a_lattice_with_no_plan_is_accepted_for_every_gamma(proved, development, gamma):
    claim, evidence = lattice_without_plan(proved, 21, gamma)
    assert (evidence.use_pair_rule, evidence.rivals, claim.distance) == (Rules.SHARED_OUT, [], 0)
    assert prove_claim(development, claim, evidence).claim.every_gamma


def test_a_lattice_with_no_plan_is_refused_if_it_is_not_optimal(proved, development):
    assert_refused(development, *lattice_without_plan(proved, 9, 6), "cover")


@pytest.mark.parametrize("end", ["lower", "upper"])
def test_a_lattices_error_cannot_be_moved(proved, development, end):
    claim, evidence = lattice_without_plan(proved, 21, 1)
    moved = {"lower": claim.lower + mpq(1, 10**60), "upper": claim.upper - mpq(1, 10**60)}
    assert_refused(development, replace(claim, **{end: moved[end]}), evidence, "enclosure")


def test_evidence_for_a_small_gamma_does_not_serve_every_gamma(proved, development):
    certificate = Certificate.read(proved / "certificates" / "n021_gamma3_2.json")
    claim, evidence = translated(proved, certificate)
    assert_refused(development, replace(claim, every_gamma=True), evidence, "threshold")


def test_a_floor_alone_bounds_every_set(proved, development):
    floor, bound = translate_floor(Floor.read(proved / "pruned" / "n009" / "floor.json", 9))
    least = (36 * bound + 1) / 81

    def source(c):
        return f"""From Coq Require Import QArith.
            From TorusQMC Require Import FloorCheck.
            Theorem bound : lower_bound 9 (Q2R 6) (Q2R {rational(c)}).
            Proof. apply (lower_bound_sound _ _ _ {floor_term(floor)}). vm_cast_no_check (eq_refl true). Qed.
            """

    assert coq.run(development, source(least)) == ""
    with pytest.raises(coq.Mismatch):
        coq.run(development, source(least + mpq(1, 10**9)))


def test_the_statements_error_is_the_librarys(development):
    sets = [
        ("1", [("0", "0")]),
        ("6", [("0", "0"), ("1/2", "1/2")]),
        ("3/2", [("1/7", "2/3"), ("9/10", "1/11"), ("1/7", "2/3"), ("1", "5/13")]),
        ("12", [("-1/3", "7/4"), ("22/7", "-9/5"), ("1/100", "99/100")]),
    ]

    def source(error):
        text = (
            "From Coq Require Import QArith Rbase List.\nFrom TorusQMC Require Import Statement Evaluate.\n"
        )
        for gamma, points in sets:
            on_the_torus = [[Fraction(value) % 1 for value in point] for point in points]
            value = mpq(wce(on_the_torus, gamma, squared=True, exact=True)) + error
            listed = "".join(f"({rational(mpq(x))}, {rational(mpq(y))}) :: " for x, y in points)
            text += f"Goal wce2 (Q2R {rational(mpq(gamma))}) (real_points ({listed}nil))"
            text += f" = Q2R {rational(value)}.\n"
            text += "Proof. apply wce2_of_rationals. vm_cast_no_check (eq_refl true). Qed.\n"
        return text

    assert coq.run(development, source(0)) == ""
    with pytest.raises(coq.Mismatch):
        coq.run(development, source(mpq(1, 10**30)))


@pytest.mark.parametrize(
    "source",
    [
        "Axiom wish : False. Definition cheat := wish.",
        "Lemma cheat : False. Admitted.",
        "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Definition cheat := loop 0.",
        "Require Classical_Prop. Definition cheat := Classical_Prop.classic.",
    ],
)
def test_any_other_assumption_is_refused(tmp_path, source):
    with pytest.raises(TorusError, match="cheat rests on assumptions that are not allowed"):
        coq.prove(tmp_path, source, "cheat")
