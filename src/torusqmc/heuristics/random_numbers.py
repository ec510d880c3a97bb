"""Knuth's 64-bit congruential generator. It is our own, so no upgrade of NumPy changes a result.

Its state is an array of one integer, which compiled code advances too (moves/random_compiled.py).
"""

import numpy as np

from torusqmc.heuristics.arrays import Ints

MULTIPLIER, INCREMENT = 6364136223846793005, 1442695040888963407
# 256 times the quantiles of the exponential law. None is near a tie in rounding, so every libm agrees.
EXPONENTIAL = np.round(-256 * np.log((np.arange(1024) + 0.5) / 1024)).astype(np.int64)


def seeded(seed: int) -> Ints:
    """Return the generator's first state."""
    return np.array([int(seed) % 2**63], dtype=np.int64)


def draw(count: int, random: Ints) -> Ints:
    """Return `count` random numbers of 30 bits."""
    # Step k is aᵏ·state + (1 + a + … + aᵏ⁻¹)·c. Arrays of integers wrap, which is the modulus.
    powers = np.full(count, MULTIPLIER, dtype=np.int64).cumprod()
    states = powers * random + (powers.cumsum() - powers + 1) * INCREMENT
    random[0] = states[-1]
    return (states >> 34) & (2**30 - 1)
