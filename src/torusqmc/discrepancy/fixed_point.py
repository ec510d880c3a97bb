"""Arrays of fixed-point numbers of any precision, for the sums over a lattice that cancel in floats.

Row k of an array of limbs counts units of 2^−28(k+1). Row 0 has the sign and the whole part, and each other
row lies in [0, 2²⁸). An *ulp* is the unit of the last row. docs/theory/lattices.md derives the errors.
"""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from torusqmc.model.kernel import DIP, PEAK_DIVISOR

LIMB_BITS = 28
MAX_LIMBS = 64  # a column of a product is then under 64·2⁵⁶ and a carry, and so under 2⁶³
_MASK = 2**LIMB_BITS - 1

Limbs = NDArray[np.int64]


def multiply(x: Limbs, y: Limbs) -> Limbs:
    """Return x·y in the L limbs of `y`, within L + 2 ulps. `x` may have fewer limbs.

    Nothing overflows if both are at most 1.01 in size, or if |x| ≤ 1 has two limbs and |y| < 16.
    """
    count = len(y)
    columns = x[0] * y  # column k counts units of 2^−28(k+2)
    for place in range(1, len(x)):
        columns[place:] += x[place] * y[: count - place]
    product = np.empty_like(columns)
    product[-1] = columns[-1] >> LIMB_BITS
    np.add(product[-1], columns[-2], out=product[-1])
    product[1:-1] = columns[:-2]
    product[0] = 0
    return _carried(product)


def kernel_factor(residues: NDArray[np.int64], n: int, gamma: Fraction, smoothness: int, count: int) -> Limbs:
    """Return (1 + γk(residues/N))/(1 + γk(0)), which lies in [−1, 1], within r·(`count` + 4) ulps.

    The residues lie in [0, N], N ≤ 2²⁴, and `count` ≥ 2.
    """
    bits = max(0, (n * n - 1).bit_length() - 2)  # so that v = a(N − a)/2^bits is at most 1, and exact
    whole = residues * (n - residues) << (2 * LIMB_BITS - bits)
    v = np.stack([whole >> LIMB_BITS, whole & _MASK])
    share, unit = gamma / (PEAK_DIVISOR[smoothness] + gamma), Fraction(2**bits, n * n)
    terms = {0: Fraction(1)} | {p: -share * each * unit**p for p, each in DIP[smoothness].items()}
    value = _constant(terms[smoothness], count)
    for power in reversed(range(smoothness)):
        value = multiply(v, value)
        if power in terms:
            value += _constant(terms[power], count)
            if power:  # the constant 1 changes the first row alone
                value = _carried(value)
    return value


def total(x: Limbs) -> Fraction:
    """Return the sum of up to 2³⁰ numbers, exactly."""
    rows = enumerate(reversed(x.sum(axis=1).tolist()))
    return Fraction(sum(row << LIMB_BITS * place for place, row in rows), 2 ** (LIMB_BITS * len(x)))


def _constant(value: Fraction, count: int) -> Limbs:
    whole = (value.numerator << LIMB_BITS * count) // value.denominator
    first, *others = (whole >> LIMB_BITS * place for place in reversed(range(count)))
    return np.array([first, *(limb & _MASK for limb in others)], dtype=np.int64)[:, None]


def _carried(x: Limbs) -> Limbs:
    for place in range(len(x) - 1, 0, -1):
        x[place - 1] += x[place] >> LIMB_BITS
    x[1:] &= _MASK
    return x
