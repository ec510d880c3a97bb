"""Lemmas 1 to 11 of docs/theory, against definitions that are written out afresh here."""

from functools import cache
from itertools import permutations, product

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import BSpline

from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import hessian, minimize_cells
from torusqmc.cells.select import refine, select_candidate
from torusqmc.cells.verdict import decide, exclude_cells
from torusqmc.floors.ceiling import kernel_spline
from torusqmc.floors.certify import Units, certify_with_cuts
from torusqmc.floors.floor import COEFFICIENT_SCALE
from torusqmc.floors.solve import tight_floor
from torusqmc.floors.spectrum import least_spectrum
from torusqmc.floors.spline import controls, least_slack
from torusqmc.methods.plane import threshold as th
from torusqmc.methods.plane.certify import closeness, served_kappa
from torusqmc.methods.plane.floor import floor as choose_floor
from torusqmc.methods.shared.bounds import row_sum_bound
from torusqmc.methods.walk.enumerate import enumerate_classes
from torusqmc.methods.walk.rules import build_rules, pair_costs_of
from torusqmc.model.case import Case
from torusqmc.model.grid import best_lattice, grid_energy, grid_kernel, grid_sum, squared_error
from torusqmc.model.limits import MAX_PROVED_SIZE
from torusqmc.model.space import Space
from torusqmc.model.symmetry import images, inverse, lattice, lattice_generators
from torusqmc.model.witness import Witness
from torusqmc.stored.incumbent import Incumbent
from torusqmc.stored.plan import Plan

seeded = settings(max_examples=60, derandomize=True, deadline=None, database=None)
gammas = st.sampled_from([mpq(6), mpq(6), mpq(3, 2), mpq(1, 10)])
SIXTH = mpq(1, 6)
WALL_CELL = (0, 1, 10, 9, 12, 11, 4, 3, 5, 6, 7, 8, 2)


def k(t):
    t -= t // 1
    return (t * t - t + SIXTH) / 2


def points(witness):
    return [
        (mpq(x, witness.denominator), mpq(y, witness.denominator))
        for x, y in zip(witness.x, witness.y, strict=True)
    ]


def sums(witness):
    pairs = [(k(a - c), k(b - d)) for (a, b), (c, d) in product(points(witness), repeat=2)]
    return sum(s for s, _ in pairs), sum(t for _, t in pairs), sum(s * t for s, t in pairs)


def energy(witness, mu):
    x, y, both = sums(witness)
    return mu * (x + y - SIXTH) + both


@st.composite
def witnesses(draw, count=1, sizes=(2, 8)):
    """Sets in one closed cell: near the grid or far from it, and often on walls."""
    n = draw(st.integers(*sizes))
    permutation = (0, *draw(st.permutations(range(1, n))))

    def axis(reach):
        moved = [24 * rank + draw(st.integers(-reach, reach)) for rank in range(1, n)]
        return [0, *sorted(min(max(value, 0), 24 * n) for value in moved)]

    def one():
        reach = draw(st.sampled_from([2, 12, 24 * n]))
        x, y = axis(reach), axis(reach)
        return Witness(permutation, 24 * n, x, [y[rank] for rank in permutation])

    return [one() for _ in range(count)]


@cache
def floor_of(n, nu=th.LEAST_NU):
    return tight_floor(n, nu, (mpq(1, 8),))


@cache
def classes(n):
    return [tuple(ranks) for ranks in enumerate_classes(build_rules(n, None)).classes]


@cache
def minima(n, gamma):
    return [(m.witness, evaluate(m.witness, gamma).energy) for m in minimize_cells(classes(n), gamma)]


@seeded
@given(witnesses(), gammas)
def test_the_energy_gives_the_worst_case_error(drawn, gamma):
    (z,) = drawn
    n = len(z.x)
    kernel = sum(
        (1 + gamma * k(a - c)) * (1 + gamma * k(b - d)) for (a, b), (c, d) in product(points(z), repeat=2)
    )
    assert evaluate(z, gamma).energy == energy(z, 1 / gamma)
    assert squared_error(n, gamma, energy(z, 1 / gamma)) == kernel / n**2 - 1


@seeded
@given(witnesses())
def test_lemma_1_the_marginals_are_the_spread(drawn):
    x, y, both = sums(drawn[0])
    assert x + y == SIXTH + drawn[0].spread()
    assert both >= 0


@seeded
@given(witnesses(sizes=(1, 9)), gammas)
def test_lemma_2_the_grid_energy_is_an_integer_sum_that_the_symmetries_keep(drawn, gamma):
    permutation = drawn[0].permutation
    assert grid_energy(permutation) == energy(Witness.grid(permutation), 1 / gamma)
    assert {grid_sum(image) for image in images(permutation)} == {grid_sum(permutation)}


@pytest.mark.parametrize("n", [2, 3, 10, 55, 144])
def test_lemma_2_the_transform_of_q(n):
    expected = [0, *(3 * n / np.sin(np.pi * np.arange(1, n) / n) ** 2)]
    np.testing.assert_allclose(np.fft.fft(grid_kernel(n)), expected, atol=1e-6)


@seeded
@given(witnesses(count=2), gammas)
def test_lemma_3_row_sums_and_convexity(drawn, gamma):
    a, b = drawn
    n, mu = len(a.x), 1 / gamma
    for axis in zip(*points(a), strict=True):
        assert max(sum(k(s - t) for t in axis) for s in axis) <= n * row_sum_bound(n, a.spread())

    middle = Witness(a.permutation, 2 * a.denominator, np.add(a.x, b.x).tolist(), np.add(a.y, b.y).tolist())
    sag = (energy(a, mu) + energy(b, mu)) / 2 - energy(middle, mu)
    # N|a − b|², by the parallelogram law
    distance = 2 * a.spread() + 2 * b.spread() - 4 * middle.spread()
    assert (sag > 0) == (distance > 0)
    assert sag >= th.convexity(n, mu, max(a.spread(), b.spread())) * distance / 4


@pytest.mark.parametrize("n", [1, 2, 5, 6])
@pytest.mark.parametrize("noise", [0, 1e-4])
def test_lemma_4_any_proposal_is_mended_into_a_spline_under_the_kernel(n, noise):
    rng, nu, cuts = np.random.default_rng(n), mpq(1, 18), (mpq(1, 8), mpq(1, 2))
    own = kernel_spline(n, (nu, mpq(1)), 1, COEFFICIENT_SCALE)
    proposal = (own - floor_of(n, nu).coefficients).astype(float) / COEFFICIENT_SCALE
    floor = certify_with_cuts(
        (nu, mpq(1)), 1, cuts, proposal + noise * rng.normal(size=proposal.shape), Units(COEFFICIENT_SCALE)
    )
    assert least_slack(floor.terms, [list(controls(n, cuts))] * 2, floor.coefficients, floor.denominator) >= 0
    assert least_spectrum(floor.coefficients) >= -1

    folded = [min(a % (2 * n), -a % (2 * n)) for a in range(-1, 2 * n + 2)]
    coefficients = floor.coefficients.astype(float)[np.ix_(folded, folded)] / COEFFICIENT_SCALE
    t = np.arange(96 * n) / (96 * n)
    basis = BSpline.design_matrix(t, np.arange(-3, 2 * n + 4) / (2 * n), 3).toarray()
    spline, kernel = basis @ coefficients @ basis.T, (t * t - t + 1 / 6) / 2
    slack = float(nu) * np.add.outer(kernel, kernel) + np.outer(kernel, kernel) - spline
    assert slack.min() > -1e-15
    assert np.fft.fft2(spline).real.ravel()[1:].min() > -1e-11
    assert float(floor.bound) == pytest.approx(
        n * n * spline.mean() + n * slack[0, 0] - float(nu) / 6, abs=1e-12
    )
    np.testing.assert_allclose(pair_costs_of(floor)[1:, 1:] / 2**40, slack[96::96, 96::96], atol=1e-11)


@seeded
@given(witnesses())
def test_lemma_4_no_set_is_under_the_floor(drawn):
    floor = floor_of(len(drawn[0].x))
    assert energy(drawn[0], floor.nu) >= floor.bound


@pytest.mark.parametrize("n", [5, 8, 13, 21])
def test_lemma_4_the_floor_meets_the_fibonacci_lattice_from_below(n):
    fibonacci = best_lattice(n)
    floor = choose_floor(Case(n, Space.of(6)), Incumbent(Witness.grid(fibonacci), fibonacci, mpq(6)))
    assert 0 <= grid_energy(fibonacci) - floor.bound < 1e-4


@pytest.mark.parametrize("n", range(2, 10))
@pytest.mark.parametrize("gamma", [mpq(6), mpq(1)])
@pytest.mark.parametrize("nu", [mpq(1, 24), mpq(1, 12)])
def test_lemma_5_every_cell_is_under_the_threshold_of_its_own_minimum(n, gamma, nu):
    floor = floor_of(n, nu)
    for witness, least in minima(n, gamma):
        assert witness.spread() <= th.spread_bound(floor, 1 / gamma, least)
        assert grid_energy(witness.permutation) <= th.threshold(floor, 1 / gamma, least)


@seeded
@given(witnesses(), st.integers(-40, 40), st.integers(1, 30))
def test_lemma_5_the_curvature_along_one_axis_is_bounded_also_across_walls(drawn, centre, step):
    (z,) = drawn
    n, nu = len(z.x), th.LEAST_NU
    grid_x, grid_y = [24 * i for i in range(n)], [24 * rank for rank in z.permutation]
    only_x, only_y = (Witness(z.permutation, 24 * n, *axes) for axes in ((z.x, grid_y), (grid_x, z.y)))

    def moved(start, end, tau):
        return [a + tau * (b - a) for a, b in zip(start, end, strict=True)]

    legs = [
        (lambda tau: (moved(grid_x, z.x, tau), grid_y), nu * only_x.spread()),
        (
            lambda tau: (z.x, moved(grid_y, z.y, tau)),
            (nu + row_sum_bound(n, z.spread())) * only_y.spread(),
        ),
    ]
    for axes, curvature in legs:
        low, mid, high = (
            energy(Witness(z.permutation, 24 * n, *axes(mpq(centre + side * step, 10))), nu)
            for side in (-1, 0, 1)
        )
        assert low - 2 * mid + high <= 2 * curvature * mpq(step, 10) ** 2


def test_lemma_5_refuses_a_nu_that_it_does_not_cover():
    with pytest.raises(ValueError, match="1/24"):
        th.threshold(floor_of(5, mpq(1, 25)), SIXTH, mpq(1))


@seeded
@given(witnesses(sizes=(2, 12)))
def test_lemma_6_some_shift_keeps_every_prefix_under_the_variance_of_the_whole(drawn):
    permutation = drawn[0].permutation
    n = len(permutation)
    gram = build_rules(n, None).gram
    assert np.linalg.eigvalsh(gram).min() > -1e-9

    def walk_sums(ranks):
        inner = gram[np.ix_(ranks, ranks)]
        return np.cumsum([sum(inner[a:b, a:b].sum() for a in range(b)) for b in range(n)])

    shifts = [walk_sums(np.roll(permutation, shift)) for shift in range(n)]
    assert {12 * walk[-1] + 3 * n * n * (n * n - 1) for walk in shifts} == {grid_sum(permutation)}
    assert any((n * n * walk <= np.arange(1, n + 1) ** 2 * walk[-1]).all() for walk in shifts)


@pytest.mark.parametrize("n", [3, 5, 6])
def test_lemma_7_the_pairs_cost_at_most_the_height_above_the_floor(n):
    floor = floor_of(n)
    slack = {pair: floor.slack(pair) for pair in product(range(n), repeat=2)}
    assert min(slack.values()) >= 0
    for ranks in permutations(range(n)):
        cost = sum(slack[(i - j) % n, (ranks[i] - ranks[j]) % n] for i, j in permutations(range(n), 2))
        assert cost <= grid_energy(ranks) - floor.bound


@pytest.mark.parametrize("n", range(4, 10))
def test_lemma_8_the_gradient_at_the_grid_bounds_the_cell(n):
    floor, tested = floor_of(n), 0
    for witness, least in minima(n, mpq(6)):
        if (weight := th.screen_weight(floor, least)) > 0:
            at_grid = evaluate(Witness.grid(witness.permutation), mpq(6))
            square = mpq(
                sum(g * g for g in at_grid.gradient_x + at_grid.gradient_y), at_grid.gradient_scale**2
            )
            assert least >= at_grid.energy - square * n * n / weight
            tested += 1
    assert tested


@seeded
@given(witnesses(count=2), gammas)
def test_lemma_9_any_witness_bounds_any_set_in_its_cell(drawn, gamma):
    witness, other = drawn
    best = next(minimize_cells([witness.permutation], gamma)).witness
    for bounding, bounded in product((witness, best), (other, best)):
        assert evaluate(bounding, gamma).bound <= energy(bounded, 1 / gamma)


@seeded
@given(witnesses(), gammas)
def test_lemma_9_the_bound_is_the_tangent_plane_at_its_lowest_vertex(drawn, gamma):
    (z,) = drawn
    n, exact = len(z.x), evaluate(z, gamma)
    drop = 0
    for gradient, axis, ranks in ((exact.gradient_x, z.x, range(n)), (exact.gradient_y, z.y, z.permutation)):
        drop += min(
            sum(
                g * ((rank >= r) - mpq(value, z.denominator))
                for g, value, rank in zip(gradient, axis, ranks, strict=True)
            )
            for r in range(1, n + 1)
        )
    assert exact.bound == exact.energy + drop / exact.gradient_scale


@pytest.mark.parametrize("delta", [0, 1e-9])
def test_lemma_9_is_tight_where_the_minimum_is_on_a_wall(delta):
    for permutation in set(images(WALL_CELL)):  # among them the wall is the last one too
        witness = next(minimize_cells([permutation], mpq(6), delta)).witness
        exact = evaluate(witness, mpq(6))
        by_rank = (witness.x, [witness.y[i] for i in inverse(permutation)])
        assert min(np.diff([*axis, witness.denominator]).min() for axis in by_rank) <= 1
        assert 0 <= exact.energy - exact.bound < 1e-7


def test_lemma_9_refuses_a_witness_outside_its_cell():
    with pytest.raises(ValueError, match="outside"):
        evaluate(Witness((0, 2, 1), 9, [0, 3, 6], [0, 3, 6]), mpq(1))


def test_an_offset_makes_every_multiplier_positive():
    witnesses = [minimum.witness for minimum in minimize_cells(classes(8), mpq(6), 1e-9)]
    assert exclude_cells(witnesses, mpq(6), mpq(0)).multipliers_not_positive == 0


@seeded
@given(witnesses(sizes=(4, 8)), gammas)
def test_lemma_10_the_gap_bounds_the_distance_to_the_minimiser(drawn, gamma):
    (z,) = drawn
    best = refine(next(minimize_cells([z.permutation], gamma)).witness, gamma)
    exact = evaluate(best, gamma)
    assert exact.energy - exact.bound < 1e-35
    modulus = th.convexity(len(z.x), 1 / gamma, energy(z, 1 / gamma) * gamma)
    farthest = max(
        abs(a - b) for p, q in zip(points(z), points(best), strict=True) for a, b in zip(p, q, strict=True)
    )
    assert len(z.x) * modulus * farthest**2 <= 2 * (energy(z, 1 / gamma) - exact.bound) + mpq(1, 10**35)


@pytest.mark.parametrize("n", range(1, 22))
def test_lemma_10_a_lattice_is_an_exact_minimiser(n):
    for generator in lattice_generators(n):
        exact = evaluate(Witness.grid(lattice(n, generator)), mpq(7, 5))
        assert not any(exact.gradient_x + exact.gradient_y)
        assert exact.bound == exact.energy


def test_lemma_10_cells_that_tie_are_undecided():
    # Two members of one class have the same minimum, so no witness can separate them.
    tied = [(0, 2, 6, 3, 8, 5, 1, 7, 4), (0, 2, 7, 4, 1, 6, 3, 8, 5)]
    found = list(minimize_cells([*tied, tuple(range(9))], mpq(1)))
    candidate, rivals = select_candidate(found, mpq(1))
    left = exclude_cells((m.witness for m in found), mpq(1), evaluate(candidate, mpq(1)).energy).left
    verdict = decide(candidate, rivals, left, mpq(1), closeness)
    assert verdict.status == "undecided"
    assert sorted([candidate.permutation, *verdict.undecided]) == tied


def test_the_hessian_is_the_derivative_of_the_exact_gradient():
    permutation, one, gamma = (0, 2, 4, 1, 5, 3), 6 * 10**9, mpq(6)

    def gradient(place):
        axes = np.array([range(6), permutation]) * 10**9
        axes[:, 1:] += (np.arange(10) == place).reshape(2, 5)
        exact = evaluate(Witness(permutation, one, *axes.tolist()), gamma)
        return np.array(
            [g * gamma / (2 * exact.gradient_scale) for g in exact.gradient_x[1:] + exact.gradient_y[1:]]
        )

    differences = np.array([(gradient(place) - gradient(-1)) * one for place in range(10)], float)
    np.testing.assert_allclose(hessian(permutation, np.zeros((2, 6)), 6.0), differences, atol=1e-7)


@pytest.mark.parametrize("n", [4, 6, 7, 9])
def test_lemma_11_one_threshold_serves_every_gamma(n):
    floor, level = floor_of(n), min(map(grid_energy, classes(n)))
    incumbent, least = min(minima(n, mpq(6)), key=lambda pair: pair[1])
    searched = th.threshold_for_every_gamma(floor, least, incumbent.spread(), level)
    for gamma in [mpq(tenths, 10) for tenths in range(1, 61)]:
        served_kappa(
            floor,
            Plan(n, "pruned", threshold=searched, screen_level=level),
            gamma,
            min(level, energy(incumbent, 1 / gamma)),
        )
    with pytest.raises(ValueError, match="too narrow"):
        served_kappa(
            floor, Plan(n, "pruned", threshold=searched, screen_level=None), mpq(6), least + mpq(1, 100)
        )
    with pytest.raises(ValueError, match="too narrow"):
        served_kappa(
            floor, Plan(n, "pruned", threshold=mpq(1), screen_level=level), mpq(6), level + mpq(1, 10**30)
        )


def test_the_integer_ranges_hold_for_every_size():
    for n in range(1, MAX_PROVED_SIZE + 1):
        q = [int(value) for value in grid_kernel(n)]
        assert abs(build_rules(n, None).gram).max() * n * (n + 1) // 2 < 2**29
        largest_square = sum((2 * a - n) ** 2 for a in range(1, n)) * sum(value**2 for value in q[1:])
        assert n**4 < 2**31
        assert largest_square < 2**62
        assert 2 * n * largest_square + 48 * n**7 + n**3 < 2**63
