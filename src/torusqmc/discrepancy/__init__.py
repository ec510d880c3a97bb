"""The worst-case error and the two discrepancies that are multiples of it.

Each function returns a root, and with `squared=True` the square. Memory is linear in N. Time is
O(N log N) in one and two dimensions and O(N²·d) above.
"""

from fractions import Fraction
from typing import Literal, overload

from torusqmc.discrepancy.inputs import Points, exact_integers, float_points, parse_weight
from torusqmc.discrepancy.measures import PERIODIC_L2, WRAP_AROUND, Measure, to_float
from torusqmc.discrepancy.pairs import exact_squared_error, squared_errors
from torusqmc.errors import TorusError
from torusqmc.gamma import GammaLike

__all__ = ["periodic_l2_discrepancy", "wce", "wrap_around_discrepancy"]


@overload
def wce(
    points: Points, *, gamma: GammaLike = ..., squared: bool = ..., exact: Literal[False] = ...
) -> float: ...
@overload
def wce(
    points: Points, *, gamma: GammaLike = ..., squared: Literal[True], exact: Literal[True]
) -> Fraction: ...
def wce(
    points: Points, *, gamma: GammaLike = 1, squared: bool = False, exact: bool = False
) -> float | Fraction:
    """Return the worst-case integration error of equally weighted points: a root, unless `squared`.

    wce² = −1 + (1/N²) Σᵢⱼ Πₗ (1 + γ·k(xᵢₗ − xⱼₗ)), with k(t) = (t² − |t| + 1/6)/2.

    Args:
        points: Shape (N, d), in [0, 1]: floats, integers, fractions or strings such as "1/3".
        gamma: Any positive weight. A float is read as it prints, so 0.1 is 1/10.
        squared: Return wce².
        exact: Return wce² as a `Fraction`. It needs `squared=True`, since the root is seldom rational.
            A float coordinate counts as its binary value.

    >>> round(wce([[0, 0], [0.5, 0.5]]), 6)
    0.214492
    >>> wce([[0, 0], ["1/2", "1/2"]], gamma=6, squared=True, exact=True)
    Fraction(13, 32)
    """
    return _evaluate(Measure(parse_weight(gamma)), points, squared, exact)


@overload
def periodic_l2_discrepancy(points: Points, *, squared: bool = ..., exact: Literal[False] = ...) -> float: ...
@overload
def periodic_l2_discrepancy(points: Points, *, squared: Literal[True], exact: Literal[True]) -> Fraction: ...
def periodic_l2_discrepancy(
    points: Points, *, squared: bool = False, exact: bool = False
) -> float | Fraction:
    """Return the periodic L2 discrepancy D₂: a root, unless `squared`. Arguments are as for `wce`.

    D₂² = 3⁻ᵈ·wce² at γ = 6.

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
    """Return the wrap-around L2 discrepancy WD: a root, unless `squared`. Arguments are as for `wce`.

    WD² = (4/3)ᵈ·wce² at γ = 3/2. SciPy's `qmc.discrepancy(points, method="WD")` is this square.

    >>> wrap_around_discrepancy([[0.25, 0.75]], squared=True, exact=True)
    Fraction(17, 36)
    >>> round(wrap_around_discrepancy([[0.25, 0.75]]), 6)
    0.687184
    """
    return _evaluate(WRAP_AROUND, points, squared, exact)


def _evaluate(measure: Measure, points: Points, squared: bool, exact: bool) -> float | Fraction:
    if exact:
        if not squared:
            raise TorusError("exact=True needs squared=True: only the square is a rational number")
        numerators, denominator = exact_integers(points)
        return measure.square(
            exact_squared_error(numerators, denominator, measure.gamma), numerators.shape[1]
        )
    array = float_points(points)
    (squared_error,) = squared_errors(array, [measure.gamma])
    return to_float(measure.square(squared_error, array.shape[1]), root=not squared)
