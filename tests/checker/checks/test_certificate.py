"""Damaged proofs. Digests and seals are renewed after the damage, so the mathematics has to refuse it."""

import hashlib
import json
import os
from fractions import Fraction

import pytest
from proof_editing import Proof, as_csv, certificate_path, shift, summary_rows

from torusqmc.checker import Refusal, check_summary, verify_certificate

TINY = Fraction(1, 10**60)
DAMAGES = []


def damage(claim, cause, n=11, gamma="6", fixture="results"):
    def register(function):
        DAMAGES.append(pytest.param(function, claim, cause, n, gamma, fixture, id=function.__name__))

    return register


def refused(path, claim, cause):
    with pytest.raises(Refusal, match=cause) as caught:
        verify_certificate(path)
    assert caught.value.claim == claim
    assert caught.value.file is not None
    assert len(str(caught.value).splitlines()) == 1


@damage("floor", "bound is above")
def raised_floor(p):
    shift(p.floor, "bound", "1e-9")


@damage("floor", "Fourier")
def negative_fourier_coefficient(p):
    p.floor["coefficients"][0][0] -= 2**58  # lowers p, so p ≤ K still holds


@damage("floor", "Bernstein")
def spline_above_the_kernel(p):
    p.floor["coefficients"] = [[c + 2**42 for c in row] for row in p.floor["coefficients"]]  # same spectrum


@damage("floor", "Bernstein")
def spline_above_the_kernel_in_the_last_patch(p):
    p.floor["coefficients"][-1][-1] += 2**60


@damage("floor", "symmetric")
def asymmetric_floor(p):
    p.floor["coefficients"][1][2] -= 1


@damage("floor", "nu is outside")
def nu_above_a_sixth(p):
    p.floor["nu"] = "1/5"


@damage("floor", "cuts")
def cut_outside_its_interval(p):
    p.floor["cuts"] = ["1/2", "3/2"]


@damage("threshold", "too low")
def lowered_threshold(p):
    p.plan["threshold"] = p.floor["bound"]


@damage("threshold", "kappa is too large")
def raised_kappa(p):
    shift(p.certificate, "kappa", "1/100")


@damage("threshold", "out of range")
def negative_kappa(p):
    p.certificate["kappa"] = "-1/2"


@damage("screen", "level")
def lowered_screen_level(p):
    p.plan["screen"]["level"] = p.floor["bound"]


@damage("screen", "weight is too large")
def raised_screen_weight(p):
    p.plan["screen"]["weight"] = p.n**3 // 3


@damage("screen", "weight is above")
def screen_weight_that_would_overflow(p):
    p.plan["screen"]["weight"] = 2**64


@damage("cover", "no shard covers")
def dropped_prefix(p):
    p.plan["shards"][0].pop()


@damage("cover", "no shard covers")
def dropped_shard(p):
    p.plan["shards"].pop()
    p.shards.pop()


@damage("cover", "one file for each shard")
def dropped_shard_file(p):
    p.shards.pop()


@damage("cover", "repeats")
def repeated_prefix(p):
    p.plan["shards"][1].append(p.plan["shards"][0][0])


@damage("cover", "extends")
def nested_prefix(p):
    p.plan["shards"][1].append([0])


@damage("cover", "not live")
def dead_prefix(p):
    p.plan["shards"][0].append([0, p.n - 1])


@damage("cover", "no shard covers", n=8, fixture="exhaustive_results")
def dropped_exhaustive_prefix(p):
    p.plan["shards"][0].pop()


@damage("replay", "is missing")
def dropped_class(p):
    p.drop_class(p.loser()["permutation"])


@damage("replay", "is missing", n=7, fixture="exhaustive_results")
def dropped_exhaustive_class(p):
    p.drop_class([0, 1, 4, 6, 3, 5, 2])  # the class that the paper's symmetry conditions lose


@damage("replay", "does not keep")
def added_class(p):
    line = list(range(p.n))
    p.shards[0]["rows"].insert(0, line)
    p.witnesses.append({"head": {**p.witnesses[0]["head"], "denominator": p.n}, "rows": [[line] * 3]})


@damage("replay", "more nodes")
def too_few_nodes(p):
    p.shards[0]["head"]["nodes"] -= 1


@damage("replay", "nodes, not")
def too_many_nodes(p):
    p.shards[0]["head"]["nodes"] += 1


@damage("witness", "outside its cell")
def witness_outside_its_cell(p):
    x = p.loser()["x"]
    x[1], x[2] = x[2], x[1]


@damage("witness", "outside its cell")
def witness_past_the_last_wall(p):
    w = p.loser()
    w["y"][w["permutation"].index(p.n - 1)] = w["denominator"] + 1


@damage("witness", "outside its cell")
def candidate_off_the_origin(p):
    p.certificate["candidate"]["y"][0] = -1


@damage("exclusion", "is not excluded", n=7, fixture="exhaustive_results")
def runner_up_named_as_winner(p):
    p.certificate.update(candidate=p.loser(), rivals=[])


@damage("threshold", "too")
def runner_up_named_as_pruned_winner(p):
    p.certificate.update(candidate=p.loser(), rivals=[])


@damage("exclusion", "is not excluded")
def witness_that_excludes_nothing(p):
    p.spoil_rival()


@damage("exclusion", "has no witness")
def dropped_witness(p):
    p.drop_class(p.loser()["permutation"], shards=False)


@damage("exclusion", "has no witness")
def dropped_witness_tables(p):
    p.witnesses.clear()


@damage("exclusion", "in no shard")
def class_dropped_from_the_shards_alone(p):
    p.drop_class(p.loser()["permutation"], witnesses=False)


@damage("exclusion", "candidate's class")
def dropped_winner(p):
    p.drop_class(p.winner)


@damage("exclusion", "share a class")
def repeated_rival(p):
    p.certificate["rivals"] = [p.loser(), p.loser()]


@damage("exclusion", "status")
def undecided_called_proved(p):
    p.leave_undecided()
    p.certificate["status"] = "proved"


@damage("exclusion", "wrongly listed")
def excluded_class_called_undecided(p):
    p.certificate.update(status="undecided", undecided=[p.loser()["permutation"]])


@damage("enclosure", "wce2_lower")
def undecided_class_left_out_of_the_enclosure(p):
    lower = p.certificate["wce2_lower"]
    p.leave_undecided()
    p.certificate["wce2_lower"] = lower


@damage("enclosure", "wce2_upper", n=13)
def enclosure_narrowed_from_above(p):
    shift(p.certificate, "wce2_upper", -TINY)


@damage("enclosure", "wce2_lower")
def enclosure_narrowed_from_below(p):
    p.certificate["wce2_lower"] = p.certificate["wce2_upper"]


@damage("enclosure", "too wide")
def widened_enclosure(p):
    shift(p.certificate, "wce2_lower", "-1e-15")


@damage("enclosure", "convexity is not proved")
def raised_convexity(p):
    p.certificate["convexity"] = "1/12"


@damage("enclosure", "not an exact minimiser")
def dropped_convexity(p):
    p.certificate["convexity"] = None


@damage("enclosure", "lattice_generator")
def false_lattice(p):
    p.certificate["lattice_generator"] = p.winner[1]


@damage("enclosure", "every_gamma")
def every_gamma_off_the_grid(p):
    p.certificate["every_gamma"] = True


@damage("enclosure", "every_gamma", n=13, gamma="1")
def every_gamma_from_gamma_one(p):
    p.certificate["every_gamma"] = True


@damage("enclosure", "wce2_lower", n=14)
def best_known_bound_above_the_floor(p):
    p.certificate["wce2_lower"] = p.certificate["wce2_upper"]


@damage("points", "differs")
def edited_point_file(p):
    p.points[3][1] = p.points[3][1][:22]


@damage("points", "N points")
def dropped_point(p):
    p.points.pop()


@damage("points", "N points")
def points_parted_by_a_character_that_is_no_line_end_in_csv(p):
    x, y = p.points.pop()
    p.points[-1][1:] = [f"{p.points[-1][1]}\f{x}", y]


@damage("points", "coordinate_error")
def understated_coordinate_error(p):
    p.certificate["coordinate_error"] = str(Fraction(p.certificate["coordinate_error"]) / 10**6)


@damage("format", "status", n=14)
def best_known_called_proved(p):
    p.certificate["status"] = "proved"


@damage("format", "n should be 11")
def floor_of_another_n(p):
    p.floor = Proof(p.source, 10, "6").floor


@damage("format", "n should be 10")
def certificate_of_another_n(p):
    p.certificate = Proof(p.source, 10, "6").certificate


@damage("format", "another gamma")
def certificate_of_another_gamma(p):
    p.certificate = Proof(p.source, 11, "1").certificate


@damage("format", "gamma is outside")
def gamma_past_convexity(p):
    p.certificate["gamma"] = "7"


@damage("format", "index should be 0")
def swapped_shards(p):
    p.shards.reverse()


@damage("format", "do not increase")
def repeated_row(p):
    table = next(shard for shard in p.shards if shard["rows"])
    table["rows"].append(table["rows"][-1])


@damage("format", "threshold should be null", n=7, fixture="exhaustive_results")
def exhaustive_plan_that_prunes(p):
    p.plan["threshold"] = "1/100"


@damage("format", "not a permutation")
def repeated_value(p):
    p.winner[1] = p.winner[2]


@damage("format", "not a rational")
def float_for_a_rational(p):
    p.certificate["kappa"] = 0.4


@damage("format", "not a rational")
def zero_denominator(p):
    p.certificate["kappa"] = "1/0"


@damage("format", "integers")
def boolean_for_an_integer(p):
    p.winner[0] = False


@damage("format", "'rivals' is missing")
def missing_key(p):
    del p.certificate["rivals"]


@damage("format", "limit of 144")
def oversized_n(p):
    p.certificate["n"] = 10**9


@damage("format", "limit of 2,000")
def oversized_integer(p):
    p.certificate["candidate"]["denominator"] = 10**2000


@damage("format", "limit of 2,000")
def oversized_rational(p):
    p.certificate["kappa"] = "1/" + "3" * 10**6


@damage("format", "not a decimal")
def oversized_exponent(p):
    p.points[1][0] = "1e-999999999"


@damage("format", "limit of 8 entries")
def too_many_cuts(p):
    p.floor["cuts"] = [f"{i}/10" for i in range(1, 10)]


@damage("format", "limit of 1024")
def oversized_cut(p):
    p.floor["cuts"] = ["1/65537"]


@damage("format", f"limit of {2**62}")
def oversized_coefficient(p):
    p.floor["coefficients"][0][0] = -(2**62) - 1


@damage("format", "limit of 4096")
def too_many_shards(p):
    p.plan["shards"] += [[]] * 4095


@damage("format", "limit of 16 MiB")
def oversized_document(p):
    p.certificate["note"] = " " * 2**24


@damage("format", "limit of 1 MiB")
def oversized_line(p):
    p.shards[0]["rows"].append([0] * 2**20)


@damage("format", "outside")
def oversized_threshold(p):
    p.plan["threshold"] = str(10**30)


@pytest.mark.parametrize(("edit", "claim", "cause", "n", "gamma", "fixture"), DAMAGES)
def test_a_damaged_proof_is_refused(edit, claim, cause, n, gamma, fixture, request, tmp_path):
    proof = Proof(request.getfixturevalue(fixture), n, gamma)
    edit(proof)
    refused(proof.save(tmp_path), claim, cause)


@pytest.mark.parametrize("part", ["certificate", "floor", "plan", "shards", "witnesses"])
def test_an_unknown_version_is_refused(part, results, tmp_path):
    proof = Proof(results, 7, "6")
    data = getattr(proof, part)
    (data[0]["head"] if isinstance(data, list) else data)["version"] = 2
    refused(proof.save(tmp_path), "format", "version should be 1")


def rewrite(certificate, name, change):
    """Change a file's bytes. A table's reference is renewed, so that its seal has to refuse it."""
    file = certificate.parent.parent / name
    old = hashlib.sha256(file.read_bytes()).hexdigest()
    file.write_bytes(change(file.read_bytes()))
    if name.endswith(".jsonl"):
        certificate.write_text(
            certificate.read_text().replace(old, hashlib.sha256(file.read_bytes()).hexdigest())
        )


@pytest.mark.parametrize(
    "name", ["certificates/proof.json", "floor.json", "plan.json", "shard0.jsonl", "witnesses0.jsonl"]
)
@pytest.mark.parametrize(
    "change",
    [
        lambda b: b"",
        lambda b: b[: len(b) // 2],
        lambda b: b"\xff" + b,
        lambda b: b"[" * 10**5,
        lambda b: b"1",
    ],
    ids=["empty", "truncated", "binary", "nested", "scalar"],
)
def test_a_broken_file_is_refused(name, change, results, tmp_path):
    certificate = Proof(results, 7, "6").save(tmp_path)
    rewrite(certificate, name, change)
    refused(certificate, "format", name)


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("floor.json", lambda b: b + b"\n", "another SHA-256"),
        ("shard0.jsonl", lambda b: b"".join(b.splitlines(True)[:-1]), "no seal"),
        ("shard0.jsonl", lambda b: b + b, "follow the seal"),
        ("shard0.jsonl", lambda b: b" " + b, "sha256 should be"),
        ("shard0.jsonl", lambda b: b.replace(b'"rows": ', b'"rows": -1, "was": '), "rows should be"),
        ("certificates/proof.json", lambda b: b'{"status": "undecided", ' + b[1:], "repeated"),
        ("certificates/proof.json", lambda b: b.replace(b'"plan.json', b'"../plan.json'), "leaves"),
        ("certificates/proof.json", lambda b: b.replace(b'"plan.json', b'"a\\nproved'), "no such file"),
    ],
)
def test_digests_seals_and_paths_are_checked(name, change, cause, results, tmp_path):
    certificate = Proof(results, 7, "6").save(tmp_path)
    rewrite(certificate, name, change)
    refused(certificate, "format", cause)


def test_a_pipe_is_refused_and_not_read(results, tmp_path):
    certificate = Proof(results, 7, "6").save(tmp_path)
    (tmp_path / "plan.json").unlink()
    os.mkfifo(tmp_path / "plan.json")
    refused(certificate, "format", "no such file")


def test_a_shard_of_another_plan_is_refused(results, tmp_path):
    certificate = Proof(results, 7, "6").save(tmp_path)
    plan = json.loads(certificate.read_text())["plan"]["sha256"].encode()
    rewrite(certificate, "shard0.jsonl", lambda b: b.replace(plan, plan[::-1]))
    refused(certificate, "format", "plan should be")


@pytest.mark.parametrize(
    ("n", "column", "value"),
    [
        (11, "n", "12"),
        (11, "gamma", "1"),
        (14, "status", "proved"),
        (11, "method", "exhaustive"),
        (11, "points", "points/other.csv"),
        (11, "permutation", "0 1 2 3 4 5 6 7 8 9 10"),
        (11, "lattice_generator", "3"),
        (11, "wce2_lower", "1"),
        (11, "wce2_lower", "0"),
        (11, "wce2_upper", "0"),
        (11, "wce2_upper", "1"),
        (11, "wce", "0.1"),
        (11, "wce2_exact", "1/50"),
        (11, "coordinate_error", "0"),
        (11, "every_gamma", "true"),
        (11, "undecided_with", "0 1"),
        (11, "gap", "0"),
        (14, "gap", "0"),
    ],
)
def test_an_edited_summary_row_is_refused(n, column, value, results):
    (row,) = (
        r for r in summary_rows(results) if results / r["certificate"] == certificate_path(results, n, "6")
    )
    check_summary(results, as_csv([row]))
    with pytest.raises(Refusal, match=f"column {column} ") as caught:
        check_summary(results, as_csv([{**row, column: value}]))
    assert caught.value.claim == "summary"


def test_a_malformed_summary_is_refused(results):
    row = summary_rows(results)[0]
    for text in "", "n,gamma\n1,6\n", as_csv([row, row]), as_csv([row]) + '1,"', "n,n\n":
        with pytest.raises(Refusal) as caught:
            check_summary(results, text)
        assert caught.value.claim == "summary"
