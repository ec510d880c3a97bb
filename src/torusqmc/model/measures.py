"""The discrepancies that have a name, and the kernel of one axis behind each (docs/theory/designs.md).

A squared error is Π total − (2/N) Σᵢ Π mean(xᵢ) + (1/N²) Σᵢⱼ Π K(xᵢ, xⱼ), with products over the axes.
"""

from fractions import Fraction
from typing import Any, NamedTuple

from torusqmc.errors import TorusError

PERIODIC = "periodic"
_ZERO, _HALF, _QUARTER = Fraction(0), Fraction(1, 2), Fraction(1, 4)


class Curve(NamedTuple):
    """A function of one coordinate x, by its coefficients of 1, s, |s| and s², where s = x − 1/2."""

    constant: Fraction
    linear: Fraction = _ZERO
    kink: Fraction = _ZERO
    square: Fraction = _ZERO

    def __call__(self, x: Any) -> Any:
        s = x - _HALF
        return self.constant + self.linear * s + self.kink * abs(s) + self.square * s * s


class AxisKernel(NamedTuple):
    """K(x, y) = alone(x) + alone(y) + slope·|x − y| + bend·(x − y)² on [0, 1]², with its integrals.

    >>> CLOSED_KERNELS["star"](Fraction(1, 5), Fraction(2, 3))
    Fraction(1, 3)
    """

    alone: Curve
    slope: Fraction
    bend: Fraction
    mean: Curve  # over y
    total: Fraction  # over both

    def __call__(self, x: Any, y: Any) -> Any:
        return self.alone(x) + self.alone(y) + self.slope * abs(x - y) + self.bend * (x - y) ** 2


# The kernels of the closed cube, where 1 is not 0. They have no weight.
CLOSED_KERNELS = {
    "centered": AxisKernel(
        alone=Curve(_HALF, kink=_HALF),
        slope=-_HALF,
        bend=_ZERO,
        mean=Curve(Fraction(1), kink=_HALF, square=-_HALF),
        total=Fraction(13, 12),
    ),
    "mixture": AxisKernel(
        alone=Curve(Fraction(15, 16), kink=-_QUARTER),
        slope=-3 * _QUARTER,
        bend=_HALF,
        mean=Curve(Fraction(5, 3), kink=-_QUARTER, square=-_QUARTER),
        total=Fraction(19, 12),
    ),
    "star": AxisKernel(
        alone=Curve(_QUARTER, linear=-_HALF),
        slope=-_HALF,
        bend=_ZERO,
        mean=Curve(Fraction(3, 8), linear=-_HALF, square=-_HALF),
        total=Fraction(1, 3),
    ),
    "extreme": AxisKernel(
        alone=Curve(Fraction(1, 8), square=-_HALF),
        slope=-_HALF,
        bend=_HALF,
        mean=Curve(Fraction(1, 8), square=-_HALF),
        total=Fraction(1, 12),
    ),
}


def axis_kernel(kernel: str, gamma: Fraction) -> AxisKernel:
    """Return a kernel by its name. The periodic one is 1 + γ·k at smoothness 1."""
    if kernel != PERIODIC:
        return CLOSED_KERNELS[kernel]
    return AxisKernel(Curve(_HALF + gamma / 24), -gamma / 2, gamma / 2, Curve(Fraction(1)), Fraction(1))


class Measure(NamedTuple):
    """A discrepancy. Its square is baseᵈ times wce² for this kernel and weight, at smoothness 1."""

    name: str
    key: str  # in what `score` prints
    words: str
    kernel: str
    gamma: Fraction = Fraction(1)
    base: Fraction = Fraction(1)


MEASURES = {
    measure.name: measure
    for measure in (
        Measure("periodic-L2", "periodic_l2", "periodic L2", PERIODIC, Fraction(6), Fraction(1, 3)),
        Measure("WD", "wrap_around", "wrap-around", PERIODIC, Fraction(3, 2), Fraction(4, 3)),
        Measure("CD", "centered", "centred", "centered"),
        Measure("MD", "mixture", "mixture", "mixture"),
        Measure("L2-star", "l2_star", "L2-star", "star"),
        Measure("extreme-L2", "extreme_l2", "extreme L2", "extreme"),
    )
}


def parse_measure(name: object) -> Measure:
    """Return the measure of this name, in any letter case.

    >>> parse_measure("l2-STAR").name
    'L2-star'
    """
    for measure in MEASURES.values():
        if isinstance(name, str) and name.strip().lower() == measure.name.lower():
            return measure
    raise TorusError(f"measure must be one of {', '.join(MEASURES)}, not {repr(name)[:40]}")
