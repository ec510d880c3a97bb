"""What the name of a column, a row or an array says about it. Patterns are for lower case."""

import re
from collections.abc import Iterable

INDEX = re.compile(
    r"|#|unnamed: ?\d+|\(?index\)?|idx|id|[ijkn]|n[or]\.?|row|runs?|point|name|label|std|obs"
    r"|(?:std|standard|run|eval|trial|sample|point|row|case|exp)[ _.]?(?:order|id|index|no\.?|number|name)"
    r"|run\.no\.(?:in\.)?std\.\w+"
)
# What Minitab, Design-Expert, JMP, R and Dakota write beside the factors of one design.
BOOKKEEPING = re.compile(r"blocks?|(?:pt|point|space|build)[ _.]?type|center[ _.]?pt|pattern|interface")
REMARK = re.compile(rf"{BOOKKEEPING.pattern}|name|label|notes?|comments?|remarks?|description|status|date")
WEIGHT = re.compile(r"(?:\w+[ _.])?(?:weights?|wts?|wgts?)(?:[ _.(].*)?|w|w_?[ijk]")
COORDINATE = re.compile(r"[xyzuv]s?|(?:[xu]|dim|dimension|axis|coord|coordinate|factor)[ _.\[]?\d+\]?")
POINTS = re.compile(r"(?:\w+[ _])*(?:points|pts|coordinates|coords|nodes|samples?|data|design|set|[xp])")

_NUMBER_AND_UNIT = r"(?:[ _.]?\d+)?(?: ?[(\[].*)?"
RESPONSE = re.compile(
    r"(?:responses?|response_fn|resp|obj|obj_fn|objective|outputs?|results?|outcome|fitness|fval|f\(.*\)"
    rf"|nln_(?:in)?eq_con|least_sq_term){_NUMBER_AND_UNIT}"
)
MAYBE_RESPONSE = re.compile(
    rf"{RESPONSE.pattern}|(?:y|yield|cost|loss|score|target|error|value|accuracy){_NUMBER_AND_UNIT}"
)
SYMBOL = re.compile(r"[^\W\d]\d*")

_AXIS = re.compile(r"\W*([xyz])(?:s|[ _.-]?(?:val(?:ue)?s?|coord(?:inate)?s?|axis|list|data|pos))?\W*")
_PROSE = re.compile(
    r"\b(?:and|by|for|from|in|my|of|on|the|with|best|optimal|random|generated|coordinates|data|dimensions?"
    r"|(?:design|hypercube|lattice|net|point|sample|sequence|set)s?)\b"
)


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


def may_be_names(words: Iterable[str]) -> bool:
    """Return whether words may name columns, and do not read as a title.

    >>> may_be_names(["depth", "flow (l/s)"]), may_be_names(["lattice", "points"])
    (True, False)
    """
    return all(re.fullmatch(r"[^\W\d][^:=,;]*", word) and not _PROSE.search(word.lower()) for word in words)


def names_in(text: str, width: int) -> list[str] | None:
    """Return the column names in a remark such as `columns: x1, x2, weight`, if it is nothing else."""
    names = re.findall(r"[^\s,;|()\"']+", text.rpartition(":")[2])
    lowered = [name.lower() for name in names]
    telling = [name for name in lowered if COORDINATE.fullmatch(name) or WEIGHT.fullmatch(name)]
    is_plain = all(name in telling or INDEX.fullmatch(name) or SYMBOL.fullmatch(name) for name in lowered)
    return names if len(names) == width > 1 and telling and is_plain else None
