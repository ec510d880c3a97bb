"""The `format` check on a space: its dimension, its smoothness and its weights."""

from dataclasses import dataclass
from fractions import Fraction

from ..refusal import need
from .limits import MAX_DIMENSION, MAX_SMOOTHNESS
from .shapes import RATIONAL, TEXT, Between, Fields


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
    def gamma(self) -> Fraction:
        """γ, for the lemmas that have one weight."""
        need(self.has_one_weight, "the method needs one gamma", "format")
        return self.weights[0]

    @property
    def spelled_weights(self) -> str:
        """The one way to write the weights."""
        return str(self.weights[0]) if self.has_one_weight else ",".join(map(str, self.weights))


def plane_at(gamma: Fraction) -> Space:
    """Return the plane with this weight."""
    return Space(dimension=2, smoothness=1, weights=(gamma, gamma))


def read_plane(fields: Fields) -> Space:
    """Read the plane, whose files have only the key `gamma`."""
    gamma = fields.get("gamma", RATIONAL)
    need(gamma > 0, "gamma is not positive", "format")
    return plane_at(gamma)


def read_space(fields: Fields) -> Space:
    """Read a space that is not the plane, which has formats of its own."""
    dimension = fields.get("dimension", Between(1, MAX_DIMENSION))
    smoothness = fields.get("smoothness", Between(1, MAX_SMOOTHNESS))
    text = fields.get("gamma", TEXT)
    parts = text.split(",")
    need(len(parts) in (1, dimension), "gamma is not one weight, or one for each axis", "format")
    weights = tuple(RATIONAL.read(part, "a weight") for part in parts)
    need(min(weights) > 0, "a weight is not positive", "format")

    space = Space(dimension, smoothness, weights * dimension if len(weights) == 1 else weights)
    cause = "gamma is not in lowest terms, or repeats one weight for every axis"
    need(space.spelled_weights == text, cause, "format")
    need(space != plane_at(weights[0]), "the plane has formats of its own", "format")
    return space
