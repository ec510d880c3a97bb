"""The two ways to a proved floor: a tight one by interior points, and a quick one by splitting."""

import logging
from dataclasses import replace

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.floors.certify import certify_under_ceiling, certify_with_cuts
from torusqmc.floors.floor import COEFFICIENT_SCALE, Floor
from torusqmc.floors.propose.interior_point import propose_floor
from torusqmc.floors.propose.splitting import propose_under_ceiling
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE

_log = logging.getLogger(__name__)
_DENOMINATOR = {1: COEFFICIENT_SCALE, 2: 2**80}  # by smoothness
# Rounding to multiples of δ takes up to about 12N²δ off the bound, and 0.01% of wce is about 2·10⁻⁵.
_ROUNDING_BITS = 20


def tight_floor(
    n: int, nu: mpq, cuts: tuple[mpq, ...] = (), tolerance: float = 1e-6, smoothness: int = 1
) -> Floor:
    """Return a floor in two dimensions whose bound is within about `tolerance` of the best."""
    proposal = propose_floor(n, nu, cuts, tolerance, smoothness)
    return certify_with_cuts((nu, mpq(1)), smoothness, cuts, proposal, _DENOMINATOR[smoothness])


def split_floor(n: int, terms: tuple[mpq, ...]) -> Floor:
    """Return a floor with no cuts, at smoothness 1 in two or three dimensions."""
    return _split(n, terms, (n * n).bit_length())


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
    coarse = _split(n, (nu, mpq(1)), (n * n - 1).bit_length())
    step = COEFFICIENT_SCALE // coarse.denominator
    return replace(coarse, coefficients=coarse.coefficients * step, denominator=COEFFICIENT_SCALE)


def _split(n: int, terms: tuple[mpq, ...], bits_of_square: int) -> Floor:
    proposal = propose_under_ceiling(n, terms)
    _log.info("checking the floor of N = %d exactly", n)
    return certify_under_ceiling(terms, proposal, 2 ** (_ROUNDING_BITS + bits_of_square))
