"""A space of docs/spaces.md: the `format` check on its three keys, and its kernel k_r."""

from dataclasses import dataclass
from fractions import Fraction

from .limits import MAX_DIMENSION
from .refusal import need
from .shapes import RATIONAL, TEXT, Between, Fields


@dataclass(frozen=True)
class Polynomial:
    """k_r on [0, 1], as a polynomial in u = t(1 − t)."""

    coefficients: tuple[int, ...]  # of 1, u, u², …
    denominator: int


KERNELS = {
    1: Polynomial((1, -6), 12),
    2: Polynomial((1, 0, -30), 720),
    3: Polynomial((1, 0, -21, -42), 30240),
}


@dataclass(frozen=True)
class Space:
    """The keys `dimension`, `smoothness` and `gamma`."""

    dimension: int
    smoothness: int
    weights: tuple[Fraction, ...]  # one for each axis

    @property
    def has_one_weight(self) -> bool:
        """Whether all axes have the same weight."""
        return len(set(self.weights)) == 1

    @property
    def gamma(self) -> str:
        """The one way to write the weights."""
        return str(self.weights[0]) if self.has_one_weight else ",".join(map(str, self.weights))


def read_space(fields: Fields) -> Space:
    """Read a space that is not the plane, which has formats of its own."""
    dimension = fields.get("dimension", Between(1, MAX_DIMENSION))
    smoothness = fields.get("smoothness", Between(1, max(KERNELS)))
    text = fields.get("gamma", TEXT)
    parts = text.split(",")
    need(len(parts) in (1, dimension), "gamma is not one weight, or one for each axis", "format")
    weights = tuple(RATIONAL.read(part, "a weight") for part in parts)
    need(min(weights) > 0, "a weight is not positive", "format")

    space = Space(dimension, smoothness, weights * dimension if len(weights) == 1 else weights)
    need(space.gamma == text, "gamma is not in lowest terms, or repeats one weight for every axis", "format")
    is_the_plane = dimension == 2 and smoothness == 1 and space.has_one_weight
    need(not is_the_plane, "the plane has formats of its own", "format")
    return space


def kernel_at(smoothness: int, t: Fraction) -> Fraction:
    """Return k_r(t) for 0 ≤ t ≤ 1, and the value of the same polynomial elsewhere."""
    polynomial = KERNELS[smoothness]
    u = t * (1 - t)
    value = sum(coefficient * u**power for power, coefficient in enumerate(polynomial.coefficients))
    return Fraction(value, polynomial.denominator)
