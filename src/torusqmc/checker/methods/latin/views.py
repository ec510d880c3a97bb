"""Lemma 29: the value of every view, compiled. Their sum V(S) bounds what a path from S still costs.

A view has a place in one array. Each level moves that place forward by its own step, whatever else the set
holds. So the place of a set's view is the band's start, and the steps of the set's levels.

Nothing overflows. A place is under the 2³⁰ views of a plan. Each |eₖ| ≤ N² < 2¹², so a share is under 2³¹. It
is added to a value in 64 bits, and the sum is cut off at 2³⁰ before it is stored in 32.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numba import int32, int64

from ...compiler import helper, kernel
from .plan import Band

MAX_VALUE = 2**30  # above every 2T, so a set with a value that was cut off is dropped either way


class Views(NamedTuple):
    """The values of the views of all bands."""

    starts: np.ndarray  # for each band, the place of its empty view
    steps: np.ndarray  # for each band and level
    values: np.ndarray  # for each place

    def bound(self, levels: Collection[int]) -> int:
        """Return V(S)."""
        places = self.starts + self.steps[:, list(levels)].sum(axis=1)
        return sum(self.values[places].tolist())


def views_of(bands: Sequence[Band]) -> Views:
    """Compute the values of some symmetric bands.

    A band sees S as its mirror image sees S′, since a reversal only changes the signs of the eₖ. So the bands
    of the upper half need no values of their own: they use those of the lower half, with the steps reversed.
    """
    lower = [band for band in bands if band.low + band.high <= band.n]
    values = np.zeros(sum(band.views for band in lower), np.int32)
    starts = []
    steps = []
    start = 0
    for band in lower:
        its_steps = steps_of(band)
        fill_values(values[start : start + band.views], its_steps, band.n, band.low, band.high)
        starts.append(start)
        steps.append(its_steps)
        if band.low + band.high < band.n:  # it is not its own mirror image
            starts.append(start)
            steps.append(its_steps[::-1])
        start += band.views
    return Views(starts=np.array(starts, np.int64), steps=np.array(steps, np.int64), values=values)


def steps_of(band: Band) -> np.ndarray:
    """Return each level's step. A place's digits are the count under, the count above and the band's bits."""
    width = band.high - band.low
    above = 2**width
    under = above * (band.n - band.high + 1)
    inside = [2**bit for bit in range(width)]
    return np.array([under] * band.low + inside + [above] * (band.n - band.high), np.int64)


@helper
def share_of(n: int, low: int, high: int, under: int, inside: int, above: int) -> int:
    """Return a view's share of the cost. `inside` has a bit for each level of the band."""
    size = under + above  # j
    for bit in range(high - low):
        size += (inside >> bit) & 1
    e = n * under - size * low
    share = 0
    for bit in range(high - low):  # a level adds the squares at both its ends, so inner ones count twice
        share += e * e
        e += n * ((inside >> bit) & 1) - size
        share += e * e
    return share


@kernel(int32[::1], int64[::1], int64, int64, int64)
def fill_values(values: np.ndarray, steps: np.ndarray, n: int, low: int, high: int) -> None:
    """Find the values of one band, from the last place to the first. A step leads to a later place."""
    place = len(values)
    for under in range(low, -1, -1):
        for above in range(n - high, -1, -1):
            for inside in range((1 << (high - low)) - 1, -1, -1):
                place -= 1
                is_full = place == len(values) - 1
                rest = 0 if is_full else MAX_VALUE
                if under < low:
                    rest = min(rest, values[place + steps[0]])
                if above < n - high:
                    rest = min(rest, values[place + steps[n - 1]])
                for bit in range(high - low):
                    if (inside >> bit) & 1 == 0:
                        rest = min(rest, values[place + steps[low + bit]])
                share = share_of(n, low, high, under, inside, above)
                values[place] = min(share + rest, MAX_VALUE)
