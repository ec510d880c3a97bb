"""The five kernels of docs/theory/designs.md on one axis, in unbounded integers.

Each is written as K(x, y) = e(x) + e(y) − t·(slope − bend·t), with t = |x − y|. For that,
max(x, y) = (x + y + t)/2, min(x, y) = (x + y − t)/2 and xy = (x² + y² − t²)/2.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class AxisKernel:
    """A kernel at the coordinates of one axis, which like t are integers over D.

    No e is negative, the slope is positive, and 0 ≤ bend·D ≤ slope.
    """

    ends: list[int]  # e at each coordinate
    slope: int
    bend: int
    unit: int  # these three give K times this
    means: list[int]  # h at each coordinate
    mean_unit: int  # those are h times this
    whole_mean: Fraction  # c


def periodic(axis: Sequence[int], d: int, gamma: Fraction) -> AxisKernel:
    """K = 1 + γ(t² − t + 1/6)/2, and h = 1."""
    return AxisKernel(
        ends=[(12 * gamma.denominator + gamma.numerator) * d * d] * len(axis),
        slope=12 * gamma.numerator * d,
        bend=12 * gamma.numerator,
        unit=24 * gamma.denominator * d * d,
        means=[1] * len(axis),
        mean_unit=1,
        whole_mean=Fraction(1),
    )


def centered(axis: Sequence[int], d: int) -> AxisKernel:
    """K = 1 + u/2 + v/2 − t/2, and h = 1 + u/2 − u²/2."""
    offsets = from_the_middle(axis, d)
    return AxisKernel(
        ends=[2 * d + u for u in offsets],
        slope=2,
        bend=0,
        unit=4 * d,
        means=[8 * d * d + u * (2 * d - u) for u in offsets],
        mean_unit=8 * d * d,
        whole_mean=Fraction(13, 12),
    )


def mixture(axis: Sequence[int], d: int) -> AxisKernel:
    """K = 15/8 − u/4 − v/4 − 3t/4 + t²/2, and h = 5/3 − u/4 − u²/4."""
    offsets = from_the_middle(axis, d)
    return AxisKernel(
        ends=[d * (15 * d - 2 * u) for u in offsets],
        slope=12 * d,
        bend=8,
        unit=16 * d * d,
        means=[80 * d * d - 3 * u * (2 * d + u) for u in offsets],
        mean_unit=48 * d * d,
        whole_mean=Fraction(19, 12),
    )


def star(axis: Sequence[int], d: int) -> AxisKernel:
    """K = 1 − max(x, y), and h = (1 − x²)/2."""
    return AxisKernel(
        ends=[d - x for x in axis],
        slope=1,
        bend=0,
        unit=2 * d,
        means=[d * d - x * x for x in axis],
        mean_unit=2 * d * d,
        whole_mean=Fraction(1, 3),
    )


def extreme(axis: Sequence[int], d: int) -> AxisKernel:
    """K = min(x, y) − xy, and h = x(1 − x)/2, which is also e."""
    means = [x * (d - x) for x in axis]
    return AxisKernel(
        ends=means,
        slope=d,
        bend=1,
        unit=2 * d * d,
        means=means,
        mean_unit=2 * d * d,
        whole_mean=Fraction(1, 12),
    )


def from_the_middle(axis: Sequence[int], d: int) -> list[int]:
    """Return u = |x − 1/2| for each coordinate, times 2D."""
    return [abs(2 * x - d) for x in axis]


# Each takes an axis, its D, and its weight if it has one.
AXIS_KERNELS: dict[str, Callable[..., AxisKernel]] = {
    "periodic": periodic,
    "centered": centered,
    "mixture": mixture,
    "star": star,
    "extreme": extreme,
}
