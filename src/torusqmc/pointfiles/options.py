"""What a user may say about a file that the file does not say itself."""

import math
from dataclasses import dataclass, field

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import is_integer, number, shown

Bounds = tuple[tuple[float, float], ...]  # the lower and the upper limit of each coordinate


@dataclass(frozen=True)
class Options:
    """The reading options of `score` and `plot`. None leaves a question to the file."""

    columns: str | None = None
    header: bool | None = None
    transpose: bool | None = None
    levels: int | tuple[int, ...] | bool = False  # the number of levels, or each column's, or True to count
    lattice: int | None = None  # the number of points
    bounds: str | None = None
    pick: str | None = None
    closed: bool = False  # the points are for a measure to which a factor's two limits are two places
    limits: Bounds = field(init=False, default=())  # the pairs in `bounds`

    def __post_init__(self) -> None:
        if bool(self.levels) + (self.lattice is not None) + (self.bounds is not None) > 1:
            raise TorusError("give only one of --levels, --lattice and --bounds")
        if self.lattice is not None and self.lattice < 1:
            raise TorusError(f"--lattice needs at least 1 point, not {self.lattice}")
        if not all(1 <= count <= 2**52 for count in self.level_counts):
            raise TorusError(f"--levels needs a number of levels from 1 to 2^52, not {self.levels}")
        if self.bounds is not None:
            object.__setattr__(self, "limits", parse_bounds(self.bounds))

    @property
    def level_counts(self) -> tuple[int, ...]:
        """Return the numbers of levels that were given."""
        if isinstance(self.levels, bool):
            return ()
        return self.levels if isinstance(self.levels, tuple) else (self.levels,)

    @property
    def integers(self) -> bool:
        """Return whether the file holds integers, and no coordinates."""
        return bool(self.levels or self.lattice)

    @property
    def has_own_units(self) -> bool:
        """Return whether the file's values need not lie in [0, 1]."""
        return self.integers or bool(self.limits)

    def admits(self, text: str) -> bool:
        """Return whether a field can be a value of a point."""
        if self.integers:
            return is_integer(text)
        return any(low <= number(text) <= high for low, high in self.limits or [(0, 1)])


def parse_bounds(text: str) -> Bounds:
    """Return the pairs of limits in the text of --bounds.

    >>> parse_bounds("20:60, -1/2:1e3")
    ((20.0, 60.0), (-0.5, 1000.0))
    """
    pairs = []
    for pair in text.replace("−", "-").split(","):
        limits = [number(limit.strip()) for limit in pair.split(":")]
        if len(limits) != 2 or not math.isfinite(limits[1] - limits[0]):
            raise TorusError(
                f"--bounds needs pairs LOW:HIGH of finite numbers, as in 20:60,-1.5:3, not {shown(pair)}"
            )
        if limits[0] >= limits[1]:
            raise TorusError(f"--bounds {pair.strip()}: the lower limit must be below the upper one")
        pairs.append((limits[0], limits[1]))
    return tuple(pairs)
