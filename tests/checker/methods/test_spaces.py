"""The checker in other spaces: the stored sample verifies, and each tampering is refused under its claim."""

import shutil
import subprocess
import sys
from fractions import Fraction

import pytest
from proof_editing import as_csv, summary_rows
from space_editing import STORED, SpaceProof, scale

from torusqmc.checker import (
    Refusal,
    check_certificate,
    check_summary,
    replay_shard,
    run,
    verify_certificate,
    verify_space_answer,
    verify_space_entry,
)
from torusqmc.checker.checks.energy import exact_wce2
from torusqmc.checker.formats.space import Space
from torusqmc.checker.formats.witness import Witness
from torusqmc.checker.methods.fibonacci import pairs

PLANE = STORED.parent / "version1"
CUBE = "n008_d3_gamma6"
SMALL_CUBE = "n003_d3_gamma6"
CUBE_LATTICE = "n007_d3_gamma6"
EXHAUSTIVE = "n004_d3_gamma6"
LATTICE = "n008_r2_gamma50-1"
WITH_FLOOR = "n006_d3_gamma1-1_4-1_9"
TWO_WEIGHTS = "n007_gamma2-1"
NO_FLOOR = "n010_d5_gamma3_2"
TINY = "1/1000000"
MORE = 1 + Fraction(1, 10**40)
LESS = 1 - Fraction(1, 10**40)


def refusal_of(function, *arguments, **keywords):
    with pytest.raises(Refusal) as caught:
        function(*arguments, **keywords)
    return caught.value


def test_the_stored_sample_verifies_and_each_theorem_names_its_space(capsys):
    assert run(STORED) == 0
    output = capsys.readouterr()
    assert "Verified 19 of 19 certificates and 19 of 19 summary rows." in output.err
    for row, theorem in zip(summary_rows(STORED), output.out.splitlines(), strict=True):
        space = f"dimension {row['dimension']}, smoothness {row['smoothness']}, γ = {row['gamma']}"
        status = "proved." if row["status"] == "proved" else "best known, optimality is NOT proved."
        assert theorem.startswith(f"N = {row['n']}, {space}: {status}")


def test_one_certificate_is_verified_with_its_own_row(capsys):
    assert run(STORED / f"certificates/{CUBE}.json", replay=False) == 0
    output = capsys.readouterr()
    assert "1 of 1 certificates and 1 of 1 summary rows" in output.err
    assert "NOT a full proof" in output.out


def test_only_a_replay_in_three_dimensions_loads_its_kernels():
    script = """
import pathlib, sys
from torusqmc import checker
CUBE = "torusqmc.checker.methods.cube"
for path in sys.argv[1:]:
    checker.verify_certificate(pathlib.Path(path))
    print("numba" in sys.modules, any(f"{CUBE}.{name}" in sys.modules for name in NAMES))
""".replace("NAMES", repr(["nodes", "screen", "images"]))
    paths = [STORED / f"certificates/{LATTICE}.json", PLANE / "certificates/n006_gamma6.json"]
    output = subprocess.check_output([sys.executable, "-c", script, *paths], text=True)
    assert output.splitlines() == ["False False", "True False"]


def sets(part, **changes):
    return lambda proof: getattr(proof, part).update(changes)


def scales(part, key, factor):
    return lambda proof: scale(getattr(proof, part), key, factor)


def claims(**changes):
    return sets("certificate", **changes)


def header(part, **changes):
    return lambda proof: getattr(proof, part)[0]["head"].update(changes)


def floor_of(name):
    return lambda proof: setattr(proof, "floor", SpaceProof(name).floor)


def shifts_coefficient(index, share):
    def edit(proof):
        proof.floor["coefficients"][index] += int(share * proof.floor["denominator"])

    return edit


def drop_class(proof):
    proof.drop_class(proof.other_class())


def misplace_the_classes(proof):
    """Move all rows to the next shard. The shortlist stays the same, so only the replay can tell."""
    rows = [shard["rows"] for shard in proof.shards]
    for index, shard in enumerate(proof.shards):
        shard["rows"] = rows[index - 1]


def drop_witness(proof):
    proof.drop_class(proof.other_class(), shards=False)


def add_class(proof):
    identity = list(range(proof.n))
    table = proof.witnesses[0]
    grid = [i * table["head"]["denominator"] // proof.n for i in identity]
    proof.shards[0]["rows"].insert(0, identity * 2)
    table["rows"].insert(0, [identity * 2, grid, grid, grid])


def drop_shard(proof):
    proof.shards.pop()


def leave_the_cell(proof):
    proof.witnesses[0]["rows"][0][3][1] = -1


def move_a_point(proof):
    proof.points[2][-1] = "0.999"


def rename_a_column(proof):
    proof.points[0][-1] = "w"


def lower_the_level(proof):
    scale(proof.plan["screen"], "level", "99/100")


def relax_the_floor(proof):
    """A lower bound is still true, but leaves room for competitors."""
    scale(proof.floor, "bound", "1/2")


def become_lattice(generator):
    def edit(proof):
        ranks = [i * generator % proof.n for i in range(proof.n)]
        witness = Witness(tuple(ranks), proof.n, (tuple(range(proof.n)), tuple(ranks)))
        value = str(exact_wce2(witness, Space(2, 2, (Fraction(100),) * 2)))
        proof.certificate["candidate"].update(permutation=ranks, y=ranks)
        proof.certificate.update(lattice_generator=generator, wce2_lower=value, wce2_upper=value)
        proof.certificate["radius"] = f"1/{2 * proof.n}"
        proof.points[1:] = [[f"{10**30 * a // proof.n}e-30" for a in point] for point in enumerate(ranks)]

    return edit


def leave_the_grid(proof):
    candidate = proof.certificate["candidate"]
    candidate["y"][1] += 1


def both(*edits):
    return lambda proof: [edit(proof) for edit in edits]


TAMPERINGS = [
    (CUBE, misplace_the_classes, "replay", "class"),
    (CUBE, add_class, "replay", "does not keep"),
    (CUBE, header("shards", nodes=10**6), "replay", "nodes, not"),
    (CUBE, header("shards", nodes=1), "replay", "more nodes"),
    (CUBE, scales("plan", "threshold", "101/100"), "replay", "more nodes"),
    (CUBE, sets("plan", screen=None), "replay", "is missing"),
    (EXHAUSTIVE, drop_class, "replay", "is missing"),
    (EXHAUSTIVE, drop_witness, "exclusion", "no witness"),
    (EXHAUSTIVE, SpaceProof.spoil_rival, "exclusion", "not excluded"),
    (CUBE, claims(status="undecided"), "exclusion", "status"),
    (CUBE, drop_shard, "cover", "one file"),
    (CUBE, both(sets("plan", shards=[]), lambda proof: proof.shards.clear()), "cover", "no shard"),
    (CUBE, scales("plan", "threshold", "999/1000"), "threshold", "too low"),
    (CUBE, scales("certificate", "kappa", "101/100"), "threshold", "too large"),
    (CUBE, claims(kappa="0"), "threshold", "out of range"),
    (CUBE, floor_of("n008_d3_gamma3_2"), "threshold", "terms"),
    (CUBE, lower_the_level, "screen", "level"),
    (SMALL_CUBE, sets("plan", screen={"level": "1"}), "screen", "N ≥ 4"),
    (CUBE, both(claims(gamma="1/65"), sets("plan", gamma="1/65")), "screen", "1/64"),
    (CUBE, scales("floor", "bound", "1001/1000"), "floor", "bound"),
    (CUBE, shifts_coefficient(0, 1), "floor", "Bernstein"),
    (CUBE, shifts_coefficient(57, 1), "floor", "Bernstein"),
    (CUBE, shifts_coefficient(0, -1), "floor", "Fourier"),
    (CUBE, sets("floor", terms=["-1/8", "1", "6"]), "floor", "negative"),
    (CUBE, sets("floor", terms=["0", "0", "0"]), "floor", "zero"),
    (CUBE, sets("floor", cuts=["1/2"]), "format", "cuts"),
    (CUBE, sets("floor", denominator=0), "format", "denominator"),
    (CUBE, floor_of(LATTICE), "format", "dimension"),
    (CUBE, floor_of(CUBE_LATTICE), "format", "n should"),
    (CUBE, leave_the_cell, "witness", "outside"),
    (CUBE, header("witnesses", dimension=2), "format", "dimension"),
    (CUBE, header("witnesses", gamma="5"), "format", "gamma"),
    (CUBE, header("shards", index=1), "format", "index"),
    (CUBE, sets("plan", dimension=2), "format", "dimension"),
    (CUBE, sets("plan", shards=[0, 2, 1]), "format", "list 0, 1"),
    (CUBE, sets("plan", threshold="2"), "format", "[0, 1]"),
    (EXHAUSTIVE, sets("plan", threshold="1"), "format", "threshold"),
    (CUBE, claims(gamma="5"), "format", "another gamma"),
    (CUBE, claims(gamma="7"), "format", "(0, 6]"),
    (CUBE, claims(gamma="6,6,5"), "format", "one gamma"),
    (CUBE, claims(gamma="6,6,6"), "format", "repeats"),
    (CUBE, claims(gamma="12/2"), "format", "lowest terms"),
    (CUBE, claims(gamma="6,5"), "format", "each axis"),
    (CUBE, claims(smoothness=2), "format", "smoothness 1"),
    (CUBE, claims(dimension=4), "format", "24 entries"),
    (CUBE, claims(every_gamma=True), "format", "every_gamma"),
    (CUBE, claims(convexity="1"), "format", "convexity"),
    (CUBE, claims(reach="100"), "format", "reach"),
    (CUBE, claims(method="exhaustive"), "format", "floor"),
    (CUBE, claims(method="lattice"), "format", "dimension 2"),
    (CUBE, claims(wce2_lower="1/100"), "enclosure", "too wide"),
    (CUBE, scales("certificate", "wce2_lower", "1001/1000"), "enclosure", "too high"),
    (CUBE_LATTICE, scales("certificate", "wce2_lower", MORE), "enclosure", "too high"),
    (CUBE_LATTICE, scales("certificate", "wce2_upper", LESS), "enclosure", "below"),
    (CUBE_LATTICE, claims(lattice_generator=[1, 3, 2]), "enclosure", "lattice_generator"),
    (CUBE_LATTICE, claims(lattice_generator=None), "enclosure", "lattice_generator"),
    (CUBE, claims(coordinate_error=f"1/{10**29}"), "points", "too small"),
    (CUBE_LATTICE, claims(coordinate_error="0"), "points", "too small"),
    (CUBE, move_a_point, "points", "differs"),
    (CUBE, rename_a_column, "points", "x,y,z"),
    (LATTICE, scales("certificate", "radius", "9/10"), "lattice", "too small"),
    (LATTICE, scales("certificate", "radius", -1), "lattice", "outside"),
    (LATTICE, claims(radius="1/15"), "lattice", "outside"),
    (LATTICE, relax_the_floor, "lattice", "too small"),
    (LATTICE, claims(reach="49"), "lattice", "above the reach"),
    (LATTICE, claims(reach="0"), "lattice", "above the reach"),
    (LATTICE, claims(reach="156"), "lattice", "terms"),
    (LATTICE, leave_the_grid, "lattice", "not a rank-1"),
    ("n013_r2_gamma100", become_lattice(3), "lattice", "too small"),
    ("n013_r2_gamma100", both(become_lattice(3), claims(gamma=TINY, reach=TINY)), "pairs", "not excluded"),
    ("n005_r2_gamma1", claims(radius="1/20"), "curvature", "minimiser"),
    (LATTICE, claims(reach="99"), "enclosure", "every_gamma"),
    (LATTICE, claims(gamma="50,2"), "enclosure", "an end"),
    (LATTICE, scales("certificate", "wce2_lower", LESS), "enclosure", "an end"),
    (LATTICE, claims(lattice_generator=5), "enclosure", "lattice_generator"),
    (LATTICE, scales("floor", "bound", "1000001/1000000"), "floor", "bound"),
    (LATTICE, sets("floor", cuts=[]), "floor", "Bernstein"),
    (LATTICE, sets("floor", cuts=["1/2", "1/8"]), "floor", "increase"),
    (LATTICE, sets("floor", smoothness=1), "format", "smoothness"),
    (LATTICE, claims(smoothness=3), "format", "smoothness 2"),
    (LATTICE, claims(coordinate_error="-1"), "points", "too small"),
    (WITH_FLOOR, claims(status="proved"), "format", "best-known"),
    (WITH_FLOOR, claims(status="proved", method="pruned"), "format", "one gamma"),
    ("n006_r2_gamma100", claims(status="proved", method="lattice"), "format", "coordinate_error"),
    (WITH_FLOOR, scales("certificate", "wce2_lower", "1001/1000"), "enclosure", "too high"),
    (WITH_FLOOR, scales("certificate", "wce2_upper", "999999/1000000"), "enclosure", "below"),
    (WITH_FLOOR, claims(gamma="1,1/4,1/10"), "enclosure", "too high"),
    (WITH_FLOOR, claims(gamma="1,1/4,1/8"), "enclosure", "below"),
    (WITH_FLOOR, claims(gamma="1,0,1/9"), "format", "positive"),
    (WITH_FLOOR, claims(wce2_lower=None), "format", "together"),
    (TWO_WEIGHTS, claims(gamma="2"), "format", "the plane"),
    (TWO_WEIGHTS, claims(smoothness=2), "format", "smoothness"),
    (NO_FLOOR, claims(wce2_lower="0"), "format", "together"),
    (NO_FLOOR, rename_a_column, "points", "x1,x2,x3,x4,x5"),
    ("n009_r3_gamma1", claims(smoothness=2), "enclosure", "below"),
    ("n009_r3_gamma1", claims(smoothness=4), "format", "smoothness"),
]


@pytest.mark.parametrize(("name", "edit", "claim", "words"), TAMPERINGS)
def test_tampering_is_refused_under_its_claim(name, edit, claim, words, tmp_path):
    proof = SpaceProof(name)
    edit(proof)
    refusal = refusal_of(verify_certificate, proof.save(tmp_path))
    assert refusal.claim == claim and words in refusal.cause, refusal


@pytest.mark.parametrize("name", sorted({name for name, *_ in TAMPERINGS}))
def test_a_proof_that_is_saved_unchanged_verifies_also_as_an_entry_and_an_answer(name, tmp_path):
    proof = SpaceProof(name)
    theorem = verify_certificate(proof.save(tmp_path))
    claim = verify_space_entry(proof.entry(), tmp_path, proof.one_table(tmp_path))
    assert claim == theorem.replace("point file", "candidate")
    verify_space_answer(proof.answer(), entry=proof.entry())


def test_a_class_that_is_not_excluded_leaves_the_case_undecided(tmp_path):
    proof = SpaceProof(EXHAUSTIVE)
    proof.spoil_rival()
    proof.certificate.update(status="undecided", undecided=[proof.other_class()])
    assert refusal_of(verify_certificate, proof.save(tmp_path)).claim == "enclosure"
    proof.certificate["wce2_lower"] = "-1000"
    theorem = verify_certificate(proof.save(tmp_path))
    assert "undecided." in theorem and "NOT proved" in theorem and "Exactly one" not in theorem


def test_a_long_search_of_pairs_is_refused(monkeypatch):
    monkeypatch.setattr(pairs, "MAX_PREFIXES", 8)
    assert refusal_of(verify_certificate, STORED / f"certificates/{LATTICE}.json").claim == "pairs"


def test_receipts_stand_for_their_own_shards_only(tmp_path):
    proof = SpaceProof(CUBE)
    path = proof.save(tmp_path)
    shards = [tmp_path / f"shard{index}.jsonl" for index in range(3)]
    receipts = [replay_shard(tmp_path, tmp_path / "plan.json", shard) for shard in shards]
    assert "earlier replay for 3 of its shards" in check_certificate(path, replayed=receipts).theorem
    misplace_the_classes(proof)
    assert refusal_of(check_certificate, proof.save(tmp_path), replayed=receipts).claim == "replay"


def test_the_plane_takes_no_plan_with_a_dimension(tmp_path):
    proof = SpaceProof(CUBE)
    certificate = proof.load(PLANE, PLANE / "certificates/n006_gamma6.json")
    proof.points = [line.split(",") for line in (PLANE / certificate["points"]).read_text().splitlines()]
    proof.plan["dimension"] = 2
    refusal = refusal_of(verify_certificate, proof.save(tmp_path))
    assert refusal.claim == "format" and "dimension" in refusal.cause


def test_an_entry_takes_witnesses_if_and_only_if_it_has_a_search(tmp_path):
    cube, lattice = SpaceProof(CUBE), SpaceProof(LATTICE)
    table = cube.one_table(tmp_path)
    assert refusal_of(verify_space_entry, cube.entry(), STORED, None).claim == "format"
    assert refusal_of(verify_space_entry, lattice.entry(), STORED, table).claim == "format"
    with_points = (STORED / f"certificates/{LATTICE}.json").read_bytes()
    assert refusal_of(verify_space_entry, with_points, STORED, None).claim == "format"
    assert "NOT a full proof" in verify_space_entry(cube.entry(), STORED, table, replay=False)


@pytest.mark.parametrize(
    ("edit", "claim"),
    [(drop_class, "replay"), (drop_witness, "exclusion"), (claims(coordinate_error="-1"), "points")],
)
def test_a_false_entry_is_refused(edit, claim, tmp_path):
    proof = SpaceProof(EXHAUSTIVE)
    edit(proof)
    proof.save(tmp_path)
    assert refusal_of(verify_space_entry, proof.entry(), tmp_path, proof.one_table(tmp_path)).claim == claim


def test_a_lattice_entry_answers_for_all_weights_in_its_reach():
    proof = SpaceProof(LATTICE)
    candidate = proof.certificate["candidate"]
    witness = Witness(tuple(candidate["y"]), proof.n, (tuple(candidate["x"]), tuple(candidate["y"])))

    def answer(*weights):
        space = Space(2, 2, tuple(map(Fraction, weights)))
        value = str(exact_wce2(witness, space))
        return proof.answer(gamma=space.spelled_weights, wce2_lower=value, wce2_upper=value)

    verify_space_answer(answer("1/7", 100), entry=proof.entry())
    assert refusal_of(verify_space_answer, answer(1, 101), entry=proof.entry()).claim == "lattice"


@pytest.mark.parametrize(
    ("name", "changes", "claim"),
    [
        (LATTICE, {"gamma": "50,2"}, "enclosure"),
        (LATTICE, {"smoothness": 3}, "format"),
        (LATTICE, {"status": "undecided"}, "format"),
        (LATTICE, {"lattice_generator": None}, "enclosure"),
        (CUBE, {"gamma": "5"}, "format"),
        (CUBE, {"wce2_upper": "1"}, "enclosure"),
        (CUBE, {"wce2_lower": "0"}, "enclosure"),
        (CUBE, {"lattice_generator": [1, 3, 5]}, "enclosure"),
        (CUBE, SpaceProof("n008_d3_gamma3_2").answer(gamma="6"), "format"),
        (CUBE, SpaceProof(CUBE_LATTICE).answer(), "format"),
        (WITH_FLOOR, {"status": "proved"}, "format"),
    ],
)
def test_an_answer_claims_only_what_its_entry_does(name, changes, claim):
    proof = SpaceProof(name)
    assert refusal_of(verify_space_answer, proof.answer(**changes), entry=proof.entry()).claim == claim


def test_an_answer_without_an_entry_is_best_known_and_has_only_its_floors_bound():
    proof = SpaceProof(WITH_FLOOR)
    floor = proof.floor_bytes()
    verify_space_answer(proof.answer(), floor=floor)
    verify_space_answer(proof.answer(wce2_lower=None))
    scale(proof.floor, "bound", 2)
    for answer, given, claim in [
        (proof.answer(), {}, "enclosure"),
        (proof.answer(wce2_lower=None, status="proved"), {}, "format"),
        (proof.answer(wce2_lower=None, wce2_upper="0"), {}, "enclosure"),
        (proof.answer(status="proved"), {"floor": floor}, "format"),
        (proof.answer(wce2_lower=proof.certificate["wce2_upper"]), {"floor": floor}, "enclosure"),
        (proof.answer(), {"floor": proof.floor_bytes()}, "floor"),
        (proof.answer(), {"floor": SpaceProof("n006_r2_gamma100").floor_bytes()}, "format"),
        (proof.answer(), {"floor": floor, "entry": proof.entry()}, "format"),
    ]:
        assert refusal_of(verify_space_answer, answer, **given).claim == claim


def row_of(name):
    (row,) = (row for row in summary_rows(STORED) if row["certificate"].endswith(f"/{name}.json"))
    return row


@pytest.mark.parametrize(
    ("name", "column", "lie"),
    [
        (CUBE, "dimension", "2"),
        (CUBE, "smoothness", "2"),
        (CUBE, "method", "exhaustive"),
        (CUBE, "every_gamma", "true"),
        (CUBE, "coordinate_error", "0"),
        (CUBE, "undecided_with", "0 1 / 0 1"),
        (CUBE_LATTICE, "lattice_generator", "2 3"),
        (CUBE_LATTICE, "permutation", "0 2 4 6 1 3 5 0 3 6 2 5 1 4"),
        (LATTICE, "gamma", "1,50"),
        (LATTICE, "wce2_exact", ""),
        (WITH_FLOOR, "status", "proved"),
        (WITH_FLOOR, "gap", "0"),
        (NO_FLOOR, "gap", "1"),
        (NO_FLOOR, "permutation", "0"),
    ],
)
def test_a_summary_row_that_lies_is_refused(name, column, lie):
    refusal = refusal_of(check_summary, STORED, as_csv([row_of(name) | {column: lie}]))
    assert refusal.claim == "summary" and column in refusal.cause


def test_a_summary_names_the_space_of_each_row_unless_all_are_in_the_plane(tmp_path):
    def without(row, *columns):
        return {column: text for column, text in row.items() if column not in columns}

    root = shutil.copytree(STORED, tmp_path / "both")
    shutil.copytree(PLANE, root, dirs_exist_ok=True)
    cube = row_of("n005_d3_gamma6")
    (plane,) = (row for row in summary_rows(PLANE) if (row["n"], row["gamma"]) == ("5", "6"))
    plane = {column: plane.get(column) for column in cube} | {"dimension": "2", "smoothness": "1"}
    check_summary(root, as_csv([plane, cube]))
    for rows in (
        [cube, cube],
        [plane | {"dimension": "3"}],
        [without(plane, "smoothness")],
        [without(cube, "dimension", "smoothness")],
    ):
        assert refusal_of(check_summary, root, as_csv(rows)).claim == "summary"
