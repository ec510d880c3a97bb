"""The arithmetic of Lemmas 12, 14 and 15 and of large floors, against transcriptions and brute force."""

import math
import random
import re
from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pytest
from proof_editing import grid_energy
from scipy.optimize import minimize

from torusqmc.checker.checks.energy import energy_of
from torusqmc.checker.checks.floor import cosine_table, transform_of
from torusqmc.checker.checks.norm import norm_bound
from torusqmc.checker.formats.floor import ONE
from torusqmc.checker.formats.witness import Witness
from torusqmc.checker.methods.intervals.grid import grid_set_of, stays_above
from torusqmc.checker.methods.intervals.proof import bounds_at_knots
from torusqmc.checker.methods.walk import descent
from torusqmc.checker.methods.walk.cell import bound_cell
from torusqmc.checker.methods.walk.tangent import tangent_bound


def sign(a):
    return (a > 0) - (a < 0)


def k(t):
    return (t * t - abs(t) + Fraction(1, 6)) / 2


def laplacian(matrix):
    return np.diag(matrix.sum(axis=1)) - matrix


def rho(a, depth):
    r = abs(a).sum(axis=1).max()
    if depth == 0:
        return r
    s = max(0, r.bit_length() - 28)
    b = a // 2**s
    inner = rho(b @ b, depth - 1)
    return 2**s * ((math.isqrt(inner - 1) + 1 if inner else 0) + len(a) * (s > 0))


def random_permutation(rng, n):
    return (0, *rng.sample(range(1, n), n - 1))


def random_witness(rng, sigma, d, wander):
    """A set in the cell, whose coordinates are at most `wander`/D from the grid."""
    n = len(sigma)
    xs, heights = (
        [0, *sorted(min(d, max(0, i * d // n + rng.randint(-wander, wander))) for i in range(1, n))]
        for _ in "xy"
    )
    return Witness(sigma, d, (tuple(xs), tuple(heights[rank] for rank in sigma)))


def least_in_cell(sigma, gamma):
    """The energy and the coordinates that a descent in floating point reaches in a cell."""
    n = len(sigma)

    def points(gaps):
        x, heights = (np.cumsum([0, *part[:-1]]) / part.sum() for part in (gaps[:n], gaps[n:]))
        return x, heights[list(sigma)]

    def energy(gaps):
        a, b = ((t * t - t + 1 / 6) / 2 for t in (abs(np.subtract.outer(z, z)) for z in points(gaps)))
        return (a.sum() + b.sum() - 1 / 6) / float(gamma) + (a * b).sum()

    found = minimize(energy, np.ones(2 * n), bounds=[(1e-9, None)] * (2 * n), tol=1e-13)
    return found.fun, points(found.x)


@pytest.mark.parametrize(("n", "d"), [(1, 3), (2, 7), (5, 7), (8, 2**56), (13, 10**40)])
def test_the_bound_past_six_follows_the_specification(n, d):
    rng, everyone = random.Random(n), range(n)
    for gamma, wander in product([Fraction(61, 10), Fraction(12), Fraction(47, 2)], [d // (9 * n), d]):
        w, mu = random_witness(rng, random_permutation(rng, n), d, wander), 1 / gamma
        x, y = (np.array([Fraction(value, d) for value in axis]) for axis in w.axes)
        s, t = np.subtract.outer(x, x), np.subtract.outer(y, y)
        p = s - [[Fraction(sign(i - j), 2) for j in everyone] for i in everyone]
        q = t - [[Fraction(sign(a - b), 2) for b in w.sigma] for a in w.sigma]
        energy = mu * (k(s).sum() + k(t).sum() - Fraction(1, 6)) + (k(s) * k(t)).sum()
        g = [*(2 * p * (mu + k(t))).sum(axis=1), *(2 * q * (mu + k(s))).sum(axis=1)]
        a = np.frompyfunc(int, 1, 1)(4 * d * d * laplacian(p * q))
        m = mu - Fraction(1, 24) - Fraction(rho(a, 6), 8 * n * d * d)
        bound = energy - sum(entry**2 for entry in g) / (4 * n * m) if m > 0 else 0
        cell = bound_cell(w, gamma)
        assert (cell.energy, cell.bound, cell.convexity) == (energy, bound, m)
        assert energy_of(w, gamma) == energy
        assert bound_cell(w, Fraction(6)) == tangent_bound(w, Fraction(6))


@pytest.mark.parametrize("bits", [2, 27, 200])
def test_the_norm_bound_is_above_the_norm_and_close_to_it(bits):
    rng = random.Random(bits)
    for n in 1, 7, 144:
        a = np.array([[rng.randint(-(2**bits), 2**bits) for _ in range(n)] for _ in range(n)], dtype=object)
        norm = abs(np.linalg.eigvalsh((a + a.T).astype(float))).max()
        assert norm * (1 - 1e-12) <= norm_bound(a + a.T, 6) <= 1.1 * norm + 2


@pytest.mark.parametrize("gamma", [Fraction(7), Fraction(12), Fraction(16)])
def test_no_set_in_a_cell_is_below_its_bound(gamma):
    rng, d, sharp = random.Random(1), 2**30, 0
    for sigma in [(0, 2, 4, 1, 5, 3), (0, 2, 4, 1, 3), *(random_permutation(rng, 6) for _ in range(6))]:
        least, axes = least_in_cell(sigma, gamma)
        close = Witness(sigma, d, tuple(tuple(int(value * d) for value in axis) for axis in axes))
        others = [random_witness(rng, sigma, d, d >> bits) for bits in (0, 3, 5, 7)]
        assert all(bound_cell(w, gamma).bound <= least + 1e-12 for w in [close, *others])
        sharp += bound_cell(close, gamma).bound >= least - 1e-8
    assert sharp


def passes_orientation(sigma):
    n, tau = len(sigma), np.argsort(sigma).tolist()

    def q(row, i, j):
        a = (row[i % n] - row[j % n]) % n
        return 6 * a * a - 6 * a * n + n * n - 1

    first = sum(q(sigma, i + 1, i) - q(tau, i + 1, i) for i in range(n))
    forward = sum(q(sigma, i + 1, i) * q(sigma, i + 3, i + 1) for i in range(n))
    return first <= 0 and forward <= sum(q(sigma, i + 3, i + 2) * q(sigma, i + 2, i) for i in range(n))


def dropped_in_round(sigma, c, level):
    """Lemma 14's descent in unbounded integers. A leaf that passes gets None."""
    n = len(sigma)
    d = 32 * n
    m = (c + 64) * d**3
    big_k = math.ceil(d * d * (level - Fraction(n, 64) + Fraction(n * n, 576) + Fraction(1, 144)))
    u, v = np.zeros((2, n), dtype=object)
    at_grid = [
        np.array([[32 * (a - b) - 16 * n * sign(a - b) for b in ranks] for a in ranks], dtype=object)
        for ranks in (range(n), sigma)
    ]
    for number in range(4):
        p, q = at_grid[0] + 2 * np.subtract.outer(u, u), at_grid[1] + 2 * np.subtract.outer(v, v)
        g = c * d * d * (n * u - u.sum()) + 384 * (p * q * q).sum(axis=1)
        h = c * d * d * (n * v - v.sum()) + 384 * (p * q * p).sum(axis=1)
        spread = n * (u @ u) - u.sum() ** 2 + n * (v @ v) - v.sum() ** 2
        x = c * spread // 384 + ((p * q) ** 2).sum() // (4 * d * d) - big_k
        f = sum((abs(entry) // (6 * d * d) + 1) ** 2 for entry in [*g, *h])
        if number >= 1 and x > 0:
            z = n * d * d * c // 768 - f * n * n // (8 * x) - 1
            if z > 0 and abs(laplacian(p * q) @ laplacian(p * q)).sum(axis=1).max() <= z * z:
                return number
        u, v = (np.clip(w - (64 * slope + m) // (2 * m), -16, 16) for w, slope in [(u, g), (v, h)])
    return None


def near_a_lattice(rng, n, g, swaps):
    sigma = [i * g % n for i in range(n)]
    for _ in range(swaps):
        i = rng.randrange(1, n - 1)
        sigma[i], sigma[i + 1] = sigma[i + 1], sigma[i]
    return tuple(sigma)


@pytest.mark.parametrize(
    ("n", "g", "count"), [(1, 1, 1), (2, 1, 1), (3, 1, 2), (8, 3, 150), (21, 8, 40), (64, 27, 3)]
)
def test_the_wide_screen_follows_the_specification(n, g, count, monkeypatch):
    monkeypatch.setattr(descent, "LANES", 37)
    rng, rounds = random.Random(n), set()
    sigmas = [near_a_lattice(rng, n, g, rng.randrange(n // 2)) for _ in range(count * (n > 2))]
    sigmas += [tuple(range(n)), (*range(n // 2), *reversed(range(n // 2, n))), random_permutation(rng, n)]
    leaves = np.array(sigmas, np.uint8)
    middle = sorted(map(grid_energy, sigmas))[len(sigmas) // 3]
    for c, level in [(191, middle), (64, middle * Fraction(9, 10)), (40, middle * Fraction(4, 5)), (1, 0)]:
        constants = descent.descent_of(n, Fraction(level), c)
        dropped = {sigma: dropped_in_round(sigma, c, level) for sigma in sigmas}
        left = [list(sigma) for sigma in sigmas if dropped[sigma] is None]
        assert descent.after_descent(leaves, constants).tolist() == left
        assert descent.passing_leaves(leaves, constants).tolist() == list(filter(passes_orientation, left))
        assert descent.is_oriented(leaves, constants.q).tolist() == list(map(passes_orientation, sigmas))
        assert len(descent.passing_leaves(leaves[:0], constants)) == 0
        rounds |= set(dropped.values())
    assert n != 8 or rounds == {None, 1, 2, 3}


def test_the_compiled_sums_hold_at_the_ends_of_their_ranges():
    n, rng = 64, random.Random(0)
    for sigma in tuple(range(n)), random_permutation(rng, n):
        u = np.array([[16 * (-1) ** i for i in range(n)]] * 2, dtype=object)
        p, q = (
            np.array([[32 * (a - b) - 16 * n * sign(a - b) for b in ranks] for a in ranks], dtype=object)
            + 2 * np.subtract.outer(moves, moves)
            for ranks, moves in zip((range(n), sigma), u, strict=True)
        )
        arrays = np.array(sigma, np.int32)[:, None].copy(), u.astype(np.int32)[:, :, None].copy()
        pulls, squares = np.zeros((2, n, 1), np.int64), np.zeros(1, np.int64)
        descent.add_pair_sums(*arrays, pulls, squares)
        assert pulls.ravel().tolist() == [*(p * q * q).sum(axis=1), *(p * q * p).sum(axis=1)]
        assert squares.tolist() == [((p * q) ** 2).sum()]
        square = laplacian(p * q) @ laplacian(p * q)
        assert descent.row_sums_of_square(*arrays).ravel().tolist() == abs(square).sum(axis=1).tolist()


def test_the_descent_drops_no_cell_that_reaches_the_level():
    rng, dropped = random.Random(2), 0
    for sigma in (near_a_lattice(rng, 8, 3, swaps) for swaps in [1, 2, 3] * 4):
        least = Fraction(least_in_cell(sigma, 12)[0])
        at, under = (descent.descent_of(8, least * f, 64) for f in (1, Fraction(9, 10)))
        assert len(descent.after_descent(np.array([sigma], np.uint8), at)) == 1
        dropped += len(descent.after_descent(np.array([sigma], np.uint8), under)) == 0
    assert dropped


def test_some_reflection_or_inverse_of_every_leaf_is_oriented():
    sigmas = np.array([(0, *rest) for rest in permutations(range(1, 7))])
    q = descent.descent_of(7, Fraction(0), 1).q
    images = [row for rows in (sigmas, sigmas.argsort(axis=1)) for row in (rows, rows[:, ::-1])]
    assert np.any([descent.is_oriented(np.array(i, np.uint8, order="C"), q) for i in images], axis=0).all()


def test_the_compiled_descent_holds_no_float():
    compiled = [item for item in vars(descent).values() if hasattr(item, "py_func")]
    assert len(compiled) == 8
    for kernel in set(compiled) - {descent.pair_slope}:  # a helper is listed with its callers
        assert not re.search(r"\b[su]itofp\b", kernel.inspect_llvm(kernel.signatures[0]))


def test_the_grid_gradient_and_its_comparison_of_cells():
    rng, n, decided = random.Random(3), 7, 0
    sigmas = [random_permutation(rng, n) for _ in range(6)]
    for sigma in sigmas:
        s, t = (np.subtract.outer(z, z) % n * Fraction(1, n) for z in (range(n), sigma))
        slopes = [(a - Fraction(1, 2)) * (a != 0) for a in (s, t)]
        g = [*(2 * slopes[0] * k(t)).sum(axis=1), *(2 * slopes[1] * k(s)).sum(axis=1)]
        grid = grid_set_of(sigma)
        assert grid.energy == grid_energy(sigma)
        assert (grid.g_squared, grid.g_greatest) == (sum(a * a for a in g), max(map(abs, g)))
    least = {sigma: np.array([least_in_cell(sigma, gamma)[0] for gamma in (2, 0.1)]) for sigma in sigmas}
    for other, best in product(sigmas, sigmas):
        if stays_above(grid_set_of(other), grid_set_of(best), Fraction(1, 2)):
            assert (least[other] > least[best]).all()
            decided += 1
    assert decided


def test_a_class_is_bounded_by_chords_and_then_by_its_last_bound():
    knots = [1 / Fraction(mu, 12) for mu in (1, 2, 4, 5, 8, 9)]
    w = random_witness(random.Random(4), (0, 2, 4, 1, 3), 1000, 9)
    first, second, third = (bound_cell(w, knots[i]).bound for i in (0, 2, 4))
    expected = [first, (2 * first + second) / 3, second, (3 * second + third) / 4, third, third]
    assert bounds_at_knots(first, {4: w, 2: w}, knots) == expected
    assert bounds_at_knots(first, {}, knots) == [first] * 6


@pytest.mark.parametrize("n", [1, 2, 17])
def test_the_packed_product_is_the_matrix_product(n):
    rng, cosines = random.Random(n), cosine_table(n)
    for choices in [0], [1], [4 * ONE], [-4 * ONE], [-4 * ONE, -1, 0, 12345, 4 * ONE]:
        weights = np.array([rng.choices(choices, k=n + 1) for _ in range(n + 1)], dtype=object)
        assert transform_of(weights, cosines).tolist() == (cosines @ weights @ cosines).tolist()
