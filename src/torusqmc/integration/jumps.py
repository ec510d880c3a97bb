"""Signs of a jump in the integrand. Copies with as many points on one side of it agree, and are all wrong.

Each function takes values in their points' order along the last axis, and returns the jump's size or 0.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.heuristics.arrays import Floats

_STANDS_OUT = 30  # a smooth function's spectrum is seldom this far above the copies' spread
_LEAST_SHARE = 1e-3  # of the function's range; a lower spectrum is rather that of a very smooth one


def between_neighbours(values: NDArray[Any]) -> Floats:
    """On a line, a step far above both its neighbours is no slope and no kink."""
    steps = abs(np.diff(values))
    return np.asarray((steps[..., 1:-1] - 2 * (steps[..., :-2] + steps[..., 2:])).max(axis=-1, initial=0))


def between_plateaus(values: NDArray[Any], reach: float) -> float:
    """A function of few values has a jump, which may span its whole range `reach`."""
    return reach if len(np.unique(values)) <= max(2, len(values) // 16) else 0


def in_the_spectrum(values: NDArray[Any], bound: Floats, reach: Floats) -> Floats:
    """On a lattice, a jump across one axis puts about its size into most frequencies of the values.

    `bound` is what the copies' spread allows for the error of their sum.
    """
    transform = np.fft.fft if np.iscomplexobj(values) else np.fft.rfft
    sizes = abs(transform(values))
    quarter = sizes.shape[-1] // 4
    level = np.partition(sizes, quarter)[..., quarter]
    return np.where((level > _STANDS_OUT * bound) & (level > _LEAST_SHARE * reach), level, 0)
