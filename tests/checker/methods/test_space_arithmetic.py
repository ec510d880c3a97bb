"""The checker's arithmetic in other spaces, against plain transcriptions of the specification."""

import math
import random
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy.interpolate import BSpline
from space_editing import STORED, SpaceProof

from torusqmc.checker import Refusal
from torusqmc.checker.checks.energy import exact_wce2
from torusqmc.checker.checks.floor import cosine_table, gap_of, transform_of
from torusqmc.checker.checks.spline import Gap, bernstein_rows, check_bernstein, gap_at, gap_on_the_grid
from torusqmc.checker.formats.files import File
from torusqmc.checker.formats.floor import parse_space_floor
from torusqmc.checker.formats.space import Space
from torusqmc.checker.formats.witness import Witness
from torusqmc.checker.methods.cube import images as cube_images
from torusqmc.checker.methods.cube import nodes as cube_nodes
from torusqmc.checker.methods.cube import projections
from torusqmc.checker.methods.cube.cell import cube_bound
from torusqmc.checker.methods.cube.screen import cube_screen_of, passing_leaves
from torusqmc.checker.methods.fibonacci.curvature import hessian_form, least_curvature
from torusqmc.checker.methods.fibonacci.pairs import gap_near_the_grid
from torusqmc.checker.methods.walk.grid_sums import q_table

BERNOULLI = {
    1: lambda t: (t**2 - t + Fraction(1, 6)) / 2,
    2: lambda t: -(t**4 - 2 * t**3 + t**2 - Fraction(1, 30)) / 24,
    3: lambda t: (t**6 - 3 * t**5 + 5 * t**4 / 2 - t**2 / 2 + Fraction(1, 42)) / 720,
}


def sign(a):
    return (a > 0) - (a < 0)


def plain_wce2(axes, weights, r):
    n = len(axes[0])
    total = 0
    for i, j in product(range(n), repeat=2):
        total += math.prod(1 + g * BERNOULLI[r](abs(x[i] - x[j])) for x, g in zip(axes, weights, strict=True))
    return total / n**2 - 1


def random_ranks(rng, n):
    return (0, *rng.sample(range(1, n), n - 1))


def random_witness(rng, n, dimension, d):
    ranks = [tuple(range(n)), *(random_ranks(rng, n) for _ in range(dimension - 1))]
    axes = []
    for axis in ranks:
        heights = [0, *sorted(rng.randint(0, d) for _ in range(n - 1))]
        axes.append(tuple(heights[rank] for rank in axis))
    return Witness(sum(ranks[1:], ()), d, tuple(axes))


def as_fractions(witness):
    return [[Fraction(value, witness.denominator) for value in axis] for axis in witness.axes]


@pytest.mark.parametrize(("n", "dimension", "r"), list(product([1, 7], [1, 2, 5], [1, 2, 3])))
def test_the_exact_error_is_its_definition(n, dimension, r):
    rng = random.Random(0)
    weights = tuple(Fraction(rng.randint(1, 99), rng.randint(1, 9)) for _ in range(dimension))
    ranks = [tuple(i * g % n for i in range(n)) for g in range(1, dimension + 1)]
    for witness in (
        random_witness(rng, n, dimension, 2**70),
        Witness(sum(ranks[1:], ()), n, tuple(ranks)),
    ):
        expected = plain_wce2(as_fractions(witness), weights, r)
        assert exact_wce2(witness, Space(dimension, r, weights)) == expected


@pytest.mark.parametrize(("n", "d", "gamma"), [(1, 1, "6"), (4, 2, "6"), (5, 1000, "3/2"), (6, 2**60, "5/7")])
def test_the_bound_of_a_cell_is_its_tangent_planes_lowest_vertex(n, d, gamma):
    gamma = Fraction(gamma)
    witness = random_witness(random.Random(n), n, 3, d)
    axes = as_fractions(witness)
    energy = (n * n * plain_wce2(axes, [gamma] * 3, 1) - gamma / 4) / gamma**2
    bound = energy
    for axis, ranks in enumerate([range(n), witness.sigma[:n], witness.sigma[n:]]):
        x = axes[axis]
        others = axes[:axis] + axes[axis + 1 :]
        slopes = [Fraction(0)] * n
        for i, j in permutations(range(n), 2):
            w = math.prod(1 + gamma * BERNOULLI[1](abs(y[i] - y[j])) for y in others)
            slopes[i] += 2 / gamma * (x[i] - x[j] - Fraction(sign(ranks[i] - ranks[j]), 2)) * w
        bound += min(sum(slopes[i] * ((ranks[i] >= r) - x[i]) for i in range(n)) for r in range(1, n + 1))
    cell = cube_bound(witness, gamma)
    assert (cell.energy, cell.bound) == (energy, bound)


def stored_floor(name):
    proof = SpaceProof(name)
    space = Space(proof.floor["dimension"], proof.floor["smoothness"], ())
    return parse_space_floor(File(STORED, ""), proof.floor_bytes(), proof.n, space)


def float_gap(floor, point):
    """K − p, with SciPy's B-splines."""
    n, r = floor.n, floor.smoothness
    element = BSpline.basis_element(np.arange(-r - 1, r + 2), extrapolate=False)
    p = floor.coefficients.astype(float) / floor.denominator
    for t in point:
        basis = np.zeros(n + 1)
        knots = np.arange(-r - 1, 2 * n + r + 2)
        folded = np.minimum(knots % (2 * n), -knots % (2 * n))
        np.add.at(basis, folded, np.nan_to_num(element(2 * n * t - knots)))
        p = p @ basis
    k = [BERNOULLI[r](t) for t in point]
    return sum(a * sum(map(math.prod, combinations(k, j))) for j, a in enumerate(floor.terms, 1)) - p


@pytest.mark.parametrize("name", ["n001_d3_gamma6", "n005_d3_gamma6", "n007_gamma2-1", "n005_r2_gamma1"])
def test_the_gap_is_the_kernel_less_the_spline(name):
    floor = stored_floor(name)
    gap = gap_of(floor)
    for point in product(range(floor.n), repeat=len(floor.terms)):
        expected = float_gap(floor, [a / floor.n for a in point])
        assert float(gap_at(gap, *point)) == pytest.approx(expected, abs=1e-15)


@pytest.mark.parametrize("name", ["n007_gamma2-1", "n005_r2_gamma1", "n008_r2_gamma50-1"])
def test_the_gap_on_the_grid_is_that_at_each_point(name):
    gap = gap_of(stored_floor(name))
    values, denominator = gap_on_the_grid(gap)
    assert values.shape == (gap.n // 2 + 1,) * 2
    assert all(Fraction(values[at], denominator) == gap_at(gap, *at) for at in np.ndindex(values.shape))


@pytest.mark.parametrize(("n", "dimension", "r"), [(1, 2, 1), (7, 2, 1), (5, 2, 2), (3, 3, 1)])
def test_the_bernstein_check_turns_at_the_least_coefficient_of_any_patch(n, dimension, r):
    rng, cuts, width = random.Random(n), [Fraction(1, 8), Fraction(1, 3)], 2 * r + 2
    rows = [bernstein_rows(r, cuts), bernstein_rows(r, [1 - cut for cut in cuts])]
    size = n + width - 1
    for _ in range(12):
        c = np.full([size] * dimension, 1000, dtype=object)
        for _ in range(3):
            for at in permutations([rng.randrange(size) for _ in range(dimension)]):
                c[at] = -1000 * sum(at) - 1000
        least = []
        for patch in np.ndindex(*[n] * dimension):
            block = c[tuple(slice(i, i + width) for i in patch)]
            for i in patch:
                block = np.moveaxis(block, 0, -1) @ rows[i % 2].T
            unit = math.prod(int(rows[i % 2][0].sum()) for i in patch)
            least.append(Fraction(int(block.min()), unit))
        edge = c * min(least).denominator - min(least).numerator
        check_bernstein(Gap(n, r, 1, edge), cuts)
        with pytest.raises(Refusal, match="Bernstein"):
            check_bernstein(Gap(n, r, 1, edge - 1), cuts)


def test_the_transform_in_three_dimensions_is_a_product_on_each_axis():
    rng = random.Random(0)
    weights = np.array([rng.randint(-(2**90), 2**90) for _ in range(4**3)], dtype=object).reshape(4, 4, 4)
    c = cosine_table(3)
    transform = transform_of(weights, c)
    for h in np.ndindex(weights.shape):
        terms = (weights[a] * math.prod(c[h, a]) for a in np.ndindex(weights.shape))
        assert transform[h] == sum(terms)


@pytest.mark.parametrize("name", ["n005_r2_gamma1", "n008_r2_gamma50-1"])
def test_a_pairs_cost_is_just_below_the_gap_on_its_square(name):
    floor = stored_floor(name)
    n, radius = floor.n, Fraction(1, 500)
    costs, denominator = gap_near_the_grid(gap_of(floor), radius)
    offsets = np.linspace(-float(radius), float(radius), 3)
    for a, b in product(range(1, n), repeat=2):
        least = min(float_gap(floor, [a / n + s, b / n + t]) for s, t in product(offsets, repeat=2))
        assert least - 1e-9 <= costs[min(a, n - a), min(b, n - b)] / denominator <= least + 1e-18


@pytest.mark.parametrize(("n", "g"), [(5, 2), (8, 3), (8, 1)])
def test_the_curvature_is_the_least_second_order_term(n, g):
    rng, gamma, step = random.Random(n), 100, Fraction(1, 10**20)
    form = hessian_form(n, g, Fraction(1, gamma))
    lattice = np.array([[Fraction(i * h % n, n) for i in range(n)] for h in (1, g)])
    e = np.array([rng.randint(-9, 9) for _ in range(2 * n)], dtype=object)
    rise = plain_wce2(lattice + step * e.reshape(2, n), [gamma] * 2, 2) - plain_wce2(lattice, [gamma] * 2, 2)
    assert abs(n * n * rise / (gamma * step) ** 2 - e @ form @ e) < step * 10**6
    shifts = np.kron(np.eye(2), np.ones((n, n)))
    least = np.linalg.eigvalsh(form.astype(float) + shifts)[0]
    assert least - 1e-5 <= least_curvature(form) <= least + 1e-14


def cells_of_the_plane(n):
    return [(0, *rest) for rest in permutations(range(1, n))]


def images(*ranks):
    """All images of a cell of any dimension, from its ranks on the axes after the first."""
    n = len(ranks[0])
    found = set()
    for axes in permutations([range(n), *ranks]):
        for origin, signs in product(range(n), product((1, -1), repeat=len(axes))):
            moved = [[s * (a - axis[origin]) % n for a in axis] for axis, s in zip(axes, signs, strict=True)]
            found.add(sum(list(zip(*sorted(zip(*moved, strict=True)), strict=True))[1:], ()))
    return found


def grid_sum(*axes, plus=0):
    n = len(axes[0])
    q = [6 * a * a - 6 * a * n + n * n - 1 + plus for a in range(n)]
    return sum(math.prod(q[x[i] - x[j]] for x in axes) for i in range(n) for j in range(n))


@cache
def plane_classes(n):
    classes, seen = [], set()
    for sigma in cells_of_the_plane(n):
        if sigma not in seen:
            seen |= images(sigma)
            classes.append((grid_sum(range(n), sigma), sigma))
    return sorted(classes)


def grid_energy(n, gamma, total, triple):
    return Fraction(total + 3 * n * n, 144 * n**4) + gamma * triple / (1728 * n**6)


def plain_shard(n, gamma, threshold, index, shards):
    """The number of nodes, and the leaves, of Lemma 22."""
    p, b = (n - 1) * (n - 2), 3 * n - 2

    def fits(total):
        triple = 9 * n**2 * p**2 - 2 * (total - 9 * n**2 * (n**2 - 1 + p))
        triple += 3 * n * p * (b**2 - 4) + n * (b**3 + 8) - 8 * n**2
        return total <= 0 if n == 1 else grid_energy(n, gamma, total, triple) <= threshold

    nodes, leaves = 0, []
    classes = plane_classes(n)
    for beta in range(index, len(classes), shards):
        second, member = classes[beta]
        taus = [tau for tau in images(member) if n == 1 or 2 * tau[1] <= n]
        for first, least in classes[: beta + 1]:
            inverse = tuple(least.index(i) for i in range(n))
            for sigma, tau in product({least, inverse}, taus) if fits(first + 2 * second) else ():
                nodes += 1
                third = grid_sum(sigma, tau)
                total = first + second + third
                if third >= second and fits(total):
                    left = 12 * n * n * 2**16 * (total + 3 * n * n)
                    left += math.floor(2**16 * gamma) * grid_sum(range(n), sigma, tau, plus=1)
                    if left <= math.floor(2**16 * 1728 * n**6 * threshold):
                        leaves.append(sigma + tau)
    return nodes, sorted(leaves)


def compiled_shard(*arguments):
    nodes, leaves = 0, []
    for stretch in cube_nodes.pruned_stretches(*arguments):
        nodes += stretch.nodes
        leaves += map(tuple, stretch.leaves.tolist())
    return nodes, sorted(leaves)


@pytest.mark.parametrize(
    ("n", "gamma", "threshold", "shards"),
    [
        (1, "6", "1", 1),
        (2, "6", "1", 2),
        (3, "1", "1/2", 1),
        (5, "6", "0", 1),
        (6, "5/7", "1", 2),
        (7, "6", "19/100", 3),
        (8, "3/2", "15/100", 2),
    ],
)
def test_the_compiled_search_is_the_plain_one(n, gamma, threshold, shards, monkeypatch):
    monkeypatch.setattr(cube_nodes, "SIGMAS_IN_A_STRETCH", 3)
    monkeypatch.setattr(cube_nodes, "CLASSES_IN_A_STRETCH", 2)
    monkeypatch.setattr(projections, "MAX_UNMERGED", 1)
    total = 0
    for index in range(shards):
        arguments = n, Fraction(gamma), Fraction(threshold), index, shards
        nodes, leaves = compiled_shard(*arguments)
        assert (nodes, leaves) == plain_shard(*arguments)
        total += len(leaves)
    assert (total > 0) == (threshold != "0")


def test_the_search_meets_every_class_under_its_threshold():
    n, gamma = 6, Fraction(6)
    cells = np.array([sigma + tau for sigma, tau in product(cells_of_the_plane(n), repeat=2)], np.uint8)
    energies = {}
    for cell in map(tuple, cells[~cube_images.has_lower_image(cells)].tolist()):
        axes = range(n), cell[:n], cell[n:]
        total = sum(grid_sum(*two) for two in combinations(axes, 2))
        energies[cell] = grid_energy(n, gamma, total, grid_sum(*axes, plus=1))
    for threshold in sorted(set(energies.values()))[::5]:
        _, leaves = compiled_shard(n, gamma, threshold, 0, 1)
        found = set(map(tuple, cube_images.least_members(np.array(leaves, np.uint8)).tolist()))
        assert found == {cell for cell, energy in energies.items() if energy <= threshold}


def test_the_leaf_test_is_exact_at_the_greatest_size():
    n, gamma, rng = 13, Fraction(6), random.Random(0)
    q = q_table(n)
    for ranks in [tuple(range(n))] * 2, [random_ranks(rng, n), random_ranks(rng, n)]:
        rows = [np.array([axis], np.uint8) for axis in ranks]
        sigma, tau = (
            cube_nodes.Members(r, cube_nodes.pair_values(r, q), np.zeros(1, np.int64)) for r in rows
        )
        energy = grid_energy(n, gamma, grid_sum(*ranks), grid_sum(range(n), *ranks, plus=1))
        for threshold, count in (energy, 1), (energy - Fraction(1, 10**30), 0):
            test = cube_nodes.leaf_test_of(n, gamma, threshold)._replace(greatest_total=2**40)
            room = np.zeros((1, 2 * n), np.uint8)
            assert cube_nodes.find_leaves(sigma, tau, np.ones(1, np.int64), test, room) == count


@pytest.mark.parametrize("n", [1, 2, 5, 8, 13])
def test_the_least_member_is_the_least_of_all_images(n):
    rng = random.Random(n)
    cells = [random_ranks(rng, n) + random_ranks(rng, n) for _ in range(10)]
    least = [min(images(cell[:n], cell[n:])) for cell in cells]
    rows = np.array(cells + least, np.uint8)
    assert list(map(tuple, cube_images.least_members(rows).tolist())) == least + least
    expected = [cell != member for cell, member in zip(cells + least, least + least, strict=True)]
    assert cube_images.has_lower_image(rows).tolist() == expected


def plain_margin(ranks, gamma):
    """Return the θ₀ from which on Lemma 23 keeps a leaf, in unbounded integers."""
    n = len(ranks[0])
    d = 64 * n
    t = math.ceil(d * d * (2 / gamma - Fraction(1, 12)))
    low = 2 / (Fraction(t, d * d) + Fraction(1, 12))
    c = 1 - low / 24
    omega = (
        c * c / (1 + low / 12) * ((1 / low - Fraction(1, 6)) / 2 + (Fraction(1, 6) - Fraction(1, 3 * n)) / 6)
    )
    scale = 2 * t * (low / (2 * d * d)) ** 3
    constant = (low / (2 * d * d)) ** 3 * (n * (t + d * d // 4) ** 3 + n * (n - 1) * t**3) - n * n
    z = math.ceil(scale * t * t * d * d / (256 * 2 * n * low**2 * omega))
    v = math.ceil(n * t / c**2)
    assert z < 2**16

    differences = np.array([np.subtract.outer(axis, axis) for axis in ranks])
    at_grid = (64 * differences - 32 * n * np.sign(differences)).astype(object)
    moves = np.zeros((3, n), dtype=object)
    margins = []
    for _ in range(6):
        p = at_grid + moves[:, :, None] - moves[:, None, :]
        a = p * p
        b, e = np.roll(a, 1, axis=0), np.roll(a, 2, axis=0)
        phi = t * a.sum() // 2 + (a * b).sum() // 2 + (a * b * e)[0].sum() // 2 // t
        g = (p * (t + b + e)).sum(axis=2) + (p * b * e).sum(axis=2) // t
        h = 16 * (abs(g) + 1) // t + 1
        margins.append(phi - z * (h * h).sum())
        moves = np.clip(moves - (2 * g + v) // (2 * v), -32, 32)
    # The leaf is kept if K ≥ every margin, and K is a ceiling.
    return (scale * (max(margins) - 1) + constant - gamma / 4) / gamma**2


@pytest.mark.parametrize(("n", "gamma"), list(product([4, 9, 13], ["1/64", "5/7", "6"])))
def test_the_compiled_screen_turns_exactly_where_the_plain_one_does(n, gamma):
    gamma, rng, identity = Fraction(gamma), random.Random(n), tuple(range(n))
    for level in 0, 1:
        assert abs(cube_screen_of(n, gamma, Fraction(level)).k) < 2**53
    for sigma, tau in [
        (identity, identity),
        *((random_ranks(rng, n), random_ranks(rng, n)) for _ in range(8)),
    ]:
        edge = plain_margin([identity, sigma, tau], gamma)
        leaf = np.array([sigma + tau], np.uint8)
        assert len(passing_leaves(leaf, cube_screen_of(n, gamma, edge))) == 0
        assert len(passing_leaves(leaf, cube_screen_of(n, gamma, edge + Fraction(1, 10**40)))) == 1
        assert edge < cube_bound(Witness(sigma + tau, n, (identity, sigma, tau)), gamma).energy
