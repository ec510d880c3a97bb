"""The checker accepts true proofs, says what it proved, and stands alone."""

import hashlib
import json
import random
import re
import resource
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from proof_editing import Proof, certificate_path, shift, spy_on_replays, summary_rows, table_text

from torusqmc.checker import (
    Refusal,
    Verdict,
    check_certificate,
    check_summary,
    replay_shard,
    report,
    run,
    verify_certificate,
)
from torusqmc.checker.checks import evidence
from torusqmc.checker.checks.floor import gap_of
from torusqmc.checker.checks.spline import gap_at
from torusqmc.checker.formats.files import pin
from torusqmc.checker.formats.floor import read_plane_floor
from torusqmc.checker.formats.plan import read_plan
from torusqmc.checker.formats.witness import WitnessOf
from torusqmc.checker.methods.walk import leaves
from torusqmc.checker.methods.walk import nodes as walk_nodes
from torusqmc.checker.methods.walk.cell import bound_cell
from torusqmc.checker.methods.walk.cover import check_cover
from torusqmc.checker.methods.walk.grid_sums import slope_table
from torusqmc.checker.methods.walk.rules import rules_of
from torusqmc.checker.methods.walk.tree import read_pruned_tree


@pytest.mark.parametrize("options", [[], ["--no-replay"]])
def test_the_command_loads_nothing_of_the_prover(options, results):
    script = (
        "import atexit, runpy, sys; atexit.register(lambda: print(*sys.modules));"
        "runpy.run_module('torusqmc', run_name='__main__')"
    )
    command = [sys.executable, "-c", script, "verify", certificate_path(results, 7, "6"), *options]
    modules = set(
        subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1].split()
    )
    ours = {name.split(".")[1] for name in modules if name.startswith("torusqmc.")}
    assert "checker" in ours and ours <= {"checker", "cli", "errors"}
    assert not modules & {"snakemake", "pandas", "matplotlib", "scipy.optimize"}
    assert ("numba" in modules) == (not options)


@pytest.mark.parametrize("fixture", ["results", "exhaustive_results"])
def test_every_row_of_a_run_is_verified(fixture, request, capsys):
    root = request.getfixturevalue(fixture)
    assert run(root) == 0
    theorems = [line for line in capsys.readouterr().out.splitlines() if "the intervals are" not in line]
    for row, theorem in zip(summary_rows(root), theorems, strict=True):
        verdict = {"proved": "proved.", "best-known": "best known, optimality is NOT proved."}[row["status"]]
        assert theorem.startswith(f"N = {row['n']}, γ = {row['gamma']}: {verdict}")
        assert f"({row['permutation']})" in theorem


def test_the_fibonacci_lattice_has_its_closed_form(results):
    theorem = verify_certificate(certificate_path(results, 13, "6"))
    assert f"is exactly {9 * Fraction(1829, 1028196)}." in theorem
    assert "every γ" in theorem


@pytest.mark.parametrize(("n", "gamma"), [(11, "6"), (11, "1"), (13, "6"), (14, "6")])
def test_resealing_alone_changes_nothing(n, gamma, results, tmp_path):
    original = verify_certificate(certificate_path(results, n, gamma))
    assert verify_certificate(Proof(results, n, gamma).save(tmp_path)) == original


def test_an_undecided_certificate_names_its_classes(results, tmp_path):
    proof = Proof(results, 11, "6")
    proof.leave_undecided()
    theorem = verify_certificate(proof.save(tmp_path))
    assert ": undecided." in theorem and "exactly one" not in theorem
    assert " ".join(map(str, proof.certificate["undecided"][0])) in theorem


def test_a_best_known_certificate_needs_no_floor(results, tmp_path):
    proof = Proof(results, 14, "6")
    proof.floor = proof.certificate["floor"] = proof.certificate["wce2_lower"] = None
    assert "below" not in verify_certificate(proof.save(tmp_path))


def test_only_the_replay_sees_a_dropped_class_and_a_verdict_without_it_says_so(results, tmp_path, capsys):
    proof = Proof(results, 11, "6")
    sigma = proof.loser()["permutation"]
    index = next(i for i, shard in enumerate(proof.shards) if sigma in shard["rows"])
    proof.drop_class(sigma)
    path = proof.save(tmp_path)
    assert run(path, replay=False) == 0
    out = capsys.readouterr().out
    assert "NOT a full proof" in out and "proved" not in out
    assert run(path) == 1
    out, err = capsys.readouterr()
    assert not out and "claim `replay`" in err
    with pytest.raises(Refusal, match="is missing"):
        replay_shard(tmp_path, tmp_path / "plan.json", tmp_path / f"shard{index}.jsonl")
    assert verify_certificate(path, replayed=[shard["sha256"] for shard in proof.certificate["shards"]])


def test_a_digest_in_replayed_skips_no_other_check(results, tmp_path):
    proof = Proof(results, 7, "6")
    shift(proof.floor, "bound", "1e-9")
    with pytest.raises(Refusal, match="`floor`"):
        verify_certificate(proof.save(tmp_path), replayed=[proof.certificate["floor"]["sha256"]])


def test_work_that_several_gammas_share_is_done_once(results, monkeypatch):
    floors, shards = [], spy_on_replays(monkeypatch)
    monkeypatch.setattr(evidence, "check_floor", lambda floor: floors.append(floor.file.path))
    assert run(results) == 0
    assert len(floors) == len(set(floors)) > 0 and len(shards) == len(set(shards)) > 0


def test_a_long_replay_resumes_and_shows_the_time_left(exhaustive_results, monkeypatch, capsys):
    c = json.loads(certificate_path(exhaustive_results, 9, "6").read_text())
    clock = iter(range(0, 10**9, 10))
    monkeypatch.setattr(
        walk_nodes, "BATCH", 1
    )  # little room for leaves makes the walk return, and resume, often
    monkeypatch.setattr(report, "monotonic", lambda: next(clock))
    replay_shard(
        exhaustive_results, *(exhaustive_results / file["path"] for file in (c["plan"], c["shards"][0]))
    )
    assert capsys.readouterr().err.count(" left\n") > 100


def test_the_most_shards_verify_with_few_open_files(exhaustive_results, tmp_path):
    proof = Proof(exhaustive_results, 7, "6")
    (shard,), table = proof.shards, proof.witnesses[0]
    original = verify_certificate(proof.save(tmp_path))
    proof.plan["shards"] += [[]] * 4095
    proof.shards += [{"head": {**shard["head"], "index": i, "nodes": 0}, "rows": []} for i in range(1, 4096)]
    proof.witnesses += [{**table, "rows": table["rows"][-1:]}] * 512  # all are being read until the end
    path, limits = proof.save(tmp_path), resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, limits[1]))
    try:
        assert verify_certificate(path) == original
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)


def test_the_folder_and_its_summary(results, tmp_path, capsys):
    left_out = shutil.ignore_patterns("figures", "intervals*")
    root = shutil.copytree(results, tmp_path / "results", ignore=left_out)
    summary, path = root / "tables/summary.csv", certificate_path(root, 1, "6")
    head, *rows = summary.read_text().splitlines()
    (row,) = (row for row in rows if path.name in row)
    summary.write_text(f"{head}\n{row}\n")
    assert run(root) == 0
    out, err = capsys.readouterr()
    assert len(out.splitlines()) == len(rows) and "Not checked" not in err
    assert err.endswith(f"Verified {len(rows)} of {len(rows)} certificates and 1 of 1 summary rows.\n")
    summary.write_text(f"{head}\n{row.replace('proved', 'undecided')}\n")
    assert run(root) == run(path) == 1
    assert capsys.readouterr().err.count("claim `summary`") == 2
    summary.write_text(f"{head}\n")
    assert run(root, replay=False) == 0
    assert capsys.readouterr().err.endswith("and 0 of 0 summary rows, without the replay.\n")
    summary.unlink()
    path.write_text("")
    assert run(root, replay=False) == 1
    out, err = capsys.readouterr()
    assert len(out.splitlines()) == len(rows) - 1 and "no summary" in err


def test_nothing_to_verify_is_a_failure(results, tmp_path, capsys):
    assert run(tmp_path) == run(tmp_path / "absent") == 1
    capsys.readouterr()
    (tmp_path / "tables").mkdir()
    head = (results / "tables/summary.csv").read_text().splitlines()[0]
    (tmp_path / "tables/summary.csv").write_text(f"{head}\n")
    assert run(tmp_path) == 1
    assert "nothing to verify" in capsys.readouterr().err


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(Path(__file__).parents[1] / "stored/version1", tmp_path / "stored")


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def write_false_copy(source, target):
    """Write a certificate that agrees with the source's summary row, and that `threshold` refuses."""
    target.write_text(json.dumps({**json.loads(source.read_text()), "kappa": "99/100"}))


@pytest.mark.parametrize("folder", ["certificates", "best_known"])
def test_a_false_certificate_with_no_row_fails_the_folder(folder, stored, capsys):
    write_false_copy(certificate_path(stored, 6, "6"), stored / folder / "other.json")
    assert run(stored) == 1
    last = capsys.readouterr().err.splitlines()[-1]
    assert last.startswith("Verified 6 of 7 certificates and 6 of 6 summary rows. FAILED: threshold.")


def test_a_broken_summary_fails_the_folder_and_hides_no_certificate(stored, capsys):
    (stored / "tables/summary.csv").write_text("n,n\n")
    assert run(stored) == 1
    assert "Verified 6 of 6 certificates and 0 of 0 summary rows. FAILED: summary." in capsys.readouterr().err


def test_a_row_passes_only_if_the_certificate_that_it_names_is_verified(stored, capsys):
    named = certificate_path(stored, 6, "6")
    given = Path(shutil.copy(named, named.with_name("copy.json")))
    assert run(given) == 0
    assert capsys.readouterr().err.endswith("Verified 2 of 2 certificates and 1 of 1 summary rows.\n")
    write_false_copy(given, named)
    assert run(given) == 1
    assert "Verified 1 of 2 certificates and 0 of 1 summary rows. FAILED" in capsys.readouterr().err


def test_a_summary_can_be_held_to_the_certificates_that_passed(stored):
    text = (stored / "tables/summary.csv").read_text()
    verified = [check_certificate(stored / row["certificate"]).certificate for row in summary_rows(stored)]
    check_summary(stored, text, verified=verified)
    for too_few in [], verified[1:]:
        with pytest.raises(Refusal, match=r"`summary`.*was not verified"):
            check_summary(stored, text, verified=too_few)
    write_false_copy(certificate_path(stored, 6, "6"), certificate_path(stored, 6, "6"))
    check_summary(stored, text)
    with pytest.raises(Refusal, match="was not verified"):
        check_summary(stored, text, verified=verified)


def test_a_verdict_names_what_was_checked_and_says_if_it_rests_on_receipts(stored):
    path = certificate_path(stored, 6, "6")
    c = json.loads(path.read_text())
    verdict = check_certificate(path)
    assert verdict == Verdict(verify_certificate(path), sha256(path), sha256(stored / c["points"]))
    assert "receipt" not in verdict.theorem
    assert check_certificate(path, replayed=["0" * 64]) == verdict
    receipts = [replay_shard(stored, stored / c["plan"]["path"], stored / s["path"]) for s in c["shards"]]
    assert receipts == [shard["sha256"] for shard in c["shards"]]
    for count in 1, 2:
        theorem = verify_certificate(path, replayed=receipts[:count])
        assert theorem.startswith(verdict.theorem)
        assert f"rests on the receipt of an earlier replay for {count} of its shards" in theorem


def test_a_theorem_holds_at_its_own_gamma(stored, capsys):
    assert run(stored) == 0
    out = capsys.readouterr().out
    assert "receipt" not in out  # a replay that another γ shared is no receipt
    for row, theorem in zip(summary_rows(stored), out.splitlines(), strict=True):
        assert f"At γ = {row['gamma']}, " in theorem
        assert ("At this γ, exactly one set" in theorem) == (row["status"] == "proved")


def k(t):
    return (t * t - abs(t) + Fraction(1, 6)) / 2


@pytest.mark.parametrize("n", [1, 2, 5, 12])
def test_witness_arithmetic_follows_the_specification(n):
    rng, d, mu, everyone = random.Random(n), 7, Fraction(2, 3), range(n)  # a small D puts points on walls
    for _ in range(10):
        sigma = [0, *rng.sample(range(1, n), n - 1)]
        xs, heights = ([0, *sorted(rng.choices(range(d + 1), k=n - 1))] for _ in "xy")
        ys = [heights[rank] for rank in sigma]
        x, y = ([Fraction(value, d) for value in values] for values in (xs, ys))
        pairs = [(k(x[i] - x[j]), k(y[i] - y[j])) for i, j in product(everyone, everyone)]
        bound = energy = sum(mu * (a + b) + a * b for a, b in pairs) - mu / 6
        for u, v, rank in (x, y, everyone), (y, x, sigma):
            for_pair = [
                (i, (2 * (u[i] - u[j]) - (1 if rank[i] > rank[j] else -1)) * (mu + k(v[i] - v[j])))
                for i, j in product(everyone, everyone)
                if i != j
            ]
            bound -= sum(slope * u[i] for i, slope in for_pair)
            bound += min(sum(slope for i, slope in for_pair if rank[i] >= r) for r in range(1, n + 1))
        data = {"permutation": sigma, "denominator": d, "x": xs, "y": ys}
        witness = bound_cell(WitnessOf(n, 2).read(data, "a witness"), 1 / mu)
        assert (witness.energy, witness.bound) == (energy, bound)


def least_member(sigma):
    n, inverse = len(sigma), np.argsort(sigma)
    return min(
        (sign * (np.roll(row, -start) - row[start]) % n).tolist()
        for row, start, sign in product([sigma, sigma[::-1], inverse, inverse[::-1]], range(n), [1, -1])
    )


@pytest.mark.parametrize("n", [1, 2, 9, 30, 143, 144])
def test_the_compiled_leaf_tests_follow_the_specification(n):
    def q(a):
        return 6 * (a % n) ** 2 - 6 * (a % n) * n + n * n - 1

    rng, everyone = random.Random(n), range(n)
    halves = [*range(n // 2), *reversed(range(n // 2, n))]  # a large gradient
    for sigma in halves, [0, *rng.sample(range(1, n), n - 1)]:
        expected = sum(
            sum((2 * ((u[i] - u[j]) % n) - n) * q(v[i] - v[j]) for j in everyone if j != i) ** 2
            for u, v in [(everyone, sigma), (sigma, everyone)]
            for i in everyone
        )
        batch, table = np.array([sigma], np.uint8), q(np.subtract.outer(everyone, everyone))
        grid_sums, squares = leaves.screen_sums(batch, table, slope_table(n))
        assert squares.tolist() == [expected]
        assert grid_sums.tolist() == [(table * table[np.ix_(sigma, sigma)]).sum()]
        assert leaves.has_lower_image(batch).tolist() == [least_member(sigma) < sigma]
        assert (leaves.least_members(batch) != batch).any(axis=1).tolist() == [least_member(sigma) < sigma]
        assert leaves.least_members(batch).tolist() == [least_member(sigma)]


def test_the_compiled_code_holds_no_float():
    # Numba silently turns a mix of signed and unsigned integers into floating point.
    for kernel in walk_nodes.walk, leaves.add_screen_sums, leaves.mark_lower_images, leaves.replace_by_least:
        # The listing holds the kernel's helpers too.
        assert not re.search(r"\b[su]itofp\b", kernel.inspect_llvm(kernel.signatures[0]))


@pytest.mark.parametrize(("n", "g"), [(9, 2), (32, 7), (34, 13), (89, 34), (144, 55)])
def test_the_walk_follows_the_specification_past_32_values(n, g, tmp_path):
    """Below a long prefix of a lattice, count the live prefixes from the definition of W."""
    a = np.subtract.outer(range(n), range(n)) % n
    q, lattice = 6 * a * a - 6 * a * n + n * n - 1, np.arange(n) * g % n
    top = int((q * q[np.ix_(lattice, lattice)]).sum()) + 3 * n**3
    room, nodes, classes = top - 3 * n * n * (n * n - 1), 0, set()

    def visit(prefix):
        nonlocal nodes
        j, i = len(prefix), np.arange(len(prefix))
        intervals = (np.minimum.outer(i, i) + 1) * (j - np.maximum.outer(i, i))  # that hold both positions
        w = int((intervals * (q + 3 - 3 * n * (a == 0))[np.ix_(prefix, prefix)]).sum())
        if j == n:
            classes.add(tuple(least_member(prefix)))
        if j == n or 12 * n * n * w <= (j + 1) ** 2 * room:
            nodes += 1
            for b in set(range(n)) - set(prefix):
                visit([*prefix, b])

    visit(start := lattice[: n - 6].tolist())
    assert 7 <= nodes < 1957  # the lattice is live, and the rule prunes

    def write(name, kind, **content):
        text = json.dumps({"format": f"torusqmc-{kind}", "version": 1, "n": n, **content})
        (tmp_path / name).write_text(text)
        return {"path": name, "sha256": hashlib.sha256(text.encode()).hexdigest()}

    floor = write("floor", "floor", nu="1/24", bound="0", cuts=[], coefficients=[[0] * (n + 1)] * (n + 1))
    rules = {"threshold": str(Fraction(top + n * n, 144 * n**4)), "pair_rule": False, "screen": None}
    plan = write("plan", "plan", method="pruned", floor=floor, shards=[[start]], **rules)
    head = {"format": "torusqmc-shard", "version": 1, "n": n, "plan": plan["sha256"], "index": 0}
    (tmp_path / "shard").write_text(table_text({"head": {**head, "nodes": nodes}, "rows": sorted(classes)}))
    replay_shard(tmp_path, tmp_path / "plan", tmp_path / "shard")


def test_the_cover_and_the_walk_follow_the_pair_rule(results, tmp_path):
    proof, n = Proof(results, 8, "6"), 8
    shift(proof.plan, "threshold", "1/50")
    shift(proof.floor, "bound", "3/200")  # a false floor, or the variance rule would do all the pruning
    proof.plan.update(pair_rule=True, screen=None)
    proof.save(tmp_path)
    plan = rules_of(read_pruned_tree(read_plan(tmp_path, pin(tmp_path / "plan.json"))))
    floor = read_plane_floor(pin(tmp_path / "floor.json"), n)
    room = (Fraction(proof.plan["threshold"]) - floor.claim.bound) * 2**40 // 1
    cost = {(a, b): 2 * (gap_at(gap_of(floor), a, b) * 2**40 // 1) for a, b in product(range(n), range(n))}

    def passes_variance_rule(prefix):
        j, i = len(prefix), np.arange(len(prefix))
        intervals = (np.minimum.outer(i, i) + 1) * (j - np.maximum.outer(i, i))
        return (intervals * plan.q_prime[np.ix_(prefix, prefix)]).sum() <= plan.w_limit[j]

    def passes_pair_rule(p):
        return sum(cost[j - i, (p[j] - p[i]) % n] for i, j in combinations(range(len(p)), 2)) <= room

    live, cut = [[[0, b] for b in range(1, n // 2 + 1)]], 0
    for _ in range(n - 2):
        longer = [[*p, b] for p in live[-1] for b in range(n) if b not in p]
        longer = list(filter(passes_variance_rule, longer))
        live.append(list(filter(passes_pair_rule, longer)))
        cut += len(longer) - len(live[-1])
    assert cut > 0 and live[-1]
    dead_ends = [p for j in range(4) for p in live[j] if all(child[:-1] != p for child in live[j + 1])]
    head = {**proof.shards[0]["head"], "nodes": len(dead_ends) + sum(map(len, live[4:]))}
    proof.plan["shards"] = [dead_ends + live[4]]
    proof.shards = [{"head": head, "rows": sorted({tuple(least_member(leaf)) for leaf in live[-1]})}]
    proof.save(tmp_path)
    check_cover(read_pruned_tree(read_plan(tmp_path, pin(tmp_path / "plan.json"))))
    replay_shard(tmp_path, tmp_path / "plan.json", tmp_path / "shard0.jsonl")
