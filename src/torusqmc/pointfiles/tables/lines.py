"""Separate a text's content from its comments, rules and empty rows."""

import re
from typing import NamedTuple

from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import ELLIPSIS, SPREADSHEET_ERROR, shown
from torusqmc.pointfiles.table import ELIDED

MAX_LINES = 2 * MAX_POINTS + 1000  # room for an empty row after each point

_COMMENT = re.compile(rf'^\s*(?:%|//|"#(?!"))|(?!{SPREADSHEET_ERROR})(?<!")#')
_BLOCK_COMMENT = re.compile(r"^[ \t]*%\{[ \t]*$.*?(?:^[ \t]*%\}|\Z)", re.M | re.S)
_EMPTY = re.compile(r'[\s,;|"]*')
_RULE = re.compile(r"\s*+(?:```.*|~~~.*|[\s|:+]*+[-=_*]{3}[-=_*\s|:+]*+)")
_LEFT_OUT = re.compile(
    rf"(?:[\s,;|]*+(?:{ELLIPSIS})(?!\.))++[\s,;|]*+$"
    r"|\W*+(?:ℹ |i |with )?[\d,]+ (?:more (?:row|item|variable)|(?:rows?|columns?) omitted)"
    r"|\s*+\[ reached .*max\.print"
)


class Gap(NamedTuple):
    """A line without content."""

    number: int
    kind: str  # "empty", "comment" or "rule"
    text: str = ""


class Line(NamedTuple):
    """A line with content, and the gaps just above it."""

    number: int
    text: str
    gaps: tuple[Gap, ...]

    def error(self, cause: str) -> TorusError:
        """Return an error that quotes the line and goes on with the cause."""
        return TorusError(f"line {self.number}: {shown(self.text)} {cause}")


def scan(text: str) -> list[Line]:
    """Return the lines that have content."""
    if text.count("\n") > MAX_LINES:
        raise TorusError(f"the file has over {MAX_LINES:,} lines; the limit is {MAX_POINTS:,} points")
    if "%{" in text:
        text = _BLOCK_COMMENT.sub(lambda block: "\n" * block[0].count("\n"), text)
    lines: list[Line] = []
    gaps: list[Gap] = []
    for number, raw in enumerate(text.split("\n"), start=1):
        comment = _COMMENT.search(raw) if "#" in raw or "%" in raw or "//" in raw else None
        content = raw[: comment.start()] if comment else raw
        if content.startswith("0"):  # as most points do, and no gap
            gap = None
        elif _LEFT_OUT.match(content) or (comment and re.search(r"\d", raw) and _LEFT_OUT.match(raw)):
            raise Line(number, raw, ()).error(f"is not a row of numbers: {ELIDED}")
        elif _EMPTY.fullmatch(content):
            gap = Gap(number, "comment", raw[comment.end() :].strip()) if comment else Gap(number, "empty")
        else:
            gap = Gap(number, "rule") if _RULE.fullmatch(content) else None
        if gap:
            gaps.append(gap)
        else:
            lines.append(Line(number, content, tuple(gaps)))
            gaps.clear()
    if not lines:
        raise TorusError("the file has no points, only comments" if "#" in text else "the file is empty")
    return lines
