"""The `format` check on a space: its dimension, smoothness and weights, and a design's kernel and levels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..refusal import need
from .limits import MAX_DIMENSION, MAX_LEVELS, MAX_SMOOTHNESS
from .shapes import NULL, RATIONAL, TEXT, Between, Exactly, Fields, NullOr, OneOf

PERIODIC = "periodic"
CLOSED_KERNELS = ("centered", "mixture", "star", "extreme")


@dataclass(frozen=True)
class Space:
    """The keys `dimension`, `smoothness` and `gamma`, and a design's `kernel` and `levels`."""

    dimension: int
    smoothness: int
    weights: tuple[Fraction, ...]  # one for each axis, or none with a closed kernel
    kernel: str = PERIODIC
    levels: tuple[int, ...] = ()  # their number on each axis, if there are any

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
        return spell_for_axes(self.weights)

    @property
    def spelled_levels(self) -> str:
        """The one way to write the levels."""
        return spell_for_axes(self.levels)


def spell_for_axes(values: Sequence[Fraction | int]) -> str:
    """Write one value if all axes have the same, and otherwise each axis's. None give the empty text."""
    texts = [str(value) for value in values]
    return texts[0] if len(set(texts)) == 1 else ",".join(texts)


def plane_at(gamma: Fraction) -> Space:
    """Return the plane with this weight."""
    return Space(dimension=2, smoothness=1, weights=(gamma, gamma))


def read_plane(fields: Fields) -> Space:
    """Read the plane, whose files have only the key `gamma`."""
    check_no_design_keys(fields)
    gamma = fields.get("gamma", RATIONAL)
    need(gamma > 0, "gamma is not positive", "format")
    return plane_at(gamma)


def read_space(fields: Fields) -> Space:
    """Read a space that is not the plane, which has formats of its own."""
    check_no_design_keys(fields)
    dimension = fields.get("dimension", Between(1, MAX_DIMENSION))
    smoothness = fields.get("smoothness", Between(1, MAX_SMOOTHNESS))
    weights = read_weights(fields, dimension)
    space = Space(dimension, smoothness, weights)
    need(space != plane_at(weights[0]), "the plane has formats of its own", "format")
    return space


def read_design_space(fields: Fields) -> Space:
    """Read the space of a design, which has all five keys, also in the plane."""
    dimension = fields.get("dimension", Between(1, MAX_DIMENSION))
    smoothness = fields.get("smoothness", Exactly(1))
    kernel = fields.get("kernel", OneOf((PERIODIC, *CLOSED_KERNELS)))
    weights: tuple[Fraction, ...] = ()
    if kernel == PERIODIC:
        weights = read_weights(fields, dimension)
    else:
        fields.get("gamma", NULL)
    return Space(dimension, smoothness, weights, kernel, read_levels(fields, dimension))


def check_no_design_keys(fields: Fields) -> None:
    """Refuse the keys of a design in a claim about the torus, as a reader might take them for checked."""
    for key in "kernel", "levels":
        need(key not in fields.values, f"only a design has the key {key}", "format")


def read_weights(fields: Fields, dimension: int) -> tuple[Fraction, ...]:
    """Read `gamma`, and return the weight of each axis."""
    text = fields.get("gamma", TEXT)
    parts = text.split(",")
    need(len(parts) in (1, dimension), "gamma is not one weight, or one for each axis", "format")
    weights = tuple(RATIONAL.read(part, "a weight") for part in parts)
    need(min(weights) > 0, "a weight is not positive", "format")
    cause = "gamma is not in lowest terms, or repeats one weight for every axis"
    need(spell_for_axes(weights) == text, cause, "format")
    return weights * dimension if len(weights) == 1 else weights


def read_levels(fields: Fields, dimension: int) -> tuple[int, ...]:
    """Read `levels`, and return their number on each axis, or nothing if it is null."""
    text = fields.get("levels", NullOr(TEXT))
    if text is None:
        return ()
    parts = text.split(",")
    need(len(parts) in (1, dimension), "levels is not one number, or one for each axis", "format")
    for part in parts:
        is_allowed = re.fullmatch("[1-9][0-9]{0,3}", part) and int(part) <= MAX_LEVELS
        need(is_allowed, f"a number of levels is not written as one from 1 to {MAX_LEVELS}", "format")
    levels = tuple(map(int, parts))
    need(spell_for_axes(levels) == text, "levels repeats one number for every axis", "format")
    return levels * dimension if len(levels) == 1 else levels
