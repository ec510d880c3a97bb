"""Lemmas 12 to 14 of docs/theory/wide.md, and the workflow past γ = 6."""

from fractions import Fraction
from itertools import permutations
from math import ceil

import numpy as np
import pytest
from driver import jobs, snakemake, summary_rows
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from methods.test_plane import classes, energy, seeded, witnesses
from scipy.optimize import minimize

from torusqmc import checker, wce
from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.cells.modulus import norm_bound
from torusqmc.cells.select import refine, select_candidate
from torusqmc.cells.verdict import decide, exclude_cells
from torusqmc.errors import TorusError
from torusqmc.methods.walk.enumerate import enumerate_classes
from torusqmc.methods.walk.rules import build_rules
from torusqmc.methods.wide.certify import closeness
from torusqmc.methods.wide.descent import screen_leaves
from torusqmc.methods.wide.enumerate import descent_screen
from torusqmc.methods.wide.incumbent import incumbent
from torusqmc.methods.wide.screen import Descent
from torusqmc.model.case import Case
from torusqmc.model.grid import grid_energy, grid_kernel
from torusqmc.model.space import Space
from torusqmc.model.symmetry import inverse, least_member
from torusqmc.model.witness import Witness

wide_gammas = st.sampled_from([mpq(13, 2), mpq(9), mpq(12), mpq(15), mpq(23)])


def displacement(a, b):
    """b − a, with mean zero on each axis."""
    moves = []
    for first, second in ((a.x, b.x), (a.y, b.y)):
        axis = [mpq(v, b.denominator) - mpq(u, a.denominator) for u, v in zip(first, second, strict=True)]
        moves += [move - sum(axis) / len(axis) for move in axis]
    return moves


@seeded
@given(witnesses(count=2), wide_gammas)
def test_lemma_12_a_quadratic_lies_under_the_whole_cell(drawn, gamma):
    w, z = drawn
    at_w, e = evaluate(w, gamma), displacement(w, z)
    assert at_w.energy == energy(w, 1 / gamma)
    slope = sum(g * move for g, move in zip(at_w.gradient_x + at_w.gradient_y, e, strict=True))
    curve = len(w.x) * at_w.modulus * sum(move * move for move in e)
    assert energy(z, 1 / gamma) >= at_w.energy + slope / at_w.gradient_scale + curve
    assert energy(z, 1 / gamma) >= at_w.bound


def test_lemma_12_has_no_room_to_spare():
    """At N = 2 it is an identity along an axis, so a larger m would be false."""
    gamma, w, z = mpq(12), Witness.grid((0, 1)), Witness((0, 1), 10, (0, 7), (0, 5))
    at_w = evaluate(w, gamma)
    assert energy(z, 1 / gamma) == at_w.energy + 2 * at_w.modulus * sum(e * e for e in displacement(w, z))


@pytest.mark.parametrize("bits", [3, 30, 200])
def test_the_norm_is_bounded_from_above_and_closely(bits):
    rng = np.random.default_rng(bits)
    for n in (1, 2, 7, 40):
        half = rng.integers(-(2**20), 2**20, (n, n)).astype(object) * 2**bits // 2**20
        matrix = half + half.T
        norm = np.linalg.norm(matrix.astype(float), 2)
        assert norm * (1 - 1e-12) <= norm_bound(matrix) <= norm * 1.05 + 1


@pytest.mark.parametrize("n", [3, 4, 6, 7])
def test_lemma_13_no_descent_from_a_random_set_beats_the_enclosure(n):
    gamma = mpq(12)
    minima = list(minimize_cells(classes(n), gamma))
    near = [found for found in minima if grid_energy(found.witness.permutation) < 0.06]
    candidate, rivals = select_candidate(near, gamma)
    left = exclude_cells((found.witness for found in near), gamma, evaluate(candidate, gamma).energy).left
    verdict = decide(candidate, rivals, left, gamma, closeness)
    assert verdict.status == "proved"

    def squared_error(flat):
        t = np.abs(flat.reshape(n, 1, 2) - flat.reshape(1, n, 2)) % 1
        return (1 + 6 * (t * t - t + 1 / 6)).prod(axis=2).mean() - 1

    rng = np.random.default_rng(n)
    found = [minimize(squared_error, rng.random(2 * n)).fun for _ in range(25)]
    assert min(found) == pytest.approx(float(verdict.wce2_lower), abs=1e-8)
    assert min(found) >= verdict.wce2_lower - 1e-14


@pytest.mark.parametrize("permutation", [(0, 1, 3, 2), (0, 2, 4, 1, 5, 3), (0, 2, 5, 1, 3, 6, 4)])
def test_lemma_13_a_rough_witness_locates_the_minimiser(permutation):
    gamma, rough = mpq(12), Witness.grid(permutation)
    best, at_rough = refine(rough, gamma), evaluate(rough, gamma)
    radius_squared = 8 * (at_rough.energy - at_rough.bound) / (len(permutation) * at_rough.modulus)
    pairs = zip([*best.x, *best.y], [*rough.x, *rough.y], strict=True)
    distance = max(abs(mpq(a, best.denominator) - mpq(b, rough.denominator)) for a, b in pairs)
    assert 0 < distance**2 <= radius_squared
    assert evaluate(best, gamma).modulus >= at_rough.modulus - 2 * distance


def passes_as_written(sigma, reach, level):
    """Lemma 14, in unbounded integers."""
    n, tau, kernel = len(sigma), inverse(sigma), grid_kernel(len(sigma)).tolist()

    def q(ranks, i, j):
        return kernel[(ranks[i % n] - ranks[j % n]) % n]

    if sum(q(sigma, i + 1, i) - q(tau, i + 1, i) for i in range(n)) > 0:
        return False
    forward = sum(q(sigma, i + 1, i) * q(sigma, i + 3, i + 1) for i in range(n))
    if forward > sum(q(sigma, i + 3, i + 2) * q(sigma, i + 2, i) for i in range(n)):
        return False
    c, d = int(1536 * (1 / Fraction(reach) - Fraction(1, 24))), 32 * n
    k = ceil(d * d * (Fraction(level) - Fraction(n, 64) + Fraction(n * n, 576) + Fraction(1, 144)))
    ranks, moves = np.array([range(n), sigma], dtype=object), np.zeros((2, n), dtype=object)
    steps = ranks[:, :, None] - ranks[:, None, :]
    for step in range(4):
        slopes = 32 * steps - 16 * n * np.sign(steps) + 2 * (moves[:, :, None] - moves[:, None, :])
        products, totals = slopes[0] * slopes[1], moves.sum(axis=1, keepdims=True)
        g = c * d * d * (n * moves - totals) + 384 * (products * slopes[::-1]).sum(axis=2)
        x = c * (n * (moves**2).sum() - (totals**2).sum()) // 384 + (products**2).sum() // (4 * d * d) - k
        if step > 0 and x > 0:
            z = n * d * d * c // 768 - ((abs(g) // (6 * d * d) + 1) ** 2).sum() * n * n // (8 * x) - 1
            laplacian = np.diag(products.sum(axis=1)) - products
            if z > 0 and abs(laplacian @ laplacian).sum(axis=1).max() <= z * z:
                return False
        m = (c + 64) * d**3
        moves = np.clip(moves - (64 * g + m) // (2 * m), -16, 16)
    return True


@pytest.mark.parametrize(("n", "generator"), [(1, 1), (2, 1), (7, 2), (20, 9), (33, 10), (64, 27)])
def test_lemma_14_the_kernel_is_the_lemma_even_at_the_largest_size(n, generator):
    rng, outcomes = np.random.default_rng(n), set()
    for trial in range(20):
        sigma = np.arange(n) * generator % n
        for _ in range(trial % 4 if n > 2 else 0):  # near a lattice, where the norm decides
            i = rng.integers(1, n - 1)
            sigma[[i, i + 1]] = sigma[[i + 1, i]]
        if trial % 10 == 9:  # and far from any, where the numbers are largest
            sigma = np.array([0, *(rng.permutation(n - 1) + 1)]) if trial < 10 else np.arange(n)
        reach = (mpq(6), mpq(12), mpq(27, 2))[trial % 3]
        least = next(minimize_cells([sigma.tolist()], min(reach, 12))).energy
        level = min(mpq(1), mpq(least * rng.uniform(0.95, 1.01)))
        descent, q = Descent.of(n, reach, level), np.tile(grid_kernel(n), 2)
        both = [tuple(sigma.tolist()), inverse(sigma.tolist())]
        leaves = [*both, *((0, *ranks[:0:-1]) for ranks in both)]
        kept = [
            screen_leaves(np.array([leaf], np.uint8), q, descent.weight, descent.level) for leaf in leaves
        ]
        assert kept == [passes_as_written(leaf, str(reach), str(level)) for leaf in leaves]
        outcomes.add(max(kept))
    assert n < 7 or outcomes == {0, 1}


@pytest.mark.parametrize("n", range(1, 9))
def test_lemma_14_the_search_keeps_every_class_that_reaches_the_level(n):
    gamma = mpq(12)
    least = {
        m.witness.permutation: evaluate(m.witness, gamma).energy for m in minimize_cells(classes(n), gamma)
    }
    levels = sorted(least.values())
    for level in {levels[0], levels[len(levels) // 8], mpq(1)}:
        threshold = max(grid_energy(permutation) for permutation in least if least[permutation] <= level)
        found = enumerate_classes(build_rules(n, threshold, screen=descent_screen(n, gamma, level))).classes
        assert {tuple(ranks) for ranks in found} >= {p for p in least if least[p] <= level}
    if n == 8:
        assert (
            len(
                enumerate_classes(
                    build_rules(n, mpq(6, 100), screen=descent_screen(n, gamma, levels[0]))
                ).classes
            )
            == 1
        )


def test_lemma_14_every_class_has_an_oriented_member():
    everything = [(0, *rest) for rest in permutations(range(1, 6))]
    assert {least_member(sigma) for sigma in everything if passes_as_written(sigma, 12, 1)} == set(classes(6))


@pytest.mark.parametrize("arguments", [(65, 12, 0), (8, 24, 0), (8, 5, 0), (8, 12, 2)])
def test_the_screen_refuses_what_its_integers_are_not_shown_to_hold(arguments):
    with pytest.raises(TorusError, match="out of range"):
        Descent.of(arguments[0], *map(mpq, arguments[1:]))


def test_the_workflow_proves_gamma_12_with_the_same_enclosures(wide_results):
    rows = {n: row for (n, gamma), row in summary_rows(wide_results).items() if gamma == "12"}
    assert {n: row["status"] for n, row in rows.items()} == dict.fromkeys([4, 7, 10, 13, 16], "proved") | {
        9: "best-known"
    }
    for row in rows.values():
        lines = (wide_results / row["points"]).read_text().splitlines()[1:]
        square = wce([line.split(",") for line in lines], gamma=12, squared=True, exact=True)
        lower, upper = Fraction(row["wce2_lower"]), Fraction(row["wce2_upper"])
        assert lower <= square <= upper + Fraction(1, 10**27)
        assert (upper - lower <= lower / 10**20) == (row["status"] == "proved")
    # The records of MinMax Arena's torus quadrature table, where N = 16 is listed as open.
    assert [f"{float(rows[n]['wce']):.10f}" for n in (13, 16)] == ["0.2284820660", "0.1951318986"]
    assert rows[13]["wce2_exact"] and float(rows[16]["coordinate_error"]) < 1e-25
    assert 0 < float(rows[9]["gap"]) < 0.1
    assert checker.run(wide_results) == 0


def test_a_case_that_no_method_proves_stops_early_and_its_advice_works(tmp_path):
    with pytest.raises(TorusError, match="no method proves N = 8 at gamma = 17"):
        incumbent(Case(8, Space.of(17)))
    for gamma in ("17", "40"):  # one is found out by its incumbent, the other by the config
        config = ["sizes=[8]", f"gammas=[{gamma}]", "strict=true"]
        output = snakemake(tmp_path, "summary", "--config", *config, succeeds=False)
        assert f"no method proves N = 8 at gamma = {gamma}" in output.splitlines()[-1]
        assert not list(tmp_path.glob("results/*/*/to*/shards/*"))
    advice = output.splitlines()[-1].split("as in ")[1].replace("'", "").split()
    assert "best_known" in jobs(snakemake(tmp_path, *advice))
    assert summary_rows(tmp_path / "results")[8, "40"]["status"] == "best-known"


def test_a_singular_hessian_is_no_crash():
    with pytest.raises(TorusError, match="no method proves N = 3 at gamma = 18"):
        incumbent(Case(3, Space.of(18)))


def test_a_wide_search_over_the_budget_names_its_gamma(tmp_path):
    output = snakemake(tmp_path, "plans", "--config", "sizes=[27]", "gammas=[12]", succeeds=False)
    assert output.splitlines()[-1].startswith("error: N = 27 at gamma = 12 would take about ")
