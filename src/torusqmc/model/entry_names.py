"""What the entries of the catalogue are called. A name says what its entry is for, and is held to that."""

import re
from fractions import Fraction
from functools import cache

from torusqmc.model.case import Case
from torusqmc.model.gamma import gamma_label
from torusqmc.model.limits import MAX_CONVEX_GAMMA

_OF_THE_PLANE = re.compile(r"(n\d+)(?:_to([\d_]+))?")


def entry_name(case: Case) -> str:
    """Return the name of a case's entry. In the plane that is N, with the largest γ served if it is not 6.

    >>> [entry_name(entry_case(name)) for name in ("n016", "n016_to25_2", "n008_d3_gamma6")]
    ['n016', 'n016_to25_2', 'n008_d3_gamma6']
    """
    if not case.space.is_plane:
        return case.name
    return f"n{case.n:03d}" + (
        "" if case.space.gamma == MAX_CONVEX_GAMMA else f"_to{case.space.weights_label}"
    )


@cache
def entry_case(name: str) -> Case:
    """Invert `entry_name`."""
    if parts := _OF_THE_PLANE.fullmatch(name):
        name = f"{parts[1]}_gamma{parts[2] or MAX_CONVEX_GAMMA}"
    return Case.from_name(name)


def bound_name(n: int, nu: Fraction) -> str:
    """Return the name of the bound that comes from the floor of N at ν."""
    return f"bound{n:03d}_nu{gamma_label(nu)}"


def is_bound(name: str) -> bool:
    """Tell an entry that bounds every size from an entry of one size."""
    return name.startswith("bound")
