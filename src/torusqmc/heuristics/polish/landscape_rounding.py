"""From the best set of a landscape to its finalists: a last polish, and two roundings."""

from functools import cache
from math import inf

import numpy as np

from torusqmc.discrepancy.energy import exact_square
from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.finish import Finalist, Finalists
from torusqmc.heuristics.polish.landscape import Design, Landscape
from torusqmc.model.witness import Witness

# By smoothness. A smaller error is more sensitive to rounding.
_DENOMINATOR_BITS = {1: 30, 2: 40, 3: 40}


def finalists_of(best: Design, landscape: Landscape, baseline: Finalist) -> Finalists:
    """An exact error costs N²·d products of large integers, so floats decide where they are sure to."""
    n, most = landscape.n, min(2000, 10 + landscape.run.budget // 40 // landscape.evaluation_work)
    points = landscape.refined(best, most, landscape.noise / 16).points
    fine = n << _DENOMINATOR_BITS[landscape.space.smoothness] - n.bit_length()
    roundings = [_rounding(points, denominator, landscape) for denominator in (n, fine)]
    sure_gain = 2 * landscape.error_bound if landscape.is_faithful else inf
    return Finalists(baseline, roundings, landscape.noise, sure_gain)


def _rounding(points: Floats, denominator: int, landscape: Landscape) -> Finalist:
    energy, rounded = landscape.evaluated(_numerators(points, denominator) / denominator)

    @cache
    def witness() -> Witness:
        return Witness.at(_numerators(rounded, denominator).T.tolist(), denominator)

    return Finalist(energy, witness, lambda: exact_square(witness(), landscape.space))


def _numerators(points: Floats, denominator: int) -> Floats:
    """Return those of the set with its first point at the origin."""
    return np.rint((points - points[:, :1]) * denominator) % denominator
