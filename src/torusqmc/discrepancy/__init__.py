"""The worst-case error and the six discrepancies that are multiples of it, each for its own kernel.

Each function returns a root, and with `squared=True` the square. Memory is linear in N. Time is
O(N log N) in one or two dimensions, and otherwise O(N²·d).
"""

import warnings
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Literal, overload

from torusqmc.discrepancy.inputs import (
    Points,
    exact_integers,
    float_points,
    is_wide,
    parse_weight,
    point_table,
)
from torusqmc.discrepancy.measures import check_range, to_float
from torusqmc.discrepancy.pairs import check_work, exact_squared_error, squared_errors
from torusqmc.errors import TorusError
from torusqmc.model.measures import MEASURES
from torusqmc.model.space import Space, WeightsLike, fitted_space, parse_weights

__all__ = [
    "centered_discrepancy",
    "extreme_l2_discrepancy",
    "l2_star_discrepancy",
    "mixture_discrepancy",
    "periodic_l2_discrepancy",
    "wce",
    "wrap_around_discrepancy",
]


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
    weights = parse_weights(gamma, parse_weight)
    return _evaluate(
        partial(fitted_space, weights, smoothness=smoothness), Fraction(1), points, squared, exact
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
    return _evaluate(*_named("periodic-L2"), points, squared, exact)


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
    return _evaluate(*_named("WD"), points, squared, exact)


@overload
def centered_discrepancy(points: Points, *, squared: bool = ..., exact: Literal[False] = ...) -> float: ...
@overload
def centered_discrepancy(points: Points, *, squared: Literal[True], exact: Literal[True]) -> Fraction: ...
def centered_discrepancy(points: Points, *, squared: bool = False, exact: bool = False) -> float | Fraction:
    """Return the centred L2 discrepancy CD: a root, unless `squared`.

    Its kernel is Πₗ (1 + |xₗ − ½|/2 + |yₗ − ½|/2 − |xₗ − yₗ|/2), and a coordinate of 1 is not 0.
    SciPy's `qmc.discrepancy(points, method="CD")` is the square.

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
    >>> centered_discrepancy([[0.25, 0.75]], squared=True, exact=True)
    Fraction(1583, 4608)
    >>> round(centered_discrepancy([[0.25, 0.75]]), 6)
    0.586117
    """
    return _evaluate(*_named("CD"), points, squared, exact)


@overload
def mixture_discrepancy(points: Points, *, squared: bool = ..., exact: Literal[False] = ...) -> float: ...
@overload
def mixture_discrepancy(points: Points, *, squared: Literal[True], exact: Literal[True]) -> Fraction: ...
def mixture_discrepancy(points: Points, *, squared: bool = False, exact: bool = False) -> float | Fraction:
    """Return the mixture discrepancy MD: a root, unless `squared`.

    Its kernel is Πₗ (15/8 − |xₗ − ½|/4 − |yₗ − ½|/4 − 3|xₗ − yₗ|/4 + (xₗ − yₗ)²/2), and a coordinate of 1
    is not 0. SciPy's `qmc.discrepancy(points, method="MD")` is the square.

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
    >>> mixture_discrepancy([[0.25, 0.75]], squared=True, exact=True)
    Fraction(9631, 18432)
    >>> round(mixture_discrepancy([[0.25, 0.75]]), 6)
    0.722852
    """
    return _evaluate(*_named("MD"), points, squared, exact)


@overload
def l2_star_discrepancy(points: Points, *, squared: bool = ..., exact: Literal[False] = ...) -> float: ...
@overload
def l2_star_discrepancy(points: Points, *, squared: Literal[True], exact: Literal[True]) -> Fraction: ...
def l2_star_discrepancy(points: Points, *, squared: bool = False, exact: bool = False) -> float | Fraction:
    """Return the L2-star discrepancy: a root, unless `squared`.

    It is taken over the boxes with a corner at the origin. Its kernel is Πₗ (1 − max(xₗ, yₗ)), and a
    coordinate of 1 is not 0. SciPy's `qmc.discrepancy(points, method="L2-star")` is the root too, although
    SciPy gives squares for CD, MD and WD.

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
    >>> l2_star_discrepancy([[0.25, 0.75]], squared=True, exact=True)
    Fraction(431, 4608)
    >>> round(l2_star_discrepancy([[0.25, 0.75]]), 6)
    0.305832
    """
    return _evaluate(*_named("L2-star"), points, squared, exact)


@overload
def extreme_l2_discrepancy(points: Points, *, squared: bool = ..., exact: Literal[False] = ...) -> float: ...
@overload
def extreme_l2_discrepancy(points: Points, *, squared: Literal[True], exact: Literal[True]) -> Fraction: ...
def extreme_l2_discrepancy(points: Points, *, squared: bool = False, exact: bool = False) -> float | Fraction:
    """Return the extreme L2 discrepancy: a root, unless `squared`.

    It is taken over all boxes inside the cube. Its kernel is Πₗ (min(xₗ, yₗ) − xₗyₗ), and the points lie in
    the closed cube. SciPy does not have it.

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
    >>> extreme_l2_discrepancy([[0.25, 0.75]], squared=True, exact=True)
    Fraction(113, 4608)
    >>> round(extreme_l2_discrepancy([[0.25, 0.75]]), 6)
    0.156597
    """
    return _evaluate(*_named("extreme-L2"), points, squared, exact)


def _named(name: str) -> tuple[Callable[[int], Space], Fraction]:
    return partial(Space.of_measure, MEASURES[name]), MEASURES[name].base


def _evaluate(
    space_in: Callable[[int], Space], base: Fraction, points: Points, squared: bool, exact: bool
) -> float | Fraction:
    """Return baseᵈ·wce², or its root, in the space that `space_in` gives for the points' dimension."""
    if exact and not squared:
        raise TorusError("exact=True needs squared=True: only the square is a rational number")
    table = point_table(points, dtype=object if exact else None)
    n, dimension = table.shape
    space = space_in(dimension)
    _warn_if_transposed(n, dimension)
    check_work(n, space, exact=exact)
    if exact:
        return base**dimension * exact_squared_error(*exact_integers(table), space)
    array = float_points(table)
    check_range(n, space, base, root=not squared)
    (squared_error,) = squared_errors(array, [space])
    return to_float(base**dimension * squared_error, root=not squared)


def _warn_if_transposed(n: int, dimension: int) -> None:
    if is_wide(n, dimension):
        warnings.warn(
            f"points of shape ({n}, {dimension}) are taken as N = {n} in {dimension} dimensions: "
            "if they are transposed, pass points.T",
            stacklevel=4,
        )
