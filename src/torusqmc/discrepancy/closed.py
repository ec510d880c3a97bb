"""wce² for the closed kernels from all pairs, in floats.

Its three terms cancel, so no error may be common to many pairs. Hence the mean over single points is taken
in long floats, the coordinates lie on a grid on which their sums are exact, and the pairs' products are
added with no loss. What is left is the rounding of each pair's own product, which averages out.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import gmpy2
import numpy as np

from torusqmc.discrepancy.inputs import TILE, Floats, blocks, tile_pairs
from torusqmc.model.measures import CLOSED_KERNELS, AxisKernel
from torusqmc.model.space import Space

PRECISION = 120
GRID = 2.0**50  # quarters of its steps add up exactly below 2
MARGIN = 2.0**-10  # a coordinate this near a face stays off the grid, since its distance may be a factor
# Products get a new exponent after so many axes. One that underflows before cannot show in a float's range.
AXES_AT_ONCE = 16
_SPLITTER = 2.0 * TILE**2

# With x ≤ y, a kernel combines 1, x, 1 − y, x(1 − y), and the two points' sums of (x − 1/2)² and |x − 1/2|.
# (y − x)² is no term, since in a lattice N pairs would share its rounding.
_ONE, _BELOW, _ABOVE, _BOTH, _SQUARES, _KINKS = _TERMS = range(6)


def closed_squared_errors(points: Floats, spaces: Sequence[Space]) -> list[Fraction]:
    """Return wce² in each space, from one pass over the pairs."""
    (n, dimension), kernels = points.shape, [CLOSED_KERNELS[space.kernel] for space in spaces]
    points = np.where(abs(points - 0.5) < 0.5 - MARGIN, _on_grid(points), points)
    factors = np.array([_factors(kernel) for kernel in kernels], dtype=float)
    with gmpy2.context(precision=PRECISION), np.errstate(under="ignore"):
        over_points = sum(_mean_sums(block, kernels, factors) for block in blocks(points))
        over_pairs = sum(
            count * _pair_sums(rows, columns, factors) for count, rows, columns in tile_pairs(points)
        )
        squares = (over_pairs / n - 2 * over_points) / n
        squares += [gmpy2.mpfr(gmpy2.mpq(kernel.total)) ** dimension for kernel in kernels]
    return [Fraction(*map(int, square.as_integer_ratio())) for square in squares]


def _factors(kernel: AxisKernel) -> list[Fraction]:
    """Return the factor of each of `_TERMS`. None of these cancel, even where the kernel is nearly 0."""
    constant, linear, kink, square = kernel.alone
    one, side = 2 * constant + kernel.slope + kernel.bend / 2, -kernel.slope - kernel.bend
    return [one, side + linear, side - linear, 2 * kernel.bend, square + kernel.bend, kink]


def _on_grid(values: Floats) -> Floats:
    return np.rint(values * GRID) / GRID


def _rounded_square(x: Floats) -> Floats:
    return _on_grid((x - 0.5) ** 2)


def _mean_sums(points: Floats, kernels: list[AxisKernel], factors: Floats) -> Any:
    """Return Σ Π mean for each kernel.

    A point's `_rounded_square` changes its K by the same amount in all its pairs. Its mean gets that change
    too, so that the two cancel.
    """
    curves = [[gmpy2.mpfr(gmpy2.mpq(each)) for each in kernel.mean] for kernel in kernels]
    products = np.ones((len(kernels), len(points)), object)
    for axis in points.T:
        s = axis.astype(object) - gmpy2.mpfr(0.5)
        for product, curve, share in zip(products, curves, factors[:, _SQUARES].tolist(), strict=True):
            constant, linear, kink, square = curve
            rise = np.where(axis < 0.5, linear - kink, linear + kink)
            start = (share * _rounded_square(axis)).astype(object) + constant if share else constant
            product *= (s * (square - share) + rise) * s + start
    return products.sum(axis=1)


def _pair_sums(rows: Floats, columns: Floats, factors: Floats) -> Any:
    """Return Σ Π K over a tile, for each kernel's row of `factors`."""
    used = [term for term in _TERMS if factors[:, term].any()]
    factors, terms = factors[:, used], np.ones((len(used), rows.shape[1], columns.shape[1]))
    term = dict(zip(used, terms, strict=True))
    products, exponents = np.ones((len(factors), terms[0].size)), None
    for axis, (x, y) in enumerate(zip(rows[:, :, None], columns, strict=True)):
        if axis and not axis % AXES_AT_ONCE:
            products, more = np.frexp(products)
            exponents = more if exponents is None else exponents + more
        if _BELOW in term or _BOTH in term:
            below = np.minimum(x, y, out=term.get(_BELOW))
        above = np.minimum(1 - x, 1 - y, out=term.get(_ABOVE))
        if _BOTH in term:
            np.multiply(below, above, out=term[_BOTH])
        if _SQUARES in term:
            np.add(_rounded_square(x), _rounded_square(y), out=term[_SQUARES])
        if _KINKS in term:
            np.add(abs(x - 0.5), abs(y - 0.5), out=term[_KINKS])
        products *= factors.dot(terms.reshape(len(used), -1))
    if exponents is None:
        return np.array([_lossless_sum(row) for row in products])
    tops = np.where(products != 0, exponents, exponents.min()).max(axis=1)
    scaled = zip(np.ldexp(products, exponents - tops[:, None]), tops.tolist(), strict=True)
    return np.array([_lossless_sum(row) * gmpy2.exp2(top) for row, top in scaled])


def _lossless_sum(values: Floats) -> Any:
    """Add a tile's values, none negative: first their leading bits, whose sum is exact, and then the rest."""
    large = values.max() * _SPLITTER
    leading = values + large
    leading -= large
    return gmpy2.mpfr(leading.sum()) + (values - leading).sum()
