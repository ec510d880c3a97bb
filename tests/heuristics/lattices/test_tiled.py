"""Tiled lattices, against their exact errors."""

import pytest
from gmpy2 import mpq
from heuristics.references import HUGE, PLENTY, TINY

from torusqmc.discrepancy.energy import exact_square
from torusqmc.heuristics.lattices.rank_one import RankOneSearch
from torusqmc.heuristics.lattices.tiled import LatticeSearch, TiledLattice
from torusqmc.heuristics.run import Run
from torusqmc.model.space import Space, parse_space


@pytest.mark.parametrize("smoothness", [1, 2, 3])
@pytest.mark.parametrize("gamma", [TINY, 1, HUGE])
@pytest.mark.parametrize(("n", "dimension"), [(1024, 2), (1021, 3), (90, 32)])
def test_floats_enclose_a_lattices_error_where_sums_over_points_cancel(n, dimension, gamma, smoothness):
    tile = RankOneSearch(n, Space.of(gamma, dimension, smoothness), Run(0, 0), 0)
    lattice = TiledLattice(tile, (1,) * dimension)
    low, high = lattice.square_bounds()
    assert low <= lattice.exact_square() <= high < low * (1 + mpq(1, 10**11))


def test_a_tiling_has_the_error_of_its_tile():
    space = parse_space("3000, 5000, 4000", smoothness=2)
    search = LatticeSearch(72, space, Run(0, PLENTY), PLENTY)
    search.improve(PLENTY)
    best = search.best()
    assert max(best.copies) > 1
    assert exact_square(best.witness(), space) == best.exact_square() < search.rank_one.exact_square()
