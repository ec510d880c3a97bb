"""What the name of a column, a row or an array says about it. Patterns are for lower case."""

import re
from collections.abc import Iterable

INDEX = re.compile(r"|#|unnamed: ?\d+|\(?index\)?|idx|id|[ijkn]|n[or]\.?|row|runs?|point|name|label")
WEIGHT = re.compile(r"(?:\w+[ _.])?(?:weights?|wts?|wgts?)(?:[ _.(].*)?|w|w_?[ijk]")
COORDINATE = re.compile(r"[xyzuv]s?|(?:[xu]|dim|dimension|axis|coord|coordinate|factor)[ _.\[]?\d+\]?")
POINTS = re.compile(r"(?:\w+[ _])*(?:points|pts|coordinates|coords|nodes|samples?|data|design|set|[xp])")

_SYMBOL = re.compile(r"[^\W\d]\d*")
_AXIS = re.compile(r"\W*([xyz])(?:s|[ _.-]?(?:val(?:ue)?s?|coord(?:inate)?s?|axis|list|data|pos))?\W*")


def axis(name: str) -> str | None:
    """Return "x", "y" or "z" if the name stands for that axis.

    >>> axis("Y values:"), axis("xs"), axis("x1")
    ('y', 'x', None)
    """
    match = _AXIS.fullmatch(name.lower())
    return match[1] if match else None


def has_x_and_y(names: Iterable[str] | None) -> bool:
    """Return whether x and y are among the names, in so many letters."""
    return {"x", "y"} <= {name.lower() for name in names or ()}


def are_coordinates(names: Iterable[str]) -> bool:
    """Return whether each name is one that coordinates are given, as x1 and x2 are."""
    return all(COORDINATE.fullmatch(name.lower()) for name in names)


def names_in(text: str, width: int) -> list[str] | None:
    """Return the column names in a remark such as `columns: x1, x2, weight`, if it is nothing else."""
    names = re.findall(r"[^\s,;|()\"']+", text.rpartition(":")[2])
    lowered = [name.lower() for name in names]
    telling = [name for name in lowered if COORDINATE.fullmatch(name) or WEIGHT.fullmatch(name)]
    is_plain = all(name in telling or INDEX.fullmatch(name) or _SYMBOL.fullmatch(name) for name in lowered)
    return names if len(names) == width > 1 and telling and is_plain else None
