"""The plane's large lattices, against brute force."""

from math import gcd

import pytest
from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.heuristics.lattices.plane import good_lattice, lattice_energy
from torusqmc.model.grid import best_lattice, grid_energy
from torusqmc.model.symmetry import lattice


def test_lattice_energy_is_the_grid_energy():
    for n in range(1, 30):
        for g in (g for g in range(-2, n + 3) if gcd(g, n) == 1):
            assert lattice_energy(n, g) == grid_energy(lattice(n, g))


@pytest.mark.parametrize(("n", "g"), [(2**20, 2**19 + 1)])
def test_lattice_energy_does_not_overflow(n, g):
    kernel = [n * n - 6 * a * (n - a) for a in range(n)]
    assert lattice_energy(n, g) == mpq(sum(kernel[a] * kernel[a * g % n] for a in range(n)), 144 * n**3)


def test_good_lattice_is_the_best_of_brute_force():
    for n in [*range(1, 100), *range(100, 1025, 11), 1024]:
        assert lattice(n, good_lattice(n)) == best_lattice(n)
    assert good_lattice(75025) == 28657


@pytest.mark.parametrize(("n", "g"), [(0, 1), (2**20 + 1, 1), (8.0, 3), (8, 2), (8, 3.0)])
def test_bad_lattices_are_refused(n, g):
    with pytest.raises(TorusError):
        lattice_energy(n, g)
