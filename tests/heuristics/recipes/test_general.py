"""The search in any space, against exact values, brute force and published records."""

from fractions import Fraction
from itertools import permutations, product

import pytest
from gmpy2 import mpq
from heuristics.references import HUGE, RECORDS, TINY, least_lattice_square

from torusqmc.discrepancy.energy import exact_square
from torusqmc.heuristics.recipes.general import GeneralRecipe
from torusqmc.model.space import Space, parse_space
from torusqmc.model.witness import Witness
from torusqmc.propose.designs.search import search_design
from torusqmc.propose.search import search_set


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


def test_the_work_grows_no_faster_than_the_dimension():
    wide, narrow = (GeneralRecipe.unit_budget(1024, Space.of(1, dimension)) for dimension in (32, 8))
    assert wide <= 4 * narrow
