"""A space of integrands: its dimension, its smoothness, and a weight γ for each coordinate."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from torusqmc.errors import TorusError
from torusqmc.model.gamma import GammaLike, gamma_label, parse_gamma
from torusqmc.model.limits import MAX_CUBE_FLOOR, MAX_DIMENSION, MAX_SMOOTH_FLOOR, MAX_SMOOTHNESS
from torusqmc.model.sizes import parse_count

WeightsLike = GammaLike | Iterable[GammaLike]


@dataclass(frozen=True, order=True)
class Space:
    """The space whose kernel is Πₗ (1 + γₗ·k_r(xₗ − yₗ)), for the weights γₗ and the smoothness r."""

    weights: tuple[Fraction, ...]
    smoothness: int = 1

    @classmethod
    def of(cls, gamma: Any, dimension: int = 2, smoothness: int = 1) -> "Space":
        """Return the space in which every coordinate has the same rational weight."""
        return cls((Fraction(int(gamma.numerator), int(gamma.denominator)),) * dimension, smoothness)

    @classmethod
    def from_document(cls, stored: dict[str, Any]) -> "Space":
        """Read the keys of `to_document`, also as text. A file of the plane may have only `gamma`."""
        return parse_space(stored["gamma"], int(stored.get("dimension", 2)), int(stored.get("smoothness", 1)))

    @classmethod
    def from_name(cls, name: str) -> "Space":
        """Invert `name`."""
        parts = {letter: int(value) for letter, value in re.findall(r"_([dr])(\d+)", name)}
        gamma = re.sub(r"_[dr]\d+", "", name).replace("_", "/").replace("-", ",")
        return parse_space(gamma, parts.get("d", 2), parts.get("r", 1))

    @property
    def dimension(self) -> int:
        return len(self.weights)

    @property
    def has_one_weight(self) -> bool:
        return len(set(self.weights)) == 1

    @property
    def gamma(self) -> Fraction:
        """The weight that all coordinates share."""
        if not self.has_one_weight:
            raise TorusError(f"this needs one gamma for all coordinates, not {self.gamma_text}")
        return self.weights[0]

    @property
    def gamma_text(self) -> str:
        """The weights as users and files write them: one, or one for each coordinate."""
        return ",".join(map(str, self._distinct()))

    @property
    def is_plane(self) -> bool:
        """Whether this is the paper's space, which has its own tuned methods."""
        return (self.dimension, self.smoothness) == (2, 1) and self.has_one_weight

    @property
    def label(self) -> str:
        """What follows N in a file name. The plane has nothing there."""
        dimension = f"_d{self.dimension}" if self.dimension != 2 else ""
        return dimension + (f"_r{self.smoothness}" if self.smoothness != 1 else "")

    @property
    def weights_label(self) -> str:
        """What follows `gamma` in a file name."""
        return "-".join(map(gamma_label, self._distinct()))

    @property
    def name(self) -> str:
        """Both labels as one word, for a job's command line."""
        return self.weights_label + self.label

    @property
    def setting(self) -> str:
        """The dimension and the smoothness in words, as far as they are not the plane's."""
        dimension = f" in dimension {self.dimension}" if self.dimension != 2 else ""
        return dimension + (f" with smoothness {self.smoothness}" if self.smoothness != 1 else "")

    def has_floor(self, n: int) -> bool:
        """Tell whether a best-known set of N points carries a proved gap."""
        largest = {(3, 1): MAX_CUBE_FLOOR, (2, 1): MAX_SMOOTH_FLOOR, (2, 2): MAX_SMOOTH_FLOOR}
        return self.is_plane or n <= largest.get((self.dimension, self.smoothness), 0)

    def to_document(self) -> dict[str, Any]:
        return {"gamma": self.gamma_text, "dimension": self.dimension, "smoothness": self.smoothness}

    def _distinct(self) -> tuple[Fraction, ...]:
        return self.weights[:1] if self.has_one_weight else self.weights


def parse_space(gamma: WeightsLike, dimension: Any = None, smoothness: Any = 1) -> Space:
    """Return a space in which the package makes sets. Its dimension is that of the weights, or else 2.

    >>> parse_space("1, 1/4, 1/9").dimension, parse_space(1.5).is_plane, parse_space(6, 3).label
    (3, True, '_d3')
    """
    weights = parse_weights(gamma, parse_gamma)
    if dimension is None:
        dimension = len(weights) if len(weights) > 1 else 2
    if (dimension := parse_count(dimension, "dimension")) > MAX_DIMENSION:
        raise TorusError(f"sets are made in up to {MAX_DIMENSION} dimensions, not {dimension}")
    return fitted_space(weights, dimension, smoothness)


def parse_weights(gamma: WeightsLike, parse_one: Callable[[Any], Fraction]) -> tuple[Fraction, ...]:
    """Read one weight, a sequence of them, or text with commas between them."""
    if isinstance(gamma, str):
        return tuple(map(parse_one, gamma.split(",")))
    is_list = isinstance(gamma, Iterable) and getattr(gamma, "ndim", 1) > 0
    if is_list and isinstance(gamma, set | frozenset | dict | bytes):
        raise TorusError(f"gamma must be a number or a sequence of numbers, not a {type(gamma).__name__}")
    return tuple(map(parse_one, gamma if is_list and isinstance(gamma, Iterable) else [gamma]))


def fitted_space(weights: tuple[Fraction, ...], dimension: int, smoothness: Any) -> Space:
    """Return the space of this dimension. A single weight stands for all coordinates."""
    if (smoothness := parse_count(smoothness, "smoothness")) > MAX_SMOOTHNESS:
        raise TorusError(f"smoothness must be 1, 2 or 3, not {smoothness}")
    if len(weights) not in (1, dimension):
        raise TorusError(
            f"gamma lists {len(weights)} weights in dimension {dimension}: give one, or one for each "
            "coordinate (a decimal has a point, as in 1.5)"
        )
    return Space(weights * dimension if len(weights) == 1 else weights, smoothness)


def axis_names(dimension: int) -> list[str]:
    """Return the names of the coordinates, in files and on plots."""
    return list("xyz"[:dimension]) if dimension <= 3 else [f"x{axis + 1}" for axis in range(dimension)]
