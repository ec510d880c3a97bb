"""What the `format` check asks of a certificate's keys: that depends on its family, and on its method."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from .design import DesignOf
from .files import File, Reference, read_bytes
from .floor import Floor, parse_space_floor, read_plane_floor
from .limits import CONVEX_GAMMA
from .shapes import FALSE, NULL, Between, Fields, OneOf, Permutation, Shape
from .space import Space, read_design_space, read_plane, read_space
from .witness import Witness, WitnessOf


def witness_in(n: int, space: Space) -> Shape[Witness]:
    """Return the shape of a candidate on the torus."""
    return WitnessOf(n, space.dimension)


@dataclass(frozen=True)
class Family:
    """The formats of some spaces. Those of all families are read into the same records."""

    certificate: str  # the name of the format
    read_space: Callable[[Fields], Space]
    read_floor: Callable[[File, int, Space], Floor]  # for N points
    candidate: Callable[[int, Space], Shape[Witness]] = witness_in  # for N points


PLANE = Family(
    certificate="certificate",
    read_space=read_plane,
    read_floor=lambda file, n, space: read_plane_floor(file, n),
)
SPACES = Family(
    certificate="space-certificate",
    read_space=read_space,
    read_floor=lambda file, n, space: parse_space_floor(file, read_bytes(file), n, space),
)
DESIGNS = Family(
    certificate="design-certificate",
    read_space=read_design_space,
    read_floor=PLANE.read_floor,
    candidate=DesignOf,
)

PROVED_OR_UNDECIDED = OneOf(("proved", "undecided"))


def allow_any(value: object) -> None:
    """Ask nothing."""


def convex_reach(fields: Fields) -> Fraction:
    """Return the reach of a plan or an entry that names none."""
    return Fraction(CONVEX_GAMMA)


@dataclass(frozen=True)
class Keys:
    """The shape that a method gives each key. By default it has no use for the key, and claims nothing."""

    family: Family
    method: str
    n: Between
    status: Shape[str]
    coordinate_error: Shape[Fraction | None]
    searches: bool = False  # whether it has a `plan` and `shards`
    borrowed_search: str = ""  # the method that its plan names, if that is another
    bounds_cells: bool = False  # whether it has `witnesses`, `rivals` and `undecided`
    optimum: Callable[[int], Shape[Permutation]] | None = None  # an item of `optima` for N, if it has the key
    floor: Shape[Reference | None] = NULL
    kappa: Shape[Fraction | None] = NULL
    convexity: Shape[Fraction | None] = NULL
    every_gamma: Shape[bool] = FALSE
    reach: Callable[[Fields], Fraction] = convex_reach  # reads Γ from its entry in the plane
    check_space: Callable[[Space], None] = allow_any  # refuses a space in which its lemmas do not hold
    check_own_keys: Callable[[Fields], object] = allow_any  # reads the keys that no record here holds

    @property
    def plan_method(self) -> str:
        """The `method` of its plan."""
        return self.borrowed_search or self.method


def check_no_neighbourhood(fields: Fields) -> None:
    """Refuse a `reach` or a `radius` that is neither absent nor null."""
    for key in "reach", "radius":
        NULL.read(fields.values.get(key), key)
