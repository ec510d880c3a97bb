"""The method `lattice` in the plane, and the search for cheap prefixes that both smoothnesses share."""

import hashlib
import json
import math
import random
import re
import shutil
from fractions import Fraction
from functools import cache
from importlib.resources import files
from itertools import combinations, permutations
from pathlib import Path
from tarfile import open as open_archive

import numpy as np
import pytest
from proof_editing import Proof, as_csv, grid_energy, shift, summary_rows, write_text
from space_editing import scale

from torusqmc.checker import (
    Interval,
    Refusal,
    check_certificate,
    check_summary,
    run,
    verify_answer,
    verify_best_known,
    verify_entry,
    verify_space_answer,
    verify_space_entry,
)
from torusqmc.checker.methods.fibonacci import pairs
from torusqmc.checker.methods.fibonacci.curvature import plane_modulus

FROZEN = Path(__file__).parents[2] / "stored/f40030d/plane"
TINY = Fraction(1, 10**40)


@cache
def shipped_floor(n):
    with open_archive(files("torusqmc") / f"data/evidence/n{n:03}.tar.xz") as archive:
        return archive.extractfile(f"pruned/n{n:03}/floor.json").read()


def ranks_of(n, g):
    return [i * g % n for i in range(n)]


def wce2(n, g, gamma):
    gamma = Fraction(gamma)
    return str((gamma**2 * grid_energy(ranks_of(n, g)) + gamma / 6) / n**2)


class LatticeProof(Proof):
    """A certificate from the floor that ships for this N, whose ν is 1/18."""

    def __init__(self, n=13, g=5, gamma="6"):
        ranks = ranks_of(n, g)
        self.n, self.plan, self.shards, self.witnesses = n, None, [], []
        self.floor = json.loads(shipped_floor(n))
        self.points = [["x", "y"], *([f"{10**30 * a // n}e-30" for a in at] for at in enumerate(ranks))]
        self.certificate = {
            **{"format": "torusqmc-certificate", "version": 1, "n": n, "gamma": gamma, "reach": "12"},
            **{"method": "lattice", "status": "proved", "kappa": "1/6", "every_gamma": True},
            **{"coordinate_error": f"1/{10**29}", "lattice_generator": g, "plan": None, "convexity": None},
            **dict.fromkeys(["wce2_lower", "wce2_upper"], wce2(n, g, gamma)),
            **{"rivals": [], "undecided": []},
            "candidate": {"permutation": ranks, "denominator": n, "x": list(range(n)), "y": list(ranks)},
        }

    def entry(self, root):
        self.save(root)
        return json.dumps(self.certificate | {"points": None}).encode()

    def answer(self, gamma):
        keys = "n", "status", "candidate", "lattice_generator"
        value = wce2(self.n, self.certificate["lattice_generator"], gamma)
        ends = {"wce2_lower": value, "wce2_upper": value}
        return {key: self.certificate[key] for key in keys} | ends | {"gamma": gamma}


def refusal_of(function, *arguments, **keywords):
    with pytest.raises(Refusal) as caught:
        function(*arguments, **keywords)
    return caught.value


@pytest.mark.parametrize(("n", "g", "least"), [(13, 5, 5), (21, 13, 8), (34, 13, 13)])
def test_a_fibonacci_lattice_is_proved_up_to_its_reach(n, g, least, tmp_path):
    proof = LatticeProof(n, g)
    verdict = check_certificate(proof.save(tmp_path))
    assert verdict.theorem.startswith(f"N = {n}, γ = 6: proved.")
    assert f"(i/{n}, {g}i/{n})" in verdict.theorem and "for every γ in (0, 12]." in verdict.theorem
    assert verdict.intervals == (Interval(Fraction(0), Fraction(12), (tuple(ranks_of(n, least)),)),)
    claim = verify_space_entry(proof.entry(tmp_path), tmp_path, None)
    assert claim == verdict.theorem.replace("point file", "candidate")


def claims(**changes):
    return lambda proof: proof.certificate.update(changes)


def another_lattice(proof):
    proof.__init__(13, 3)


def leave_the_grid(proof):
    proof.certificate["candidate"]["y"][1] += 1


def move_a_point(proof):
    proof.points[2][1] = "0.999"


def weak_floor_of_a_small_nu(proof):
    """A constant far under K, with a spike at the origin, is a true floor."""
    proof.floor.update(nu="1/25", bound="-1000", coefficients=[[-(2**60)] * 14] * 14)
    proof.floor["coefficients"][0] = [-(2**60) + 2**50, *[-(2**60)] * 13]


@pytest.mark.parametrize(
    ("edit", "claim", "words"),
    [
        (claims(reach="5"), "lattice", "above the reach"),
        (claims(reach="0"), "lattice", "above the reach"),
        (claims(reach="18"), "lattice", "terms"),
        (claims(reach=None), "format", "reach"),
        (leave_the_grid, "lattice", "not a rank-1"),
        (weak_floor_of_a_small_nu, "threshold", "nu is out of range"),
        (claims(kappa="1/5"), "threshold", "too large"),
        (claims(kappa="0"), "threshold", "out of range"),
        (claims(kappa="-1/6"), "threshold", "out of range"),
        (claims(kappa=None), "format", "kappa"),
        (claims(reach="13"), "threshold", "too large"),  # κ is held to the reach, and not to γ
        (claims(kappa=str(TINY)), "pairs", "not excluded"),
        (lambda proof: scale(proof.floor, "bound", "9/10"), "pairs", "not excluded"),
        (another_lattice, "pairs", "not excluded"),
        (claims(reach="17", kappa="1/50"), "curvature", "only minimiser"),
        (lambda proof: scale(proof.floor, "bound", "1000001/1000000"), "floor", "bound"),
        (lambda proof: setattr(proof, "floor", json.loads(shipped_floor(21))), "format", "n should"),
        (claims(gamma="5", reach="11"), "enclosure", "every_gamma"),
        (claims(gamma="5"), "enclosure", "an end"),
        (lambda proof: shift(proof.certificate, "wce2_lower", -TINY), "enclosure", "an end"),
        (lambda proof: shift(proof.certificate, "wce2_upper", TINY), "enclosure", "an end"),
        (claims(lattice_generator=8), "enclosure", "lattice_generator"),
        (claims(coordinate_error="0"), "points", "too small"),
        (move_a_point, "points", "differs"),
        (claims(status="undecided"), "format", "status"),
        (claims(convexity="1"), "format", "convexity"),
        (claims(n=4), "format", "under 5"),
        (claims(n=1025), "format", "limit of 1024"),
    ],
)
def test_tampering_is_refused_under_its_claim_in_a_certificate_and_an_entry(edit, claim, words, tmp_path):
    proof = LatticeProof()
    edit(proof)
    refusal = refusal_of(check_certificate, proof.save(tmp_path))
    assert refusal.claim == claim and words in refusal.cause, refusal
    if claim != "points":
        assert refusal_of(verify_space_entry, proof.entry(tmp_path), tmp_path, None).cause == refusal.cause


def test_an_entry_answers_in_the_plane_up_to_its_reach_and_nowhere_else(tmp_path):
    proof = LatticeProof()
    entry = proof.entry(tmp_path)
    for gamma in "1/1000", "6", "12":
        verify_space_answer(proof.answer(gamma), entry=entry)
    true = proof.answer("6")
    for answer, claim, words in [
        (proof.answer("1201/100"), "lattice", "above the reach"),
        (true | {"gamma": "5"}, "enclosure", "an end"),
        (true | {"status": "best-known"}, "format", "status"),
        (true | {"gamma": "6,1"}, "format", "rational"),
        (true | {"dimension": 2, "smoothness": 1, "gamma": "6,1"}, "format", "one weight"),
        (true | {"dimension": 2, "smoothness": 2}, "format", "another smoothness"),
        (true | {"smoothness": 2}, "format", "dimension"),
        (LatticeProof(13, 3).answer("6"), "format", "another candidate"),
        (LatticeProof(21, 8).answer("6"), "format", "another N"),
    ]:
        refusal = refusal_of(verify_space_answer, answer, entry=entry)
        assert refusal.claim == claim and words in refusal.cause, refusal
    assert refusal_of(verify_space_answer, true).claim == "format"
    smooth = (files("torusqmc") / "data/n013_r2_gamma100.json").read_bytes()
    assert "another smoothness" in refusal_of(verify_space_answer, true, entry=smooth).cause


def test_each_method_has_one_format_of_entry():
    entry = json.loads((files("torusqmc") / "data/n013.json").read_bytes())
    catalog = json.dumps(entry | {"method": "lattice", "status": "best-known"}).encode()
    pruned = json.loads((FROZEN / "certificates/n005_gamma6.json").read_text())
    pruned = json.dumps(pruned | {"points": None, "witnesses": []}).encode()
    answer = LatticeProof().answer("6") | {"witnesses": []}
    for refusal in [
        refusal_of(verify_entry, catalog, FROZEN, None),
        refusal_of(verify_answer, catalog, answer),
        refusal_of(verify_best_known, answer, [catalog]),
        refusal_of(verify_space_entry, pruned, FROZEN, None),
    ]:
        assert refusal.claim == "format" and "method should be" in refusal.cause


def test_a_lattice_certificate_stands_behind_rows_of_intervals(tmp_path, capsys):
    proof = LatticeProof(13, 8)
    proof.save(tmp_path)

    def status(high, g):
        row = f"13,0,{high},proved,{' '.join(map(str, ranks_of(13, g)))}"
        write_text(tmp_path, "tables/intervals.csv", f"n,gamma_low,gamma_high,status,permutation\n{row}\n")
        return run(tmp_path)

    assert status("12", 5) == 0
    assert "1 of 1 interval rows" in capsys.readouterr().err
    assert status("12.1", 5) == status("12", 8) == status("12", 3) == 1
    move_a_point(proof)
    proof.save(tmp_path)
    assert status("12", 5) == 1
    assert "0 of 1 interval rows" in capsys.readouterr().err.splitlines()[-1]


@pytest.mark.parametrize("gamma", ["6", "12"])
def test_a_summary_row_is_checked_and_may_be_marked_up_to_six(gamma, tmp_path):
    root = shutil.copytree(FROZEN, tmp_path / "results")
    (row,) = (row for row in summary_rows(root) if (row["n"], row["gamma"]) == ("5", gamma))
    path = root / row["certificate"]
    changes = {"method": "lattice", "reach": "12", "plan": None, "convexity": None, "shards": []}
    path.write_text(json.dumps(json.loads(path.read_text()) | changes | {"witnesses": []}))
    receipt = json.loads((root / "formal/n005_gamma6.json").read_text())
    receipt["certificate"] = hashlib.sha256(path.read_bytes()).hexdigest()
    (root / "formal/n005_gamma6.json").write_text(json.dumps(receipt))

    check_summary(root, as_csv([row | {"method": "lattice"}]))
    assert "method" in refusal_of(check_summary, root, as_csv([row])).cause
    marked = as_csv([row | {"method": "lattice", "formal": "true"}])
    if gamma == "6":
        check_summary(root, marked)
    else:
        assert re.search("`formal`.*above 6", str(refusal_of(check_summary, root, marked)))


@pytest.mark.parametrize(("n", "g"), [(5, 2), (8, 1), (8, 3), (13, 3), (21, 13)])
def test_the_modulus_is_that_of_the_row_sums_of_the_laplacian(n, g):
    ranks, gamma = ranks_of(n, g), Fraction(12)
    a, b = (np.subtract.outer(axis, axis) for axis in (range(n), ranks))
    products = (2 * a - n * np.sign(a)) * (2 * b - n * np.sign(b))
    norm = Fraction(int(abs(np.diag(products.sum(axis=1)) - products).sum(axis=1).max()), 4 * n * n)
    m = plane_modulus(n, g, 1 / gamma)
    assert m == 1 / gamma - Fraction(1, 24) - norm / (2 * n)


def random_table(n, seed):
    rng = random.Random(seed)
    sizes = [0, 0, pairs.BUDGET // (4 * n), pairs.BUDGET // (2 * n), pairs.BUDGET // n]
    half = [[rng.choice(sizes) for _ in range(n)] for _ in range(n)]
    return np.array([[half[min(a, n - a)][min(b, n - b)] for b in range(n)] for a in range(n)]) // (n // 2)


def cost_of(table, prefix):
    return 2 * sum(int(table[k - i, abs(b - a)]) for (i, a), (k, b) in combinations(enumerate(prefix), 2))


@pytest.mark.parametrize(("n", "seed"), [(5, 0), (6, 1), (7, 2), (8, 3), (8, 4)])
def test_the_search_finds_exactly_the_cheap_prefixes_and_a_shift_of_each_cell_in_the_budget(
    n, seed, monkeypatch
):
    table = random_table(n, seed)
    cells = [(0, *rest) for rest in permutations(range(1, n))]
    totals = {sigma: cost_of(table, sigma) for sigma in cells}
    table = table * pairs.BUDGET // sorted(totals.values())[len(cells) // 8]
    cheap = {(0,)}
    for j in range(2, n + 1):
        longer = {sigma[:j] for sigma in cells if sigma[: j - 1] in cheap}
        cheap |= {prefix for prefix in longer if n * cost_of(table, prefix) <= pairs.BUDGET * j}

    monkeypatch.setattr(pairs, "MAX_PREFIXES", len(cheap))
    found = sorted(pairs.cheap_permutations(table))
    assert found == [sigma for sigma in cells if sigma in cheap] and 0 < len(found) < len(cells)
    for sigma in cells:
        if cost_of(table, sigma) <= pairs.BUDGET:  # Lemma 26
            assert {tuple((sigma[i - s] - sigma[-s]) % n for i in range(n)) for s in range(n)} & cheap

    monkeypatch.setattr(pairs, "MAX_PREFIXES", len(cheap) - 1)
    assert "limit" in refusal_of(list, pairs.cheap_permutations(table)).cause


def test_a_prefix_that_costs_exactly_its_share_is_cheap():
    n = 8
    table = np.zeros((n, n), np.int64)
    table[1] = pairs.BUDGET // n + np.arange(n) - 3
    assert [value for value, _ in pairs.cheap_children(table, np.array([0]), 0)] == [1, 2, 3]


def test_the_far_positions_of_a_long_prefix_count():
    n, rng = 1024, np.random.default_rng(0)
    prefix = rng.permutation(n)[:900]
    table = rng.integers(0, pairs.BUDGET // 1024, (n, n))
    limit = math.floor(Fraction(pairs.BUDGET * 901, 2 * n))
    sums = {b: int(table[np.arange(900, 0, -1), abs(b - prefix)].sum()) for b in np.delete(range(n), prefix)}
    expected = [(b, cost) for b, cost in sums.items() if cost <= limit]
    assert pairs.cheap_children(table, prefix, 0) == expected and 0 < len(expected) < len(sums)
