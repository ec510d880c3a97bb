"""The table of methods. The config, the rules, the catalogue and the report ask it, and know none by name."""

from torusqmc.errors import TorusError
from torusqmc.methods.best_known.method import BEST_KNOWN
from torusqmc.methods.cube.method import CUBE, EXHAUSTIVE_CUBE
from torusqmc.methods.fibonacci.method import FIBONACCI, SMOOTH_FIBONACCI
from torusqmc.methods.latin.method import GRID, LATIN
from torusqmc.methods.method import HEURISTIC, Method
from torusqmc.methods.plane.method import EXHAUSTIVE_PLANE, PLANE, RANGED_PLANE
from torusqmc.methods.wide.method import WIDE
from torusqmc.model.case import Case

METHODS = (
    RANGED_PLANE,
    PLANE,
    WIDE,
    FIBONACCI,
    SMOOTH_FIBONACCI,
    CUBE,
    LATIN,
    *GRID,
    EXHAUSTIVE_PLANE,
    EXHAUSTIVE_CUBE,
    *BEST_KNOWN,
)


def method_for(case: Case, mode: str) -> Method | None:
    """Return the first method of this mode that takes the case."""
    return next((method for method in METHODS if method.mode == mode and method.takes(case)), None)


def heuristic_for(case: Case) -> Method:
    """Return the method that answers a case without a proof."""
    return labelled(case, HEURISTIC)


def labelled(case: Case, label: str) -> Method:
    """Return the method that a stored result names."""
    for method in METHODS:
        if method.label == label and method.takes(case):
            return method
    raise TorusError(f"no method called {label!r} takes {case}")
