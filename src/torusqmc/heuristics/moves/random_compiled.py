"""A draw from the run's generator, for compiled moves."""

from pathlib import Path

from numba.extending import register_jitable

from torusqmc.heuristics import random_numbers
from torusqmc.heuristics.arrays import Ints
from torusqmc.heuristics.random_numbers import INCREMENT, MULTIPLIER

RANDOM_SOURCES = Path(__file__), Path(random_numbers.__file__)  # what a caller of `below` inlines


@register_jitable
def below(random: Ints, bound: int) -> int:
    """Draw from 0 … bound−1."""
    random[0] = random[0] * MULTIPLIER + INCREMENT  # wraps by design
    return (((random[0] >> 32) & 0xFFFFFFFF) * bound) >> 32
