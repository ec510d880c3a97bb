"""Fixed-point arithmetic keeps to its stated errors, so a lattice's enclosure holds its exact wce²."""

from fractions import Fraction

import numpy as np
import pytest

from torusqmc.discrepancy.fixed_point import LIMB_BITS, MAX_LIMBS, kernel_factor, multiply, total
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.model.kernel import kernel_value
from torusqmc.model.space import Space

GAMMAS = [Fraction(1, 10**59), Fraction(22, 7), Fraction(10**59)]


def numbers(limbs):
    return [total(column[:, None]) for column in limbs.T]


@pytest.mark.parametrize("count", [2, 5, MAX_LIMBS])
def test_a_product_is_within_its_ulps_also_at_the_largest_limbs(count):
    x, y = np.random.default_rng(count).integers(2**LIMB_BITS, size=(2, count, 12))
    x[:, :4] = y[:, :4] = 2**LIMB_BITS - 1
    x[0, ::2], y[0, ::3] = -(2**LIMB_BITS), -(2**LIMB_BITS)
    for a, b, product in zip(numbers(x), numbers(y), numbers(multiply(x, y)), strict=True):
        assert abs(product - a * b) * 2 ** (LIMB_BITS * count) <= count + 2


@pytest.mark.parametrize("smoothness", [1, 2, 3])
@pytest.mark.parametrize("n", [1, 2, 3, 1000, 11863284, 2**24])  # the fifth is just past 2²³·√2
def test_a_factor_is_within_its_ulps(n, smoothness):
    residues = np.array([0, 1, n // 3, n // 2, n - 1, n])
    for gamma in GAMMAS:
        found = numbers(kernel_factor(residues, n, gamma, smoothness, 3))
        exact = [1 + gamma * kernel_value(Fraction(int(each), n), smoothness) for each in residues]
        for value, whole in zip(found, exact, strict=True):
            assert abs(value - whole / exact[0]) * 2 ** (3 * LIMB_BITS) <= smoothness * (3 + 4)


@pytest.mark.parametrize("smoothness", [1, 2, 3])
@pytest.mark.parametrize(
    "lattice", [Lattice(1, (1, 1)), Lattice(2, (1,)), Lattice(377, (1, 144)), Lattice(60, (0, 4, 7))]
)
def test_the_enclosure_holds_the_exact_error_to_56_bits(lattice, smoothness):
    for gamma in [*GAMMAS, Fraction(1, 10**600)]:
        space = Space(tuple(gamma / j for j in range(1, lattice.shape[1] + 1)), smoothness)
        low, high = lattice.enclosure(space)
        assert low <= lattice.exact_squared_error(space) <= high <= low * (1 + Fraction(1, 2**56))
