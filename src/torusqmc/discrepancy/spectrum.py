"""A quick look at a set's heaviest frequencies, which tells ahead of all pairs that its error is small.

The mean of `interactions` over all pairs is Σ w(h)·|S(h)|² over the frequencies h with two or more nonzero
entries, where w is the kernel's Fourier coefficient and S(h) the mean of exp(2πih·x). Each |S| is at most 1.
"""

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.products import interactions, peak_shares
from torusqmc.model.kernel import PEAK_DIVISOR
from torusqmc.model.space import Space

HIGHEST = 64  # on one axis
PHASES_AT_ONCE = 2**18
SINGLE_ROUNDING = 2e-6  # the most that sines in single precision move an |S|²


def interactions_are_under(points: NDArray[np.float64], space: Space, level: float) -> bool:
    """Tell whether the mean of `interactions` is seen to be under `level`, in a few percent of its time."""
    n, dimension = points.shape
    frequencies, weights = _heaviest(space, n // 4 + 2 * HIGHEST * dimension)
    most = float(interactions(np.zeros((dimension, 1)), space)[0])
    level -= most * SINGLE_ROUNDING
    # `most` counts |S| as 1 until it is known, and `at_best` is what all these frequencies can lower it to.
    at_best, step = most - weights.sum(), max(1, PHASES_AT_ONCE // n)
    for start in range(0, len(weights), step):
        if at_best >= level or most < level:
            break
        some = slice(start, start + step)
        turns = frequencies[some] @ points.T
        angles = (2 * np.pi * (turns - np.rint(turns))).astype(np.float32)
        squares = sum(wave(angles).mean(axis=1, dtype=np.float64) ** 2 for wave in (np.cos, np.sin))
        at_best += float(weights[some] @ squares)
        most -= float(weights[some] @ (1 - squares))
    return most < level


def _heaviest(space: Space, count: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return up to `count` frequencies and their weights, in falling order. One stands for h and −h."""
    entries = np.arange(-HIGHEST, HIGHEST + 1)
    order = 2 * space.smoothness
    decay = PEAK_DIVISOR[space.smoothness] / (2 * np.pi * np.maximum(abs(entries), 1)) ** order
    weights, steps = np.ones(1), []
    with np.errstate(under="ignore"):
        for gamma in space.weights:
            constant, wave = peak_shares(gamma, space.smoothness)
            longer = np.outer(weights, np.where(entries == 0, constant, wave * decay)).ravel()
            kept = np.argpartition(-longer, min(count, len(longer) - 1))[:count]
            weights = longer[kept]
            steps.append(kept)
    chosen = falling = np.argsort(-weights)
    frequencies = np.empty((len(falling), space.dimension))
    for axis in reversed(range(space.dimension)):
        chosen, entry = np.divmod(steps[axis][chosen], len(entries))
        frequencies[:, axis] = entries[entry]
    leading = frequencies[np.arange(len(falling)), (frequencies != 0).argmax(axis=1)]
    wanted = (leading > 0) & (np.count_nonzero(frequencies, axis=1) > 1)
    return frequencies[wanted], 2 * weights[falling][wanted]
