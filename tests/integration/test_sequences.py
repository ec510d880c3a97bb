"""The sequences that ship are our search's, and good at every size."""

import pytest

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.heuristics.lattices.components import search_lattice
from torusqmc.integration.sequences import default_space, make_sequence, shipped_sequence


def test_the_first_is_made_again():
    assert make_sequence(2) == shipped_sequence(2), "run `make sequences`"


@pytest.mark.parametrize("dimension", [3, 7, 20, 100])
def test_each_is_near_a_lattice_made_for_the_size(dimension):
    space, generators = default_space(dimension), shipped_sequence(dimension).generators
    assert len(set(generators)) == dimension and all(generator % 2 for generator in generators)
    for n in (256, 4096):
        shipped, own = Lattice(n, generators), search_lattice(n, space)
        assert shipped.squared_errors([space])[0] < 4**2 * own.squared_errors([space])[0]
