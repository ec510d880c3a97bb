"""The nodes and leaves of a `pruned` search in three dimensions (Lemma 22), compiled.

A leaf is a row of 2N bytes: σ, and then τ. plan.py refuses what is past the limits, so the integer
ranges of docs/theory/cube.md hold. Casts to 32 bits let Numba use vector instructions.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numba
import numpy as np
from numba import int16, int32, int64, uint8

from ...checks.replay import Stretch
from ...compiler import helper, kernel
from ..walk.grid_sums import q_table
from .projections import first_members, projection_classes, second_members

GAMMA_UNIT = 2**16
LANES = 32  # a row of pair values is filled up with zeros to a multiple of this

# A stretch joins this many σ to the τ of this many classes, so that both stay in the processor's cache.
SIGMAS_IN_A_STRETCH = 256
CLASSES_IN_A_STRETCH = 64


class Members(NamedTuple):
    """Permutations that can be a node's σ, or its τ."""

    ranks: np.ndarray
    pair_values: np.ndarray  # q(σᵢ − σⱼ) for each pair j < i
    grid_sums: np.ndarray


class LeafTest(NamedTuple):
    """The integers that say whether a node is a leaf."""

    q_zero: int
    position_factors: np.ndarray  # q(i − j) + 1 for each pair j < i, filled up with zeros
    weights: np.ndarray  # room for these times q(τᵢ − τⱼ) + 1, since kernels do not allocate
    greatest_total: int  # R̄
    gamma: int  # ⌊2¹⁶γ⌋
    limit: int  # ⌊2¹⁶·1728N⁶·T⌋


MEMBERS = numba.types.NamedTuple([uint8[:, ::1], int16[:, ::1], int64[::1]], Members)
LEAF_TEST = numba.types.NamedTuple([int64, int16[::1], int16[::1], int64, int64, int64], LeafTest)


def least_triple_sum(n: int, total: int) -> int:
    """Return S₃(R) of Lemma 22.1."""
    p = (n - 1) * (n - 2)
    b = 3 * n - 2
    with_one = 9 * n**2 * p**2 - 2 * (total - 9 * n**2 * (n**2 - 1 + p))
    return with_one + 3 * n * p * (b**2 - 4) + n * (b**3 + 8) - 8 * n**2


def greatest_total(n: int, gamma: Fraction, threshold: Fraction) -> int:
    """Return R̄ of Lemma 22.2. The bound on L is linear in R, and rises with it for N ≥ 2."""
    if n == 1:
        return 0

    def least_grid_energy(total: int) -> Fraction:
        return Fraction(total + 3 * n**2, 144 * n**4) + gamma * least_triple_sum(n, total) / (1728 * n**6)

    return math.floor((threshold - least_grid_energy(0)) / (least_grid_energy(1) - least_grid_energy(0)))


def leaf_test_of(n: int, gamma: Fraction, threshold: Fraction) -> LeafTest:
    """Return the integers of Lemma 22 for a plan."""
    q = q_table(n)
    identity = np.arange(n, dtype=np.uint8).reshape(1, n)
    position_factors = pair_values(identity, q + 1)[0]
    return LeafTest(
        q_zero=int(q[0, 0]),
        position_factors=position_factors,
        weights=np.zeros_like(position_factors),
        greatest_total=greatest_total(n, gamma, threshold),
        gamma=math.floor(GAMMA_UNIT * gamma),
        limit=math.floor(GAMMA_UNIT * 1728 * n**6 * threshold),
    )


def pair_values(ranks: np.ndarray, table: np.ndarray) -> np.ndarray:
    """Return table[σᵢ, σⱼ] for each row σ and each pair j < i."""
    count, n = ranks.shape
    values = np.zeros((count, LANES * ((math.comb(n, 2) + LANES - 1) // LANES)), np.int16)
    fill_pair_values(ranks, table, values)
    return values


def pruned_stretches(
    n: int, gamma: Fraction, threshold: Fraction, index: int, shards: int
) -> Iterator[Stretch]:
    """`replay` (Lemma 22.2): go through the nodes whose β is `index` mod `shards`."""
    q = q_table(n)
    test = leaf_test_of(n, gamma, threshold)
    classes = projection_classes(n, test.greatest_total)
    # As α ≤ β, a class at α has 3S ≤ R̄. These come first in the list, so they keep their positions.
    ranks, alpha = first_members(classes.members[3 * classes.grid_sums <= test.greatest_total])
    sigmas = Members(ranks, pair_values(ranks, q), classes.grid_sums[alpha])

    positions = np.arange(index, len(classes.members), shards)
    leaves = np.zeros((SIGMAS_IN_A_STRETCH * CLASSES_IN_A_STRETCH * 8 * n, 2 * n), np.uint8)
    for first in range(0, len(positions), CLASSES_IN_A_STRETCH):
        batch = positions[first : first + CLASSES_IN_A_STRETCH]
        ranks, in_batch = second_members(classes.members[batch])
        beta = batch[in_batch]
        taus = Members(ranks, pair_values(ranks, q), classes.grid_sums[beta])

        # Each τ goes with this many of the first σ: those with α ≤ β and S_α + 2S_β ≤ R̄.
        by_position = alpha.searchsorted(beta, "right")
        by_grid_sum = sigmas.grid_sums.searchsorted(test.greatest_total - 2 * taus.grid_sums, "right")
        partners = np.minimum(by_position, by_grid_sum).astype(np.int64)
        for start in range(0, partners.max(), SIGMAS_IN_A_STRETCH):
            some = Members(*(column[start : start + SIGMAS_IN_A_STRETCH] for column in sigmas))
            counts = np.clip(partners - start, 0, SIGMAS_IN_A_STRETCH)
            leaf_count = find_leaves(some, taus, counts, test, leaves)
            yield Stretch(int(counts.sum()), leaves[:leaf_count])


@kernel(uint8[:, ::1], int64[:, ::1], int16[:, ::1])
def fill_pair_values(ranks: np.ndarray, table: np.ndarray, values: np.ndarray) -> None:
    """Write the result of `pair_values`."""
    for k in range(len(ranks)):
        pair = 0
        for i in range(ranks.shape[1]):
            for j in range(i):
                values[k, pair] = table[ranks[k, i], ranks[k, j]]
                pair += 1


@helper
def inner_product(rows: np.ndarray, row: int, other: np.ndarray) -> int:
    """Return a sum of products over the pairs j < i. A slice of `rows` would cost a reference count."""
    total = int32(0)
    for pair in range(len(other)):
        total = int32(total + int32(rows[row, pair]) * int32(other[pair]))
    return total


@kernel(MEMBERS, MEMBERS, int64[::1], LEAF_TEST, uint8[:, ::1])
def find_leaves(
    sigmas: Members, taus: Members, counts: np.ndarray, test: LeafTest, leaves: np.ndarray
) -> int:
    """Lemma 22: test each τ with as many σ as `counts` says. Write the leaves, and return their number."""
    n = sigmas.ranks.shape[1]
    weights = test.weights
    leaf_count = 0
    for t in range(len(counts)):
        tau = taus.pair_values[t]
        # A pair adds (q(σᵢ − σⱼ) + 1)·weight to S₃, twice. As |q + 1| < 2⁷ off 0, a weight fits 16 bits.
        without_sigma = n * (test.q_zero + 1) * (test.q_zero + 1) * (test.q_zero + 1)
        for pair in range(len(weights)):
            weights[pair] = test.position_factors[pair] * (tau[pair] + 1)
            without_sigma += 2 * weights[pair]
        second_sum = taus.grid_sums[t]
        for s in range(counts[t]):
            third_sum = n * test.q_zero * test.q_zero + 2 * inner_product(sigmas.pair_values, s, tau)  # S′
            total = sigmas.grid_sums[s] + second_sum + third_sum  # R
            if total > test.greatest_total or third_sum < second_sum:
                continue
            triple_sum = without_sigma + 2 * inner_product(sigmas.pair_values, s, weights)  # S₃
            if 12 * n * n * GAMMA_UNIT * (total + 3 * n * n) + test.gamma * triple_sum <= test.limit:
                for i in range(n):
                    leaves[leaf_count, i] = sigmas.ranks[s, i]
                    leaves[leaf_count, n + i] = taus.ranks[t, i]
                leaf_count += 1
    return leaf_count
