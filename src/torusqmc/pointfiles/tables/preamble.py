"""Tell the titles, counts and header above the points from the first point."""

import re
from typing import NamedTuple

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import is_counter, is_integer, is_missing, is_number, number, shown, trimmed
from torusqmc.pointfiles.names import POINTS, axis, has_x_and_y
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import SEVERAL_SETS, Table
from torusqmc.pointfiles.tables.lines import Line

SAMPLE = 100  # rows that stand for a table when its shape is judged
HOLDS_A_POINT = (
    "may hold a point: write the point like the others, or start the line with # if it is a remark"
)
INTERVAL = re.compile(r"[\[(]\s*0(?:\.0*)?\s*[,;]\s*1(?:\.0*)?\s*[\])]")
WORD = re.compile(r"[^\W\d_]{2,}")

_STARTS_AS_COORDINATE = re.compile(r"""[\s"'(\[{]*[+-]?(?:0(?!\d)|\.\d|\d[.,]\d+[eE]|\d+/\d+(?![/\d]))""")
_DECIMAL_INSIDE = re.compile(r"(?<![\d.])\d\.\d*(?![\d.])|\b0,\d+")
_ASIDE = re.compile(r"(?<=\s)[(\[][^()\[\]{}]*[)\]]")
_DOMAIN = re.compile(r"\b(?:domain|range|bounds|interval)\b", re.I)
_BREAKS = r"""[\s;|()\[\]{}="'>]+|(?<!\d):|:(?!\d\d)"""


class Preamble(NamedTuple):
    """Places in the list of lines."""

    start: int  # of the points
    counts: list[int]
    headings: list[int]  # titles and the header


def find_preamble(lines: list[Line], rows: list[list[str]], usual: list[str], options: Options) -> Preamble:
    """Sort the lines above the first point. `usual` is a row of the kind that most rows are."""
    counts: list[int] = []
    headings: list[int] = []
    header = options.header
    dimension = sum(is_number(field) if options.has_own_units else 0 <= number(field) <= 1 for field in usual)
    for i, line in enumerate(lines):
        fields, below = trimmed(rows[i]), rows[i + 1 : i + 1 + SAMPLE]
        is_named = bool(headings) and has_x_and_y(rows[headings[-1]][:2])
        if len(counts) < 2 and _is_count(fields, len(usual), below, options):
            counts.append(i)
        elif not _is_row(line, fields, usual, options) and not (is_named and re.search(r"\d", line.text)):
            is_header = (
                len(fields) == len(usual) and is_counter(fields[1:]) and not re.search(r"\d", fields[0])
            )
            if usual and not is_header and holds_a_point(line.text, dimension, options):
                raise line.error(HOLDS_A_POINT)
            headings.append(i)
        elif not is_named and (_is_numbered_header(line, fields, below) if header is None else header):
            headings.append(i)
            header = False
        else:
            return Preamble(i, counts, headings)
    return Preamble(len(lines), counts, headings)


def holds_a_point(text: str, dimension: int, options: Options) -> bool:
    """Return whether a line of text has as many coordinates in a row as a point has.

    >>> [holds_a_point(text, 2, Options()) for text in ("best set: 0 0", "5 points in [0, 1]^2")]
    [True, False]
    """
    if dimension == 1:  # one number after a name is a setting, unless the name is that of the points
        setting = re.fullmatch(r"\s*([\w ]+?) ?[:=]\s*[(\[{]?(\S+?)[,;]?\s*", text.lower())
        if setting and POINTS.fullmatch(setting[1]) and 0 <= number(setting[2]) < 1:
            return True
    if _DOMAIN.search(text):
        return False
    if WORD.search(text):
        text = INTERVAL.sub(" interval ", text)
    if len(WORD.findall(text)) > 1 or options.integers:  # as in "lattice with the shift (0.3, 0.1)"
        text = _ASIDE.sub(" aside ", text)
    for breaks in (f"{_BREAKS}|,", rf"{_BREAKS}|,(?!\d)"):  # a comma may also be the decimal mark
        run = 0
        for field in filter(None, re.split(breaks, text)):
            run = run + 1 if options.admits(field) else 0
            if run >= max(dimension, 2):
                return True
    return False


def check_count(line: Line, counts: list[int], table: Table) -> None:
    """Refuse a table that does not have the N, or the N and d, that stand above it."""
    n, width = len(table.values), len(trimmed(list(table.fields[0])))
    allowed = [[n]] + [pair for d in (width, width - 1) for pair in ([n, d], [d, n])]
    if counts not in allowed:
        for count in counts:
            if count < n and all(map(is_integer, table.fields[count])) and table.values[count].max() > 1:
                raise table.error(count, f"a count among the points: {SEVERAL_SETS}")
        raise TorusError(
            f"line {line.number}: {' '.join(map(str, counts))} is neither a point in [0, 1] "
            f"nor the count of the {n} rows that follow"
        )
    table.has_count = counts[0] == n


def note_on_skipped(lines: list[Line], what: str) -> str:
    """Return the note for lines of text that were passed over."""
    more = f" and {len(lines) - 1} more" if lines[1:] else ""
    return f"skipped the {what} on line {lines[0].number}, {shown(lines[0].text)}{more}"


def _is_count(fields: list[str], width: int, below: list[list[str]], options: Options) -> bool:
    """Return whether the line gives N, or N and the dimension."""
    if not below or not 1 <= len(fields) <= 2 or not all(map(is_integer, fields)):
        return False
    counts = [int(field) for field in fields]
    if min(counts) == 0:
        return False
    if len(fields) < width:
        return True
    if options.limits:
        return False  # any numbers may be a point, and only the whole table can tell
    # As wide as a point, it may be a row of integer design levels.
    return max(counts) > 1 and any(0 < number(field) < 1 for row in below for field in row)


def _is_row(line: Line, fields: list[str], usual: list[str], options: Options) -> bool:
    """Return whether the line is meant as a row, even a damaged one, which must not pass for a title."""
    filled = [field for field in fields if field]
    if all(is_number(field) or is_missing(field) for field in filled):
        return True
    if _STARTS_AS_COORDINATE.match(line.text):
        return True
    if options.limits and len(fields) == len(usual) and is_number(fields[0]):
        return True
    if len(_DECIMAL_INSIDE.findall(line.text)) >= 2 and len(WORD.findall(line.text)) <= 1:
        return True
    if list(map(is_number, fields)) == list(map(is_number, usual)) and _is_labelled_alike(
        fields, usual, options
    ):
        return True
    in_range = [
        field for field in filled if 0 <= number(field) <= 1 or (options.limits and options.admits(field))
    ]
    has_coordinate = len(in_range) >= 2 or not all(map(is_integer, in_range))
    is_setting = len(filled) > 1 and (filled[0].endswith((":", "=")) or "=" in filled) and len(in_range) < 2
    return len(fields) == len(usual) and has_coordinate and not is_setting


def _is_labelled_alike(fields: list[str], usual: list[str], options: Options) -> bool:
    """Return whether numbers beside a label are values, and not a header such as `run,1,2`."""
    numeric = [field for field in fields if is_number(field)]
    own, other = (re.sub(r"\d+|^[^\W\d]$", "", row[0]) for row in (fields, usual))
    return own == other or bool(axis(fields[0])) or (options.has_own_units and not is_counter(numeric))


def _is_numbered_header(line: Line, fields: list[str], below: list[list[str]]) -> bool:
    """Return whether the line numbers the columns, as pandas does with 0, 1, … if they have no names."""
    labels = fields[1:] if fields[:1] == [""] else fields
    if not below or not labels or not is_counter(labels):
        return False
    following = trimmed(below[0])
    if len(following) == len(labels) + 1 and following[0] and not is_number(following[0]):
        return True  # above the names of rows
    if labels[0] != "0":
        return False
    if len(following) == len(labels) + 1 and is_integer(following[0]):
        return True  # above an index column
    if len(labels) == 1 or any(is_integer(field) or "/" in field for row in below for field in row):
        return False  # pandas writes 0.0, never 0
    if len(labels) == 2:
        raise line.error(
            "may be a point or pandas' names for the columns: say which with --no-header or --header"
        )
    return True
