"""The exact sum of many products of integers, where a product is too long for a machine word."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import Floats, Numerators

Limbs = NDArray[np.uint64]  # row k counts units of 2^31k

LIMB_BITS = 31
DIGIT_BITS = 16
# Limbs pay off from so many products on. Up to the most, sums of two digits' products are exact in floats.
LEAST_PRODUCTS, MOST_PRODUCTS = 512, 2 ** (53 - 2 * DIGIT_BITS)
MOST_FACTORS = 64  # past this, long integers are quicker and take less memory


def sum_of_products(factors: Sequence[Numerators]) -> int:
    """Return the sum of the elementwise product of arrays that have one shape."""
    flat = [factor.ravel() for factor in factors]
    is_worth = LEAST_PRODUCTS <= len(flat[0]) <= MOST_PRODUCTS and len(flat) <= MOST_FACTORS
    if not is_worth or any(factor.dtype == object or factor.min() < 0 for factor in flat):
        rows = zip(*(factor.tolist() for factor in flat), strict=True)
        return int(sum(map(partial(math.prod, start=mpz(1)), rows)))
    # The last and longest multiplication is done with the sum, as a product of matrices.
    halves = flat[::2], flat[1::2] or [np.ones_like(flat[0])]
    (left, left_units), (right, right_units) = (_digits(_product(half)) for half in halves)
    return int(left_units.dot((left @ right.T).astype(np.int64).astype(object)).dot(right_units))


def _product(words: Sequence[Numerators]) -> Limbs:
    """Multiply words in [0, 2⁶³).

    A word's low part is under 2³¹ and its high part under 2³². So a column is under 2⁶² + 2⁶³ before its
    carry, which is under 2³³, and uint64 holds it.
    """
    mask = 2**LIMB_BITS - 1
    limbs, bound = np.ones((1, len(words[0])), np.uint64), 1
    for signed in words:
        word = signed.astype(np.uint64)
        columns = np.zeros((len(limbs) + 3, len(word)), np.uint64)
        np.multiply(limbs, word & mask, out=columns[:-3])
        limbs *= word >> LIMB_BITS
        columns[1:-2] += limbs
        bound *= max(1, int(word.max()))
        limbs = columns[: -(-bound.bit_length() // LIMB_BITS)]  # the others are 0
        for lower, upper in pairwise(limbs):
            upper += lower >> LIMB_BITS
        limbs &= mask
    return limbs


def _digits(limbs: Limbs) -> tuple[Floats, NDArray[np.object_]]:
    """Return the two digits of each limb, and the unit of each row."""
    short = limbs.astype(np.int32)
    digits = np.concatenate([short & (2**DIGIT_BITS - 1), short >> DIGIT_BITS], dtype=np.float64)
    units = [1 << (LIMB_BITS * place + shift) for shift in (0, DIGIT_BITS) for place in range(len(limbs))]
    return digits, np.array(units, object)
