"""The arrays in a text whose numbers stand in brackets, each with the words beside it."""

import re
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any

from torusqmc.errors import TorusError
from torusqmc.pointfiles.documents import depth
from torusqmc.pointfiles.fields import is_integer, is_missing, is_number, number
from torusqmc.pointfiles.literals.tokens import MAX_DEPTH, Node, leaves, nest, source
from torusqmc.pointfiles.literals.values import NOT_COMPUTED, evaluate
from torusqmc.pointfiles.table import ELIDED, SEVERAL_SETS
from torusqmc.pointfiles.tables.lines import Line
from torusqmc.pointfiles.tables.preamble import INTERVAL, SAMPLE

_INNERMOST = re.compile(r"[(\[{][^()\[\]{}]*+[)\]}]")
_TITLES = re.compile(r"(?:[^\S\n]*+[^\W\d][^\n(\[{]*+\n)*+")
_DOMAIN = re.compile(
    r"(?:\b(?:in|on|over|of|domain|range|square|cube|torus):?|[∈×]|(?<=[\])] )x)"
    rf"\s*{INTERVAL.pattern}(?!,? ?[(\[])"
    rf"|{INTERVAL.pattern}(?=\^|²|³| ?[x×] ?[(\[])|(?<=[x×]){INTERVAL.pattern}",
    re.I,
)
_NAME = re.compile(r"([\w.]+)(?:\[\w*\])*\s*(?:<-|:=|[=:])$")


@dataclass(slots=True)
class Statement:
    """An array outside all brackets."""

    node: Node
    value: Any
    label: str  # the text before it, such as `pts =`
    tail: str = ""  # the text after it on its last line

    @property
    def name(self) -> str:
        """Return the variable that it is assigned to, or ""."""
        name = self.label and _NAME.search(self.label[-100:])
        return name[1] if name else ""


def is_bracketed(lines: list[Line]) -> bool:
    """Return whether most digits, but for those in titles, stand in brackets."""
    text = "\n".join(line.text for line in lines)
    if not any(bracket in text for bracket in "([{"):
        return False
    text = outside = _TITLES.sub("", text, count=1)
    for _ in range(MAX_DEPTH + 1):
        outside, count = _INNERMOST.subn(" ", outside)
        if not count:
            break
    return 2 * _digits(outside) < _digits(text)


def _digits(text: str) -> int:
    return sum(map(text.count, "0123456789"))


def find_statements(lines: list[Line]) -> list[Statement]:
    """Return the arrays in their order."""
    # The [0, 1) of a title is no point, and its brackets do not match.
    head = [line._replace(text=_DOMAIN.sub(" domain ", line.text)) for line in lines[:SAMPLE]]
    end = Node("newline", "\n", lines[-1].number, is_spaced=False)
    found: list[Statement] = []
    words: list[Node] = []  # since the last array or the start of the line
    is_after_array = False  # on this line
    closed = None  # a bracket whose opening was not copied into the file
    for node, following in pairwise([*nest(head + lines[SAMPLE:]), end, end]):
        if node.is_bracketed and not _is_label(node, following) and _is_array(node, words):
            if closed:
                raise closed.error(f"ends a list, and more rows follow: {SEVERAL_SETS}")
            _check_beside(words, is_after_array=is_after_array, is_before_array=True)
            found.append(Statement(node, evaluate(node), source(words).strip() if words else ""))
            words, is_after_array = [], True
        elif node.kind != "newline":
            if node.kind == "close" and found and not words:
                closed = node
            elif words or node.kind not in ("separator", "semicolon"):
                words.append(node)
        elif not (words and words[-1].kind == "assign" and following.is_bracketed):
            if is_after_array and words:
                _check_beside(words, is_after_array=True, is_before_array=False)
                found[-1].tail = source(words).strip()
            words, is_after_array = [], False
    return found


def _is_label(node: Node, following: Node) -> bool:
    """Return whether brackets are the subscripts in `p[5][2] =`, or the length that a browser prints."""
    return following.kind == "assign" or (
        following.is_bracketed and bool(re.fullmatch(r"\(\d+\)", node.text))
    )


def _is_array(node: Node, label: list[Node]) -> bool:
    """Return whether brackets hold data, even damaged data, and are no aside in a title or in code."""
    is_bare = not label and not node.callee
    if node.kind == "row" and is_bare:
        return True
    tokens = [(kind, text.strip("\"'")) for kind, text in islice(leaves(node), SAMPLE)]
    values = [text for kind, text in tokens if kind == "number" or is_number(text) or is_missing(text)]
    if not values or _is_prose(node):
        return False
    has_fraction = not all(is_integer(text.lstrip("-")) or is_missing(text) for text in values)
    is_assigned = bool(label) and label[-1].kind == "assign"
    if (
        is_bare
        or len(values) >= 4
        or (len(values) >= 2 and has_fraction)
        or (is_assigned and not node.callee)
    ):
        return True
    try:
        return (len(values) >= 2 or is_assigned or (has_fraction and not label)) and depth(evaluate(node)) > 0
    except TorusError:
        return False  # such as `range(1, 5)`


def _is_prose(node: Node) -> bool:
    """Return whether brackets hold a phrase such as `5 points`, and at most one coordinate."""
    items = node.items or []
    has_phrase = any(
        {first.kind, second.kind} <= {"word", "number"} and (_is_word(first) or _is_word(second))
        for first, second in pairwise(items)
    )
    if not has_phrase or any(item.is_bracketed for item in items):
        return False
    return sum(item.kind == "number" and 0 <= number(item.text) < 1 for item in items) < 2


def _is_word(node: Node) -> bool:
    return node.text.isalpha() and len(node.text) > 1 and not is_missing(node.text)


def _check_beside(words: list[Node], *, is_after_array: bool, is_before_array: bool) -> None:
    """Refuse arithmetic on an array, and numbers beside it that no word explains."""
    if not words:
        return
    for node in words:
        if node.kind == "ellipsis" and not any(other.kind == "word" for other in words):
            raise node.error(f"stands for numbers: {ELIDED}")
    first, last = words[0], words[-1]
    is_bullet = len(words) == 1 and first.text in "-*" and not is_after_array
    if is_after_array and first.kind == "operator" and first.text != "--":  # TikZ joins points with --
        raise first.error(NOT_COMPUTED)
    if is_before_array and last.kind == "operator" and last.text != "--" and not is_bullet:
        raise last.error(NOT_COMPUTED)
    is_row_number = is_before_array and is_integer(first.text.removesuffix("."))
    if first.kind == "number" and not is_row_number:
        raise first.error("stands outside the brackets, and may be a coordinate: move it in, or delete it")
