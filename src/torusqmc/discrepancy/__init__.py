"""The worst-case error and the two discrepancies that are multiples of it.

Each function returns a root, and with `squared=True` the square. Memory is linear in N. Time is
O(N log N) in one or two dimensions, and otherwise O(N²·d).
"""

import warnings
from fractions import Fraction
from typing import Literal, overload

from torusqmc.discrepancy.inputs import (
    Points,
    exact_integers,
    float_points,
    is_wide,
    parse_weight,
    point_table,
)
from torusqmc.discrepancy.measures import PERIODIC_L2, WRAP_AROUND, Measure, to_float
from torusqmc.discrepancy.pairs import check_work, exact_squared_error, squared_errors
from torusqmc.errors import TorusError
from torusqmc.model.space import WeightsLike, parse_weights

__all__ = ["periodic_l2_discrepancy", "wce", "wrap_around_discrepancy"]


@overload
def wce(
    points: Points,
    gamma: WeightsLike = ...,
    *,
    smoothness: int = ...,
    squared: bool = ...,
    exact: Literal[False] = ...,
) -> float: ...
@overload
def wce(
    points: Points,
    gamma: WeightsLike = ...,
    *,
    smoothness: int = ...,
    squared: Literal[True],
    exact: Literal[True],
) -> Fraction: ...
def wce(
    points: Points, gamma: WeightsLike = 1, *, smoothness: int = 1, squared: bool = False, exact: bool = False
) -> float | Fraction:
    """Return the worst-case integration error of equally weighted points: a root, unless `squared`.

    wce² = −1 + (1/N²) Σᵢⱼ Πₗ (1 + γₗ·k(xᵢₗ − xⱼₗ)). At smoothness r, k(t) = Σ_{h≠0} exp(2πiht)/(2πh)^2r,
    which is (t² − |t| + 1/6)/2 for r = 1.

    Parameters
    ----------
    points : array_like of shape (N, d) or (N,)
        A row for each point, in [0, 1]: floats, integers, fractions or strings such as "1/3".
        A flat array is N points in one dimension.
    gamma : int, float, str or Fraction, or a sequence of d of them, optional
        Any positive weight, or one for each coordinate, also as in "1,1/4,1/9". A float is read as it
        prints, so 0.1 is 1/10. Default is 1.
    smoothness : int, optional
        The order r of the mixed derivatives: 1, 2 or 3. Default is 1.
    squared : bool, optional
        Return the square. Default is false.
    exact : bool, optional
        Return the square as a `Fraction`. It needs `squared=True`, since the root is seldom rational.
        A float coordinate counts as its binary value. Default is false.

    Returns
    -------
    wce : float or Fraction
        The root, or with `squared` the square. It is a `Fraction` only with `exact`.

    Raises
    ------
    TorusError
        If the points have another shape, are not numbers in [0, 1] or are past the limits on size;
        if `exact` comes without `squared`; or if a float cannot hold the result.
        Also if `gamma` or `smoothness` is out of range, and past two dimensions at smoothness 2 or 3 if the
        set is so large and so good that the result might not have 10 correct digits.

    Warns
    -----
    UserWarning
        If there are over two coordinates and fewer points than that, as in a transposed array.

    Examples
    --------
    >>> round(wce([[0, 0], [0.5, 0.5]]), 6)
    0.214492
    >>> wce([[0, 0], ["1/2", "1/2"]], gamma=6, squared=True, exact=True)
    Fraction(13, 32)
    """
    return _evaluate(
        Measure(parse_weights(gamma, parse_weight), smoothness=smoothness), points, squared, exact
    )


@overload
def periodic_l2_discrepancy(points: Points, *, squared: bool = ..., exact: Literal[False] = ...) -> float: ...
@overload
def periodic_l2_discrepancy(points: Points, *, squared: Literal[True], exact: Literal[True]) -> Fraction: ...
def periodic_l2_discrepancy(
    points: Points, *, squared: bool = False, exact: bool = False
) -> float | Fraction:
    """Return the periodic L2 discrepancy D₂: a root, unless `squared`.

    D₂² = 3⁻ᵈ·wce² at γ = 6.

    Parameters
    ----------
    points : array_like of shape (N, d) or (N,)
        A row for each point, in [0, 1]: floats, integers, fractions or strings such as "1/3".
        A flat array is N points in one dimension.
    squared : bool, optional
        Return the square. Default is false.
    exact : bool, optional
        Return the square as a `Fraction`. It needs `squared=True`, since the root is seldom rational.
        A float coordinate counts as its binary value. Default is false.

    Returns
    -------
    discrepancy : float or Fraction
        The root, or with `squared` the square. It is a `Fraction` only with `exact`.

    Raises
    ------
    TorusError
        If the points have another shape, are not numbers in [0, 1] or are past the limits on size;
        if `exact` comes without `squared`; or if a float cannot hold the result.

    Warns
    -----
    UserWarning
        If there are over two coordinates and fewer points than that, as in a transposed array.

    Examples
    --------
    >>> fibonacci = [[Fraction(i, 13), Fraction(5 * i % 13, 13)] for i in range(13)]
    >>> round(periodic_l2_discrepancy(fibonacci), 7)
    0.0421763
    >>> periodic_l2_discrepancy(fibonacci, squared=True, exact=True)
    Fraction(1829, 1028196)
    """
    return _evaluate(PERIODIC_L2, points, squared, exact)


@overload
def wrap_around_discrepancy(points: Points, *, squared: bool = ..., exact: Literal[False] = ...) -> float: ...
@overload
def wrap_around_discrepancy(points: Points, *, squared: Literal[True], exact: Literal[True]) -> Fraction: ...
def wrap_around_discrepancy(
    points: Points, *, squared: bool = False, exact: bool = False
) -> float | Fraction:
    """Return the wrap-around L2 discrepancy WD: a root, unless `squared`.

    WD² = (4/3)ᵈ·wce² at γ = 3/2. SciPy's `qmc.discrepancy(points, method="WD")` is this square.

    Parameters
    ----------
    points : array_like of shape (N, d) or (N,)
        A row for each point, in [0, 1]: floats, integers, fractions or strings such as "1/3".
        A flat array is N points in one dimension.
    squared : bool, optional
        Return the square. Default is false.
    exact : bool, optional
        Return the square as a `Fraction`. It needs `squared=True`, since the root is seldom rational.
        A float coordinate counts as its binary value. Default is false.

    Returns
    -------
    discrepancy : float or Fraction
        The root, or with `squared` the square. It is a `Fraction` only with `exact`.

    Raises
    ------
    TorusError
        If the points have another shape, are not numbers in [0, 1] or are past the limits on size;
        if `exact` comes without `squared`; or if a float cannot hold the result.

    Warns
    -----
    UserWarning
        If there are over two coordinates and fewer points than that, as in a transposed array.

    Examples
    --------
    >>> wrap_around_discrepancy([[0.25, 0.75]], squared=True, exact=True)
    Fraction(17, 36)
    >>> round(wrap_around_discrepancy([[0.25, 0.75]]), 6)
    0.687184
    """
    return _evaluate(WRAP_AROUND, points, squared, exact)


def _evaluate(measure: Measure, points: Points, squared: bool, exact: bool) -> float | Fraction:
    if exact and not squared:
        raise TorusError("exact=True needs squared=True: only the square is a rational number")
    table = point_table(points, dtype=object if exact else None)
    n, dimension = table.shape
    space = measure.space(dimension)
    _warn_if_transposed(n, dimension)
    check_work(n, space, exact=exact)
    if exact:
        return measure.square(exact_squared_error(*exact_integers(table), space), dimension)
    array = float_points(table)
    measure.check_range(n, space, root=not squared)
    (squared_error,) = squared_errors(array, [space])
    return to_float(measure.square(squared_error, dimension), root=not squared)


def _warn_if_transposed(n: int, dimension: int) -> None:
    if is_wide(n, dimension):
        warnings.warn(
            f"points of shape ({n}, {dimension}) are taken as N = {n} in {dimension} dimensions: "
            "if they are transposed, pass points.T",
            stacklevel=4,
        )
