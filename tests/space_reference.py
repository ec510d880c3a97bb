"""The definitions of other spaces, written as slowly and plainly as can be."""

from fractions import Fraction
from itertools import permutations, product
from math import prod

from hypothesis import strategies as st

from torusqmc.model.witness import Witness

BERNOULLI = {
    1: lambda t: (t**2 - t + Fraction(1, 6)) / 2,
    2: lambda t: -(t**4 - 2 * t**3 + t**2 - Fraction(1, 30)) / 24,
    3: lambda t: (t**6 - 3 * t**5 + 5 * t**4 / 2 - t**2 / 2 + Fraction(1, 42)) / 720,
}


def points_of(witness):
    return [
        [Fraction(int(value), int(witness.denominator)) for value in point]
        for point in zip(*witness.axes, strict=True)
    ]


def kernels(a, b, smoothness):
    return [BERNOULLI[smoothness]((s - t) % 1) for s, t in zip(a, b, strict=True)]


def square_by_definition(points, space):
    total = sum(
        prod(1 + gamma * k for gamma, k in zip(space.weights, kernels(a, b, space.smoothness), strict=True))
        for a, b in product(points, repeat=2)
    )
    return total / len(points) ** 2 - 1


def cube_images(cell):
    """Yield the 48N images of a cell, from their definition."""
    n = len(cell) // 2
    points = list(zip(range(n), cell[:n], cell[n:], strict=True))
    for origin, signs, order in product(points, product((1, -1), repeat=3), permutations(range(3))):
        moved = sorted([signs[axis] * (point[axis] - origin[axis]) % n for axis in order] for point in points)
        yield tuple(point[axis] for axis in (1, 2) for point in moved)


def from_zero(n):
    return [(0, *rest) for rest in permutations(range(1, n))]


@st.composite
def sets(draw, n, dimension, denominator=60):
    """Any set as a witness. The denominator is small, so that points meet on walls."""
    point = st.lists(st.integers(0, denominator - 1), min_size=dimension, max_size=dimension)
    return Witness.at(draw(st.lists(point, min_size=n, max_size=n)), denominator)


@st.composite
def sets_in_cell(draw, ranks, denominator=60):
    """Any set in the closed cell with these ranks on each axis."""
    rising = st.lists(st.integers(0, denominator), min_size=len(ranks[0]) - 1, max_size=len(ranks[0]) - 1)
    values = [[0, *sorted(draw(rising))] for _ in ranks]
    axes = [[along[rank] for rank in own] for along, own in zip(values, ranks, strict=True)]
    return Witness(tuple(rank for own in ranks[1:] for rank in own), denominator, *axes)
