"""The fast search, against the same search by exact errors."""

from fractions import Fraction
from math import gcd

import pytest

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.heuristics.lattices import components
from torusqmc.heuristics.lattices.components import search_lattice
from torusqmc.model.space import Space


def falling(dimension, smoothness=1, first=2):
    return Space(tuple(Fraction(first, j * j) for j in range(1, dimension + 1)), smoothness)


@pytest.mark.parametrize("in_integers", [False, True])
@pytest.mark.parametrize(("n", "smoothness"), [(61, 1), (64, 2), (105, 3), (90, 2)])
def test_each_generator_is_the_best_after_those_before_it(n, smoothness, in_integers, monkeypatch):
    if in_integers:
        monkeypatch.setattr(components, "_RESOLVED", 1e100)
    space = falling(5, smoothness, first=40**smoothness)
    generators = search_lattice(n, space).generators
    for count in range(1, 5):
        part, earlier = Space(space.weights[: count + 1], smoothness), generators[:count]
        others = [z for z in range(1, n // 2 + 1) if gcd(z, n) == 1 and z not in earlier]
        errors = {z: Lattice(n, (*earlier, z)).exact_squared_error(part) for z in others}
        assert errors[generators[count]] <= min(errors.values()) * (1 + Fraction(1, 10**6))


@pytest.mark.parametrize("smoothness", [2, 3])
def test_where_floats_cancel_it_still_finds_the_fibonacci_lattice(smoothness):
    assert search_lattice(121393, Space.of(10**6, 2, smoothness)).generators == (1, 46368)


def test_the_order_of_the_axes_does_not_matter():
    space = falling(6)
    turned = Space(space.weights[::-1])
    lattice = search_lattice(1031, turned)
    assert lattice.generators[0] == 1
    assert lattice.exact_squared_error(turned) == search_lattice(1031, space).exact_squared_error(space)


def test_more_starts_give_a_lower_error():
    space = Space.of(50, 5, 2)
    one, many = (search_lattice(2048, space, starts=starts).enclosure(space)[0] for starts in (1, 24))
    assert many < one


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("gamma", [Fraction(1, 10**59), Fraction(1), Fraction(10**59)])
def test_no_coordinate_repeats_while_another_is_left(gamma):
    assert len(set(search_lattice(211, Space.of(gamma, 100, 2)).generators)) == 100
    assert set(search_lattice(8, Space.of(gamma, 40)).generators) == {1, 3}
    assert search_lattice(1, Space.of(gamma, 3)).generators == (1, 1, 1)


def test_an_embedded_vector_is_near_the_best_at_every_size():
    space = falling(6, 2, first=100)
    generators = search_lattice(2**13, space, embedded=True).generators
    for n in (2**power for power in range(7, 14)):
        own = search_lattice(n, space).enclosure(space)[0]
        assert Lattice(n, generators).enclosure(space)[1] < 3**2 * own
