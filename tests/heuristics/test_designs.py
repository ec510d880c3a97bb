"""The heuristic of docs/designs.md, against exact values, brute force and published records."""

from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pytest
from gmpy2 import mpq

from torusqmc import TorusError, wce
from torusqmc.discrepancy.energy import exact_square
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.heuristics.designs.landscape import Landscape
from torusqmc.heuristics.designs.lattices import LatticeSearch, Tiling
from torusqmc.heuristics.designs.rank_one import RankOneSearch
from torusqmc.heuristics.designs.run import Run
from torusqmc.heuristics.designs.search import search_design, unit_budget
from torusqmc.heuristics.designs.starts import symmetric_start
from torusqmc.heuristics.designs.walker import Walker
from torusqmc.heuristics.search import search_set
from torusqmc.model.kernel import PEAK_DIVISOR
from torusqmc.model.space import Space, parse_space
from torusqmc.model.witness import Witness

TINY, HUGE = Fraction(1, 10**60), Fraction(10**60)
PLENTY = 10**9
# MinMax Arena's torus quadrature problem, github.com/lshhhhhhh/minmaxarena.com (CC BY 4.0): d = 3, γ = 12.
RECORDS = {
    8: 0.70303062448,
    12: 0.523446291565,
    16: 0.426281556536,
    21: 0.348313372641,
    27: 0.284571841034,
    32: 0.252251656151,
}


def least_lattice_square(n, space):
    vectors = product([1], *[range(n // 2 + 1)] * (space.dimension - 1))
    return min(Lattice(n, vector).exact_squared_error(space) for vector in vectors)


@pytest.mark.parametrize("n", RECORDS)
def test_the_default_search_reaches_the_records(n):
    space = Space.of(12, 3)
    assert float(exact_square(search_design(n, space), space)) ** 0.5 < RECORDS[n] + 1e-12


@pytest.mark.parametrize("smoothness", [1, 2, 3])
@pytest.mark.parametrize("weights", [(TINY,) * 3, (1, 1, 1), (5000,) * 3, (HUGE,) * 3, (HUGE, TINY, 1)])
@pytest.mark.parametrize("n", [1, 2, 3, 10])
def test_a_set_is_in_its_cell_and_no_worse_than_any_rank_one_lattice(n, weights, smoothness):
    space = Space(tuple(map(Fraction, weights)), smoothness)
    witness = search_design(n, space, effort=0.1)
    assert witness.in_cell() and (witness.n, witness.dimension) == (n, 3)
    scale, rest = divmod(witness.denominator, n)
    assert rest == 0 and scale.bit_count() == 1 and witness.denominator <= 2**40
    assert exact_square(witness, space) <= least_lattice_square(n, space)


@pytest.mark.parametrize("gamma", [TINY, 1, 12, HUGE])
def test_in_32_dimensions_a_search_is_no_worse_than_its_first_lattice(gamma):
    space = Space.of(gamma, 32)
    first, found = (search_design(12, space, effort=effort) for effort in (0, 0.01))
    assert found.in_cell() and exact_square(found, space) <= exact_square(first, space)


def test_one_dimension_is_equally_spaced():
    witness = search_design(5, Space.of(100, 1, 2))
    assert witness.in_cell() and (witness.denominator, witness.axes) == (5, ((0, 1, 2, 3, 4),))


@pytest.mark.parametrize(("n", "smoothness", "generator"), [(21, 2, 8), (987, 2, 377), (987, 3, 377)])
def test_the_fibonacci_lattice_is_returned_as_such(n, smoothness, generator):
    witness = search_design(n, Space.of(1, 2, smoothness), effort=0.02)
    assert witness.denominator == n and witness.generators() in ([1, generator], [1, n - generator])


def test_a_tiny_weight_gives_the_best_latin_hypercube():
    n, space = 6, Space.of(TINY, 2, 2)
    least = min(exact_square(Witness.grid((0, *rest)), space) for rest in permutations(range(1, n)))
    assert exact_square(search_design(n, space), space) == least


def test_a_large_weight_gives_a_product_grid():
    witness = search_design(27, Space.of(1000, 3), effort=0.01)
    assert sorted(zip(*witness.axes, strict=True)) == list(product((0, 9, 18), repeat=3))


@pytest.mark.parametrize(("n", "gamma"), [(16, 6), (14, 12), (14, 40)])
def test_it_matches_the_search_of_the_plane(n, gamma):
    space = Space.of(gamma)
    ours, tuned = search_design(n, space), search_set(n, mpq(gamma))
    assert exact_square(ours, space) <= exact_square(tuned, space) * (1 + 1e-10)


def test_a_result_depends_on_the_arguments_alone_and_progress_rises_to_one():
    space, shares = parse_space("1, 1/4, 1/9, 1/16"), []
    first = search_design(60, space, seed=3, effort=0.12, progress=shares.append)
    assert first == search_design(60, space, seed=3, effort=0.12)
    assert len(shares) > 2 and shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize("arguments", [{"n": 0}, {"n": 1025}, {"effort": -1}, {"effort": "1"}, {"seed": 0.5}])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(TorusError):
        search_design(**{"n": 5, "space": Space.of(1, 3), **arguments})


def test_the_work_grows_no_faster_than_the_dimension():
    assert unit_budget(1024, 32) <= 4 * unit_budget(1024, 8)


@pytest.mark.parametrize("smoothness", [1, 2, 3])
@pytest.mark.parametrize("gamma", [TINY, 1, HUGE])
@pytest.mark.parametrize(("n", "dimension"), [(1024, 2), (1021, 3), (90, 32)])
def test_floats_enclose_a_lattices_error_where_sums_over_points_cancel(n, dimension, gamma, smoothness):
    tile = RankOneSearch(n, Space.of(gamma, dimension, smoothness), Run(0, 0), 0)
    lattice = Tiling(tile, (1,) * dimension)
    low, high = lattice.square_bounds()
    assert low <= lattice.exact_square() <= high < low * (1 + mpq(1, 10**11))


@pytest.mark.parametrize("space", [Space.of(1, 3, 3), parse_space("6, 1, 1/9"), Space.of(TINY, 3, 2)])
def test_the_lattice_search_is_exhaustive_in_three_dimensions(space):
    search = RankOneSearch(44, space, Run(0, PLENTY), PLENTY)
    search.improve(PLENTY)
    assert Lattice(44, tuple(search.generators)).exact_squared_error(space) == least_lattice_square(44, space)


def test_a_tiling_has_the_error_of_its_tile():
    space = parse_space("3000, 5000, 4000", smoothness=2)
    search = LatticeSearch(72, space, Run(0, PLENTY), PLENTY)
    search.improve(PLENTY)
    best = search.best()
    assert max(best.copies) > 1
    assert exact_square(best.witness(), space) == best.exact_square() < search.rank_one.exact_square()


@pytest.mark.parametrize("smoothness", [1, 2, 3])
def test_the_energy_is_the_error_and_the_polish_ends_at_a_minimum(smoothness):
    n, space = 11, parse_space("20, 5, 12", smoothness=smoothness)
    landscape, random = Landscape(n, space, Run(0, 0)), np.random.default_rng(1)
    energy, points = landscape.polished(random.random((3, n)), 5000, 0.0)
    peak = np.prod([1 + float(weight) / PEAK_DIVISOR[smoothness] for weight in space.weights])
    square = wce(points.T, space.weights, smoothness=smoothness, squared=True)
    assert energy * peak / n**2 == pytest.approx(square, rel=1e-7)
    nearby = (landscape.evaluated(points + 1e-4 * random.normal(size=(3, n))) for _ in range(50))
    assert energy < min(design.energy for design in nearby)


@pytest.mark.parametrize(("n", "dimension"), [(12, 2), (18, 3), (21, 3), (16, 4)])
def test_a_walker_keeps_its_symmetries_its_values_and_the_count_of_its_energy(n, dimension):
    space, run, orders = Space.of(6, dimension), Run(0, 0), set()
    landscape = Landscape(n, space, run)
    for start in filter(None, (symmetric_start(n, space, run) for _ in range(150))):
        energy, points = Walker(landscape, start, (0.5, 0.1)).annealed(50_000, 0, 1)
        assert (np.sort(points) == np.arange(n) / n).all()
        assert energy == pytest.approx(landscape.evaluated(points).energy, rel=1e-9)
        apart = abs(points[:, :, None] - points[:, None])
        pairs = (1 + apart * (1 - apart)).prod(axis=0)
        for image in start.images[:, :n] % n:
            assert np.allclose(pairs[np.ix_(image, image)], pairs)
        orders.add(len(start.images))
    assert len(orders) >= 4
