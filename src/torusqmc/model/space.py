"""A space: the kernel that measures a set, its dimension and weights, and any levels for the points."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from torusqmc.errors import TorusError
from torusqmc.model.gamma import GammaLike, gamma_label, parse_gamma
from torusqmc.model.limits import MAX_DIMENSION, MAX_LATTICE_DIMENSION, MAX_LEVELS, MAX_SMOOTHNESS
from torusqmc.model.measures import (
    CLOSED_KERNELS,
    MEASURES,
    PERIODIC,
    AxisKernel,
    Measure,
    axis_kernel,
    parse_measure,
)
from torusqmc.model.sizes import parse_count

WeightsLike = GammaLike | Iterable[GammaLike]
LevelsLike = int | str | Iterable[int]


class Trait(NamedTuple):
    """One way in which a space can differ from the paper's, beside its weights."""

    in_the_plane: object
    letter: str  # before its value in a file name
    pattern: str  # of that value
    words: str


# Names, documents and `is_like` all go by this table, so no method takes a space for one that it proves.
TRAITS = {
    "dimension": Trait(2, "d", r"\d+", " in dimension {}"),
    "smoothness": Trait(1, "r", r"\d+", " with smoothness {}"),
    "kernel": Trait(PERIODIC, "", "|".join(CLOSED_KERNELS), ""),
    "levels": Trait((), "q", r"\d+(?:-\d+)*", " on {} levels"),
}
LABEL_PATTERN = "".join(f"(?:_{trait.letter}(?:{trait.pattern}))?" for trait in TRAITS.values())
_LABEL = re.compile("".join(f"(?:_{each.letter}(?P<{key}>{each.pattern}))?" for key, each in TRAITS.items()))


@dataclass(frozen=True, order=True)
class Space:
    """The space whose kernel is Πₗ (1 + γₗ·k_r(xₗ − yₗ)), for the weights γₗ and the smoothness r.

    With another `kernel` the weights are 1, and only count the axes. With `levels`, an axis that has q of
    them takes only the values (level − 1/2)/q.
    """

    weights: tuple[Fraction, ...]
    smoothness: int = 1
    kernel: str = PERIODIC
    levels: tuple[int, ...] = ()

    @classmethod
    def of(cls, gamma: Any, dimension: int = 2, smoothness: int = 1) -> "Space":
        """Return the space in which every coordinate has the same rational weight."""
        return cls((Fraction(int(gamma.numerator), int(gamma.denominator)),) * dimension, smoothness)

    @classmethod
    def of_measure(cls, measure: Measure, dimension: int) -> "Space":
        """Return the space in which this discrepancy is a multiple of wce."""
        return cls((measure.gamma,) * dimension, kernel=measure.kernel)

    @classmethod
    def from_document(cls, stored: Mapping[str, Any]) -> "Space":
        """Read the keys of `to_document`, also as text. A file of the plane may have only `gamma`."""
        kernel = stored.get("kernel") or PERIODIC
        if kernel != PERIODIC and kernel not in CLOSED_KERNELS:
            raise TorusError(f"no kernel is called {kernel!r}")
        gamma = stored["gamma"] if kernel == PERIODIC else 1
        dimension, smoothness = int(stored.get("dimension", 2)), int(stored.get("smoothness", 1))
        space = parse_space(gamma, dimension, smoothness, levels=stored.get("levels") or None)
        return replace(space, kernel=kernel)

    @classmethod
    def from_labels(cls, label: str, weights_label: str) -> "Space":
        """Invert `label` and `weights_label`."""
        if not (parts := _LABEL.fullmatch(label)):
            raise TorusError(f"{label!r} is not the label of a space")
        traits = {key: text.replace("-", ",") for key, text in parts.groupdict().items() if text}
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
        return ",".join(map(str, _distinct(self.weights)))

    @property
    def levels_text(self) -> str:
        """Likewise the numbers of levels. It is empty if the points are free."""
        return ",".join(map(str, _distinct(self.levels)))

    @property
    def is_periodic(self) -> bool:
        """Whether a coordinate of 1 is 0. Only then has the kernel weights."""
        return self.kernel == PERIODIC

    @property
    def is_torus(self) -> bool:
        """Whether a set may be shifted. That takes a periodic kernel and no levels."""
        return self.is_periodic and not self.levels

    @property
    def can_mirror(self) -> bool:
        """Whether x ↦ 1 − x on an axis keeps the error."""
        return self.is_periodic or CLOSED_KERNELS[self.kernel].mean.linear == 0

    @property
    def axis_kernels(self) -> list[AxisKernel]:
        """The kernel of each axis, at smoothness 1."""
        kernels = {gamma: axis_kernel(self.kernel, gamma) for gamma in set(self.weights)}
        return [kernels[gamma] for gamma in self.weights]

    @property
    def measure(self) -> Measure | None:
        """The discrepancy that is a multiple of wce here, if one is."""
        if self.smoothness != 1 or not self.has_one_weight:
            return None
        own = self.kernel, self.gamma
        return next((each for each in MEASURES.values() if (each.kernel, each.gamma) == own), None)

    def squared_discrepancy(self, squared_error: Any) -> Any:
        """Return the square of `measure` from wce², or None if the space has no measure."""
        return self.measure and self.measure.base**self.dimension * squared_error

    @property
    def differences(self) -> dict[str, Any]:
        """The traits that are not the plane's."""
        values = {key: getattr(self, key) for key in TRAITS}
        return {key: value for key, value in values.items() if value != TRAITS[key].in_the_plane}

    def is_like(self, **traits: object) -> bool:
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
        return "".join(f"_{TRAITS[key].letter}{self._text(key)}" for key in self.differences).replace(
            ",", "-"
        )

    @property
    def weights_label(self) -> str:
        """What follows `gamma` in a file name."""
        return "-".join(map(gamma_label, _distinct(self.weights)))

    @property
    def setting(self) -> str:
        """The traits in words, as far as they are not the plane's."""
        return "".join(TRAITS[key].words.format(self._text(key)) for key in self.differences)

    def objective(self, symbol: str = "gamma") -> str:
        """What is minimised, in words: a weight, or off the torus a measure if there is one.

        >>> parse_space(6).objective("γ"), parse_space(6, levels=4).objective()
        ('at γ = 6', 'for periodic-L2')
        """
        if self.measure and not self.is_torus:
            return f"for {self.measure.name}"
        return f"at {symbol} = {self.gamma_text}"

    def in_words(self, symbol: str = "gamma") -> str:
        """The whole space, as it follows N in a sentence."""
        return self.objective(symbol) + self.setting

    def to_document(self, *, every_trait: bool = False) -> dict[str, Any]:
        """Return its keys. Those that say nothing on the torus are left out there, unless asked for."""
        gamma = self.gamma_text if self.is_periodic else None
        keys = {"gamma": gamma, "dimension": self.dimension, "smoothness": self.smoothness}
        if every_trait or not self.is_torus:
            keys |= {"kernel": self.kernel, "levels": self.levels_text or None}
        return keys

    def _text(self, trait: str) -> str:
        return self.levels_text if trait == "levels" else str(getattr(self, trait))


def _distinct(values: tuple[Any, ...]) -> tuple[Any, ...]:
    return values[:1] if len(set(values)) == 1 else values


def parse_space(
    gamma: WeightsLike | None = None,
    dimension: Any = None,
    smoothness: Any = 1,
    *,
    measure: str | None = None,
    levels: LevelsLike | None = None,
    limit: int = MAX_DIMENSION,
) -> Space:
    """Return a space in which the package makes sets, from the arguments of `optimal_points`.

    Parameters
    ----------
    gamma : int, float, str or Fraction, or a sequence of them, optional
        The weight, above 0, or one for each coordinate, also as in "1,1/4,1/9". A float is read as it prints.
        Default is 1.
    dimension : int, optional
        The number of coordinates. Default is the number of weights or levels if they are several, else 2.
    smoothness : int, optional
        The order of the mixed derivatives: 1, 2 or 3. Default is 1.
    measure, levels : optional
        As in `optimal_points`.
    limit : int, optional
        The largest dimension that is taken. Default is 32, as far as sets other than lattices are made.

    Returns
    -------
    Space
        One value with the `weights`, a `Fraction` for each coordinate, the `dimension`, the `smoothness`,
        the `kernel` and the number of `levels` of each coordinate.

    Raises
    ------
    TorusError
        If an argument is out of range, the number of weights or levels is neither 1 nor the dimension,
        or a measure comes with a weight.

    Examples
    --------
    >>> parse_space("1, 1/4, 1/9").dimension
    3
    >>> parse_space(1.5).weights
    (Fraction(3, 2), Fraction(3, 2))
    """
    named = None if measure is None else parse_measure(measure)
    if named and gamma is not None:
        raise TorusError(f"give gamma or a measure, not both: {named.name} leaves no weight to choose")
    weights = (named.gamma,) if named else parse_weights(1 if gamma is None else gamma, parse_gamma)
    counts = () if levels is None else parse_levels(levels)
    if dimension is None:
        dimension = next((len(listed) for listed in (weights, counts) if len(listed) > 1), 2)
    limit = limit if not counts and (not named or named.kernel == PERIODIC) else min(limit, MAX_DIMENSION)
    if (dimension := parse_count(dimension, "dimension")) > limit:
        raise TorusError(f"sets are made in up to {limit} dimensions, not {dimension}")
    space = fitted_space(weights, dimension, smoothness)
    if space.smoothness != 1 and (named or counts):
        raise TorusError(f"a set for a measure or on levels has the smoothness 1, not {space.smoothness}")
    if len(counts) not in (0, 1, dimension):
        raise TorusError(
            f"levels lists {len(counts)} numbers in dimension {dimension}: give one, or one for each factor"
        )
    counts = counts * dimension if len(counts) == 1 else counts
    return replace(space, kernel=named.kernel if named else PERIODIC, levels=counts)


def served_space(
    gamma: WeightsLike | None = None,
    dimension: Any = None,
    smoothness: Any = 1,
    *,
    measure: str | None = None,
    levels: LevelsLike | None = None,
) -> Space:
    """Do as `parse_space`, in as many dimensions as the library serves with a lattice."""
    return parse_space(
        gamma, dimension, smoothness, measure=measure, levels=levels, limit=MAX_LATTICE_DIMENSION
    )


def parse_levels(levels: LevelsLike) -> tuple[int, ...]:
    """Read one number of levels, a sequence of them, or text with commas between them."""
    if isinstance(levels, str):
        parts = levels.split(",")
        listed = [int(part) if re.fullmatch(r"\s*[0-9]{1,9}\s*", part) else part for part in parts]
    else:
        listed = _as_list(levels, "levels")
    counts = tuple(parse_count(count, "a number of levels") for count in listed)
    if not counts:
        raise TorusError("levels is empty: give one number, or one for each factor")
    if max(counts) > MAX_LEVELS:
        raise TorusError(f"a factor may have up to {MAX_LEVELS} levels, not {max(counts)}")
    return counts


def parse_weights(gamma: WeightsLike, parse_one: Callable[[Any], Fraction]) -> tuple[Fraction, ...]:
    """Read one weight, a sequence of them, or text with commas between them."""
    return tuple(map(parse_one, gamma.split(",") if isinstance(gamma, str) else _as_list(gamma, "gamma")))


def _as_list(value: Any, name: str) -> list[Any]:
    if not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        return [value]
    if isinstance(value, set | frozenset | dict | bytes):
        raise TorusError(f"{name} must be a number or a sequence of numbers, not a {type(value).__name__}")
    return list(value)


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
