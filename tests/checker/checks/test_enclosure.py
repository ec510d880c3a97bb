"""Nothing passes with its lower end above its upper end, whatever is taken as verified."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from proof_editing import Catalogued, as_csv, grid_energy, lattice_answer, point, shift, summary_rows
from space_editing import SpaceProof

from torusqmc.checker import (
    Refusal,
    check_summary,
    verify_answer,
    verify_best_known,
    verify_certificate,
    verify_space_answer,
)

STORED = Path(__file__).parents[2] / "stored"
TINY = Fraction(1, 10**60)
ENERGY = grid_energy([i * 5 % 13 for i in range(13)])  # of a grid set, and so the same at every ν


@pytest.mark.parametrize(
    ("nu", "claimed"),
    [("1/6", ENERGY + TINY), ("1/6", 0), ("1/24", 0), ("1/2", 0)],
    ids=["used", "not used", "at a smaller weight", "at a greater weight"],
)
def test_a_bound_above_the_sets_own_energy_is_refused(nu, claimed):
    verify_best_known(lattice_answer(13, 5, Fraction(6), 0), [point(13, nu, ENERGY)])
    with pytest.raises(Refusal, match=r"`enclosure`.*above the candidate's own"):
        verify_best_known(lattice_answer(13, 5, Fraction(6), claimed), [point(13, nu, ENERGY + TINY)])


@pytest.mark.parametrize(("n", "claim"), [(9, "enclosure"), (6, "threshold")])
def test_an_entry_whose_floor_is_above_the_candidate_is_refused(n, claim, tmp_path):
    catalogued = Catalogued(STORED / "version1", n)
    answer = catalogued.answer("6")
    verify_answer(catalogued.save(tmp_path)[0], answer)
    catalogued.entry["floor"]["bound"] = "1"
    with pytest.raises(Refusal, match=f"`{claim}`.*above the candidate's own"):
        verify_answer(catalogued.save(tmp_path)[0], answer)


@pytest.mark.parametrize("name", ["n008_d3_gamma6", "n006_d3_gamma1-1_4-1_9", "n008_r2_gamma50-1"])
def test_an_entry_of_another_space_with_its_ends_reversed_is_refused(name):
    proof = SpaceProof(name)
    proof.certificate["wce2_lower"] = proof.certificate["wce2_upper"]
    shift(proof.certificate, "wce2_lower", TINY)
    with pytest.raises(Refusal, match=r"`enclosure`.*wce2_lower is above wce2_upper"):
        verify_space_answer(proof.answer(), entry=proof.entry())


def test_an_entry_whose_lower_end_is_above_its_own_candidate_is_refused():
    proof = SpaceProof("n006_d3_gamma1-1_4-1_9")
    proof.certificate.update(wce2_lower="1", wce2_upper="2")
    with pytest.raises(Refusal, match=r"`enclosure`.*above the candidate's own"):
        verify_space_answer(proof.answer(), entry=proof.entry())


@pytest.mark.parametrize("folder", ["plane", "cube", "fibonacci"])
def test_no_certificate_or_row_passes_with_its_ends_reversed(folder, tmp_path):
    root = shutil.copytree(STORED / "f40030d" / folder, tmp_path / "results")
    for row in summary_rows(root):
        path = root / row["certificate"]
        content = json.loads(path.read_text())
        upper = Fraction(content["wce2_upper"])
        path.write_text(json.dumps(content | {"wce2_lower": str(upper + TINY)}))
        with pytest.raises(Refusal, match="`enclosure`"):
            verify_certificate(path)
        # Rounded outward, the row's own ends are in order.
        row.update(wce2_lower=f"{upper * 10**40 // 1}e-40", wce2_exact="", formal="")
        with pytest.raises(Refusal, match=r"`summary`.*wce2_lower is above wce2_upper"):
            check_summary(root, as_csv([row]))


def test_a_negative_gap_is_refused():
    root = STORED / "version1"
    row = next(row for row in summary_rows(root) if row["status"] == "best-known")
    with pytest.raises(Refusal, match="column gap"):  # (1 + gap)² is large enough
        check_summary(root, as_csv([row | {"gap": "-3"}]))
