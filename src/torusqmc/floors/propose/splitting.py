"""The quick floor, proposed by Douglas–Rachford splitting (docs/theory/best-known.md).

The variables are the slack C = ceiling − P. The programme maximises ⟨gain, C⟩ subject to C ≥ 0, and to
DFT(C) ≤ DFT(ceiling) off the origin. The DFT is orthogonal up to a factor, so each projection is a clip.
"""

import logging
from collections.abc import Callable, Sequence
from functools import partial, reduce

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray
from scipy.fft import dctn

from torusqmc.floors.ceiling import kernel_ceiling, kernel_spline
from torusqmc.floors.floor import COEFFICIENT_SCALE
from torusqmc.floors.propose.cosine_transform import Singles, cosine_transform

_log = logging.getLogger(__name__)
_ROUNDS = 30
_STEPS_IN_A_ROUND = 100
# Long steps find the optimum, and short ones remove the violation that mending would have to pay for.
_FIRST_STEP_LENGTH = {2: 3e-3, 3: 3e-2}  # over N, for each dimension
_SHRINK = np.float32(0.82)  # from round to round


def propose_slack(
    n: int, terms: Sequence[mpq], cross: NDArray[np.bool_] | None = None
) -> NDArray[np.float64]:
    """Return G − P for the kernel with these terms, in two or three dimensions. Off a cross it is 0."""
    own, ceiling = kernel_spline(n, terms, 1, COEFFICIENT_SCALE), kernel_ceiling(n, terms, COEFFICIENT_SCALE)
    free = np.ones(own.shape, bool) if cross is None else cross
    under_ceiling = _under_ceiling(ceiling.astype(np.float64) / COEFFICIENT_SCALE, free)
    return (own - ceiling).astype(np.float64) / COEFFICIENT_SCALE + under_ceiling


def _under_ceiling(ceiling: NDArray[np.float64], free: NDArray[np.bool_]) -> Singles:
    """Return C. It is small beside the ceiling, so single precision is enough for it."""
    n, dimension = len(ceiling) - 1, ceiling.ndim
    spectrum_limit = dctn(ceiling, 1).astype(np.float32)
    spectrum_limit.flat[0] = np.inf
    # N·c(0,0) − N²·mean(C), as a sum over a whole period
    gain = np.full(ceiling.shape, -(n**2) / (2 * n) ** dimension)
    gain[(slice(2),) * dimension] += n * reduce(np.multiply.outer, [np.array([4, 1]) / 6] * dimension)
    pull = (_FIRST_STEP_LENGTH[dimension] / n * gain).astype(np.float32)
    # Where C is free, the state's positive part is C. The rest is a multiplier times the step length.
    state, most = np.minimum(pull, 0), np.where(free, np.float32(np.inf), np.float32(0))
    for done in range(_ROUNDS):
        if done % 3 == 0:
            _log.info("round %d of %d for the floor of N = %d", done + 1, _ROUNDS, n)
        state = _halpern_round(state, partial(_reflect_twice, pull, most, spectrum_limit))
        state[(state < 0) | ~free] *= _SHRINK
        pull *= _SHRINK
    return np.clip(state, 0, most)


def _halpern_round(anchor: Singles, reflect: Callable[[Singles], Singles]) -> Singles:
    """Reflect again and again, each time drawn back towards the anchor by a smaller share."""
    state = anchor
    for step in range(1, _STEPS_IN_A_ROUND):
        state = reflect(state)
        state += (anchor - state) * np.float32(1 / (step + 1))
    return (state + reflect(state)) / 2


def _reflect_twice(pull: Singles, most: Singles, spectrum_limit: Singles, state: Singles) -> Singles:
    """Reflect in 0 ≤ C ≤ `most` and in the limit on the spectrum, moving along the objective after each."""
    n = len(state) - 1
    reflected = np.maximum(np.minimum(state, most - state), -state) + pull
    # Only the excess goes back through the transform, which keeps its rounding error small.
    excess = np.maximum(cosine_transform(reflected) - spectrum_limit, 0)
    reflected -= cosine_transform(excess) * np.float32(2 / (2 * n) ** state.ndim)
    return reflected + pull
