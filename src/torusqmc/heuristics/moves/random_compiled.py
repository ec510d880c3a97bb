"""A draw from the run's generator, for compiled moves."""

from pathlib import Path

import numpy as np
from numba.extending import register_jitable

from torusqmc.heuristics import random_numbers
from torusqmc.heuristics.arrays import Ints
from torusqmc.heuristics.random_numbers import EXPONENTIAL, INCREMENT, MULTIPLIER

RANDOM_SOURCES = Path(__file__), Path(random_numbers.__file__)  # what a caller of `below` inlines
_TOLERANCES = EXPONENTIAL / 256
MOST_TOLERATED = float(_TOLERANCES.max())


@register_jitable
def below(random: Ints, bound: int) -> int:
    """Draw from 0 … bound−1."""
    # Only unsigned integers may wrap: the compiler takes it that signed ones never do.
    random[0] = np.uint64(random[0]) * np.uint64(MULTIPLIER) + np.uint64(INCREMENT)
    return (((random[0] >> 32) & 0xFFFFFFFF) * bound) >> 32


@register_jitable
def tolerance(random: Ints) -> float:
    """Draw from the exponential law: how far uphill a move may go, in units of the heat."""
    return float(_TOLERANCES[below(random, len(_TOLERANCES))])
