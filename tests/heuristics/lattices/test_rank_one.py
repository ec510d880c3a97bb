"""The search for a generating vector, against brute force."""

import pytest
from heuristics.references import PLENTY, TINY, least_lattice_square

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.heuristics.lattices.rank_one import RankOneSearch
from torusqmc.heuristics.run import Run
from torusqmc.model.space import Space, parse_space


@pytest.mark.parametrize("space", [Space.of(1, 3, 3), parse_space("6, 1, 1/9"), Space.of(TINY, 3, 2)])
def test_the_lattice_search_is_exhaustive_in_three_dimensions(space):
    search = RankOneSearch(44, space, Run(0, PLENTY), PLENTY)
    search.improve(PLENTY)
    assert Lattice(44, tuple(search.generators)).exact_squared_error(space) == least_lattice_square(44, space)
