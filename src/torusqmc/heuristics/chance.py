"""What the heuristics share: a seeded generator, and the range of an effort. It compiles nothing."""

from numbers import Integral, Real

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from torusqmc.errors import TorusError

Ints = NDArray[np.int64]

MAX_EFFORT = 10_000
MULTIPLIER, INCREMENT = 6364136223846793005, 1442695040888963407
# 256 times the quantiles of the exponential law. None is near a tie in rounding, so every libm agrees.
EXPONENTIAL = np.round(-256 * np.log((np.arange(1024) + 0.5) / 1024)).astype(np.int64)


@register_jitable
def below(random: Ints, bound: int) -> int:
    """Draw from 0 … bound−1 with Knuth's 64-bit congruential generator, whose state is `random[0]`."""
    random[0] = random[0] * MULTIPLIER + INCREMENT  # wraps by design
    return (((random[0] >> 32) & 0xFFFFFFFF) * bound) >> 32


def draw(count: int, random: Ints) -> Ints:
    """Return `count` random numbers of 30 bits, from the generator of `below`."""
    # Step k is aᵏ·state + (1 + a + … + aᵏ⁻¹)·c. Arrays of integers wrap, which is the modulus.
    powers = np.full(count, MULTIPLIER, dtype=np.int64).cumprod()
    states = powers * random + (powers.cumsum() - powers + 1) * INCREMENT
    random[0] = states[-1]
    return (states >> 34) & (2**30 - 1)


def seeded(seed: int) -> Ints:
    """Return the generator's first state."""
    if not isinstance(seed, Integral):
        raise TorusError(f"seed must be an integer, not {seed!r}")
    return np.array([int(seed) % 2**63], dtype=np.int64)


def check_effort(effort: float) -> None:
    """Refuse an effort that is no number or out of range."""
    if not isinstance(effort, Real) or not 0 <= effort <= MAX_EFFORT:
        raise TorusError(f"effort must be between 0 and {MAX_EFFORT}, not {effort!r}")
