"""The table of methods. No other file imports from a method's folder, or asks which method it has."""

from collections.abc import Callable

from ..checks.enclosure import Finding
from ..checks.replay import Replayer
from ..formats.answer import Answer
from ..formats.keys import Family, Keys
from ..refusal import Refusal
from . import best_known
from .cube import proof as cube
from .fibonacci import proof as fibonacci
from .latin import grid
from .latin import proof as latin
from .method import Method
from .plane import proof as plane
from .wide import proof as wide

METHODS = (
    plane.PRUNED,
    plane.EXHAUSTIVE,
    wide.WIDE,
    cube.PRUNED,
    cube.EXHAUSTIVE,
    latin.LATIN,
    grid.GRID,
    fibonacci.IN_THE_PLANE,
    fibonacci.SMOOTH,
    best_known.IN_THE_PLANE,
    best_known.IN_OTHER_SPACES,
    best_known.OF_DESIGNS,
)


def known_keys() -> list[Keys]:
    """Return the keys of all methods, among which a reader finds those that a document names."""
    return [method.keys for method in METHODS]


def catalog_keys() -> list[Keys]:
    """Return the keys of the methods whose entry is a `catalog` document."""
    return [method.keys for method in METHODS if method.serving is not None]


def certificate_entry_keys() -> list[Keys]:
    """Return the keys of all other methods, whose entry is a certificate."""
    return [method.keys for method in METHODS if method.serving is None]


def optima_keys() -> dict[str, Keys]:
    """Return the keys of the methods that prove a design optimal, by the name that their answers give."""
    return {keys.method: keys for keys in known_keys() if keys.optimum is not None}


def method_with(keys: Keys) -> Method:
    """Return the method by whose keys a document was read."""
    return METHODS[known_keys().index(keys)]


def serving_alone(family: Family) -> Callable[[Answer, bytes | None], Finding]:
    """Return the check of a family's answers that rest on no entry."""
    for method in METHODS:
        if method.keys.family == family and method.serve_alone:
            return method.serve_alone
    raise Refusal("format", "the answer needs an entry")


def replayer_of(method: str, dimension: int) -> Replayer | None:
    """Return the search whose plan names this method, if there is one in this dimension."""
    for each in METHODS:
        if each.keys.plan_method == method and each.replayer and each.replayer.dimension == dimension:
            return each.replayer
    return None
