"""Separate a text's content from its comments, empty rows and brackets."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.errors import TorusError
from torusqmc.pointfiles.cells import SPREADSHEET_ERROR

MAX_LINES = 2 * MAX_POINTS + 1000  # room for an empty row after each point

_COMMENT = re.compile(rf'^\s*(?:%|//|"#(?!"))|(?!{SPREADSHEET_ERROR})(?<!")#')
_EMPTY = re.compile(r'[\s,;|"]*')
_RULE = re.compile(r"\s*(?:```.*|~~~.*|[\s|:+]*[-=_*]{3}[-=_*\s|:+]*)")
_BRACKET = re.compile(r"[()\[\]{}]")
_GROUP = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_BETWEEN_GROUPS = re.compile(r"[\s,;()\[\]{}]*")
# What Python and R print around the numbers.
_WRAPPERS = [
    (re.compile(r"\b(?:np|numpy)\.float\d+\(([^()]*)\)"), r"\1"),
    (re.compile(r"\bFraction\((\d+), ?(\d+)\)"), r"\1/\2"),
    (re.compile(r"^\s*(?:\w+\s*=\s*)?(?:(?:\w+\.)?array)?(?=[(\[{])"), ""),
    (re.compile(r"^\[(\d+),\](?=\s+\S)"), r"\1"),
    (re.compile(r"\[,(\d+)\]"), r"V\1"),
]


class Gap(NamedTuple):
    """A line without content."""

    number: int
    kind: str  # "empty", "comment" or "end", which is a rule or the bracket that closes a list
    text: str = ""


class Line(NamedTuple):
    """A line with content, or one bracketed row of it, and the gaps just above."""

    number: int
    text: str
    gaps: tuple[Gap, ...]


def scan(text: str) -> list[Line]:
    """Return the lines that have content."""
    if text.count("\n") > MAX_LINES:
        raise TorusError(f"the file has over {MAX_LINES:,} lines; the limit is {MAX_POINTS:,} points")
    lines: list[Line] = []
    gaps: list[Gap] = []
    for number, raw in enumerate(text.split("\n"), start=1):
        for part in _parts(number, raw):
            if isinstance(part, Gap):
                gaps.append(part)
            else:
                lines.append(Line(number, part, tuple(gaps)))
                gaps.clear()
    if not lines:
        raise TorusError("the file has no points, only comments" if "#" in text else "the file is empty")
    return lines


def _parts(number: int, raw: str) -> Iterator[str | Gap]:
    comment = _COMMENT.search(raw) if "#" in raw or "%" in raw or "//" in raw else None
    content = raw[: comment.start()] if comment else raw
    if _EMPTY.fullmatch(content):
        yield Gap(number, "comment", raw[comment.end() :].strip()) if comment else Gap(number, "empty")
    elif _RULE.fullmatch(content):
        yield Gap(number, "end")
    elif _BRACKET.search(content):
        yield from _bracketed_rows(number, content)
    else:
        yield content


def _bracketed_rows(number: int, content: str) -> Iterator[str | Gap]:
    for pattern, replacement in _WRAPPERS:
        content = pattern.sub(replacement, content)
    pieces = _GROUP.split(content)
    if not all(map(_BETWEEN_GROUPS.fullmatch, pieces[::2])) or any(map(_EMPTY.fullmatch, pieces[1::2])):
        yield content
        return
    for place, piece in enumerate(pieces):
        if place % 2:
            yield piece
        elif re.search(r"[)\]}]", piece):
            yield Gap(number, "end")
