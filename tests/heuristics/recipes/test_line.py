"""One dimension needs no search."""

import pytest

from torusqmc.heuristics.driver import find_set
from torusqmc.model.space import Space
from torusqmc.propose.designs.search import search_design


@pytest.mark.parametrize("search", [find_set, search_design])
def test_one_dimension_is_equally_spaced(search):
    witness = search(5, Space.of(100, 1, 2))
    assert witness.in_cell() and (witness.denominator, witness.axes) == (5, ((0, 1, 2, 3, 4),))
