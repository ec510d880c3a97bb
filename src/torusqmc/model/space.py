"""A space of integrands: its dimension, its smoothness, and a weight γ for each coordinate."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from torusqmc.errors import TorusError
from torusqmc.model.gamma import GammaLike, gamma_label, parse_gamma
from torusqmc.model.limits import MAX_DIMENSION, MAX_LATTICE_DIMENSION, MAX_SMOOTHNESS
from torusqmc.model.sizes import parse_count

WeightsLike = GammaLike | Iterable[GammaLike]


class Trait(NamedTuple):
    """One way in which a space can differ from the paper's, beside its weights."""

    letter: str  # in a file name
    in_the_plane: int
    words: str


# Names, documents and `is_like` all go by this table. So once a kernel that is not periodic, or points on
# levels, have a field of Space and a line here, no method takes such a space for one that it proves.
TRAITS = {
    "dimension": Trait("d", 2, "in dimension {}"),
    "smoothness": Trait("r", 1, "with smoothness {}"),
}
LABEL_PATTERN = "".join(rf"(?:_{trait.letter}\d+)?" for trait in TRAITS.values())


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
    def from_document(cls, stored: Mapping[str, Any]) -> "Space":
        """Read the keys of `to_document`, also as text. A file of the plane may have only `gamma`."""
        traits = {key: int(stored.get(key, trait.in_the_plane)) for key, trait in TRAITS.items()}
        return parse_space(stored["gamma"], **traits)

    @classmethod
    def from_labels(cls, label: str, weights_label: str) -> "Space":
        """Invert `label` and `weights_label`."""
        by_letter = dict(re.findall(r"_([a-z])(\d+)", label))
        traits = {key: by_letter[trait.letter] for key, trait in TRAITS.items() if trait.letter in by_letter}
        return cls.from_document({"gamma": weights_label.replace("_", "/").replace("-", ","), **traits})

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
    def differences(self) -> dict[str, int]:
        """The traits that are not the plane's."""
        values = {key: getattr(self, key) for key in TRAITS}
        return {key: value for key, value in values.items() if value != TRAITS[key].in_the_plane}

    def is_like(self, **traits: int) -> bool:
        """Tell whether the space differs from the plane in just these traits, whatever its weights.

        >>> cube = parse_space(6, dimension=3)
        >>> cube.is_like(dimension=3), cube.is_like(), parse_space(6, 3, 2).is_like(dimension=3)
        (True, False, False)
        """
        return self.differences == traits

    @property
    def is_plane(self) -> bool:
        """Whether this is the paper's space."""
        return self.is_like() and self.has_one_weight

    def with_gamma(self, gamma: Fraction | int) -> "Space":
        """Return the same space with this weight on every coordinate."""
        return replace(self, weights=(Fraction(gamma),) * self.dimension)

    @property
    def label(self) -> str:
        """What follows N in a file name. The plane has nothing there."""
        return "".join(f"_{TRAITS[key].letter}{value}" for key, value in self.differences.items())

    @property
    def weights_label(self) -> str:
        """What follows `gamma` in a file name."""
        return "-".join(map(gamma_label, self._distinct()))

    @property
    def setting(self) -> str:
        """The traits in words, as far as they are not the plane's."""
        return "".join(f" {TRAITS[key].words.format(value)}" for key, value in self.differences.items())

    def to_document(self) -> dict[str, Any]:
        return {"gamma": self.gamma_text, **{key: getattr(self, key) for key in TRAITS}}

    def _distinct(self) -> tuple[Fraction, ...]:
        return self.weights[:1] if self.has_one_weight else self.weights


def parse_space(
    gamma: WeightsLike, dimension: Any = None, smoothness: Any = 1, *, limit: int = MAX_DIMENSION
) -> Space:
    """Return a space in which the package makes sets, from the arguments of `optimal_points`.

    Parameters
    ----------
    gamma : int, float, str or Fraction, or a sequence of them
        The weight, above 0, or one for each coordinate, also as in "1,1/4,1/9". A float is read as it prints.
    dimension : int, optional
        The number of coordinates. Default is the number of weights if they are several, else 2.
    smoothness : int, optional
        The order of the mixed derivatives: 1, 2 or 3. Default is 1.
    limit : int, optional
        The largest dimension that is taken. Default is 32, as far as sets other than lattices are made.

    Returns
    -------
    Space
        One value with the `weights`, a `Fraction` for each coordinate, the `dimension` and the `smoothness`.

    Raises
    ------
    TorusError
        If an argument is out of range, or the number of weights is neither 1 nor the dimension.

    Examples
    --------
    >>> parse_space("1, 1/4, 1/9").dimension
    3
    >>> parse_space(1.5).weights
    (Fraction(3, 2), Fraction(3, 2))
    """
    weights = parse_weights(gamma, parse_gamma)
    if dimension is None:
        dimension = len(weights) if len(weights) > 1 else 2
    if (dimension := parse_count(dimension, "dimension")) > limit:
        raise TorusError(f"sets are made in up to {limit} dimensions, not {dimension}")
    return fitted_space(weights, dimension, smoothness)


def served_space(gamma: WeightsLike, dimension: Any = None, smoothness: Any = 1) -> Space:
    """Do as `parse_space`, in as many dimensions as the library serves with a lattice."""
    return parse_space(gamma, dimension, smoothness, limit=MAX_LATTICE_DIMENSION)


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
