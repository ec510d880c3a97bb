"""The two ways to a proved floor: a tight one by interior points, and a quick one by splitting."""

import logging
from dataclasses import replace
from math import lcm

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.floors.ceiling import kernel_denominator
from torusqmc.floors.certify import Units, certify_under_ceiling, certify_with_cuts
from torusqmc.floors.cross import USUAL_WIDTH, cross_rows
from torusqmc.floors.floor import COEFFICIENT_SCALE, LARGEST_STORED_WHOLE, Floor
from torusqmc.floors.propose import interior_point
from torusqmc.floors.propose.checkpoint import Checkpoint
from torusqmc.floors.propose.programme import CrossProgramme
from torusqmc.floors.propose.splitting import propose_slack
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE

_log = logging.getLogger(__name__)
_DENOMINATOR = {1: COEFFICIENT_SCALE, 2: 2**80}  # by smoothness
# Rounding to multiples of δ takes up to about 12N²δ off the bound, and 0.01% of wce is about 2·10⁻⁵.
_ROUNDING_BITS = 20


def tight_floor(
    n: int,
    nu: mpq,
    cuts: tuple[mpq, ...] = (),
    tolerance: float = 1e-6,
    smoothness: int = 1,
    width: int = USUAL_WIDTH,
) -> Floor:
    """Return a floor in two dimensions whose bound is within about `tolerance` of the best on its cross."""
    programme, terms = CrossProgramme(_cross(n, width), nu, cuts, smoothness), (nu, mpq(1))
    checkpoint = Checkpoint(programme)
    x = interior_point.solve(programme, checkpoint.saved_or(programme.start()), tolerance, checkpoint.save)
    _log.info("checking the floor of N = %d exactly", n)
    one = _DENOMINATOR[smoothness]
    units = Units(one) if n <= LARGEST_STORED_WHOLE[smoothness] else _cross_units(n, terms, smoothness, one)
    floor = certify_with_cuts(terms, smoothness, cuts, programme.slack(x), units)
    checkpoint.remove()
    return floor


def split_floor(n: int, terms: tuple[mpq, ...]) -> Floor:
    """Return a floor with no cuts, at smoothness 1 in two or three dimensions."""
    return _split(n, terms, Units(2 ** (_ROUNDING_BITS + (n * n).bit_length())))


def small_floor(n: int, nu: mpq) -> Floor:
    """Return a floor like `quick_floor`'s, but on a cross if its file would be large."""
    if n <= LARGEST_STORED_WHOLE[1]:
        return quick_floor(n, nu)
    terms = nu, mpq(1)
    units = _cross_units(n, terms, 1, 2 ** (_ROUNDING_BITS + 2 + (n * n).bit_length()))
    return _split(n, terms, units, _cross(n, USUAL_WIDTH))


def quick_floor(n: int, nu: mpq) -> Floor:
    """Return a proved floor of the plane with no cuts: a lower bound on the energy E_ν of any N points.

    Parameters
    ----------
    n : int
        The number of points, from 1 to 1024.
    nu : mpq
        The floor's ν, from 0 to 1/6. The bound holds as it stands for the energy at every γ ≤ 1/ν.

    Returns
    -------
    Floor
        Its `bound` is B, a rational. Its `write(path)` stores it as a `torusqmc-floor` document.

    Raises
    ------
    TorusError
        If an argument is out of range.

    Examples
    --------
    The optimum of 5 points has the energy 581/18000, which is 0.0323.

    >>> from gmpy2 import mpq
    >>> round(float(quick_floor(5, mpq(1, 6)).bound), 3)
    0.032
    """
    if not (1 <= n <= MAX_BEST_KNOWN_SIZE and 0 <= 6 * nu <= 1):
        raise TorusError(
            f"a floor needs 1 ≤ N ≤ {MAX_BEST_KNOWN_SIZE} and 0 ≤ ν ≤ 1/6, not N = {n} and ν = {nu}"
        )
    coarse = _split(n, (nu, mpq(1)), Units(2 ** (_ROUNDING_BITS + (n * n - 1).bit_length())))
    step = COEFFICIENT_SCALE // coarse.denominator
    return replace(coarse, coefficients=coarse.coefficients * step, denominator=COEFFICIENT_SCALE)


def _split(n: int, terms: tuple[mpq, ...], units: Units, cross: NDArray[np.bool_] | None = None) -> Floor:
    slack = propose_slack(n, terms, cross)
    _log.info("checking the floor of N = %d exactly", n)
    return certify_under_ceiling(terms, slack, units)


def _cross(n: int, width: int) -> NDArray[np.bool_]:
    return np.greater.outer(cross_rows(n, width), range(n + 1))


def _cross_units(n: int, terms: tuple[mpq, ...], smoothness: int, steps: int) -> Units:
    """Return units in which G is exact, so that only the slack needs storing, as multiples of 1/`steps`."""
    one = lcm(kernel_denominator(n, terms, smoothness), steps)
    return Units(one, one // steps)
