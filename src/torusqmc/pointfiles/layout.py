"""Find the table in a text: its separator, the titles, count and header above it, and its rows."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.pointfiles.cells import (
    SEPARATORS,
    is_integer,
    is_missing,
    is_number,
    number,
    shown,
    split,
    trimmed,
)
from torusqmc.pointfiles.lines import Gap, Line
from torusqmc.pointfiles.table import SEVERAL_SETS, Table

SAMPLE = 100  # rows at each end that choose the separator and the width

_STARTS_AS_COORDINATE = re.compile(r"""[\s"'(\[{]*[+-]?(?:0(?!\d)|\.\d|\d[.,]\d+[eE]|\d+/\d+(?![/\d]))""")
_DECIMAL_INSIDE = re.compile(r"(?<![\d.])\d\.\d*(?![\d.])|\b0,\d+")
_PLAIN_NAME = re.compile(r"|[^\W\d]\w*(?: [^\W\d]\w*)*")
_WORD = re.compile(r"[^\W\d_]{2,}")
_NAMES_A_SET = re.compile(
    r"\b(?:set|design|sample|run|replicat\w+|reali[sz]ation)[\s#:=_]*\d|\bn\s*=\s*\d"
    r"|\b(?:second|next|another|new)\s+(?:point\s*)?(?:set|design)\b",
    re.I,
)


def text_table(lines: list[Line], header: bool | None) -> Table:
    """Return the table. `header` settles whether a first row of numbers names the columns."""
    separator = max(SEPARATORS, key=lambda candidate: _fit(lines, candidate))
    rows = [split(line.text, separator) for line in lines]
    width = _usual_width(rows)
    start, counts, headings = _preamble(lines, rows, width, header)
    if start == len(lines):
        last = lines[-1]
        raise TorusError(f"line {last.number}: the file has no points; it ends with {shown(last.text)}")
    body_lines, body = lines[start:], rows[start:]
    names = _names(rows[headings[-1]], body) if headings else None
    _make_rectangular(body_lines, body, [trimmed(rows[i]) for i in headings])
    notes = []
    if names is not None:
        header_line = lines[headings.pop()]
        _check_names(header_line, names, body[0])
        if not all(map(_PLAIN_NAME.fullmatch, names)):
            notes.append(f"took line {header_line.number}, {shown(header_line.text)}, for the header")
        names = (names + [""] * len(body[0]))[: len(body[0])]
    else:
        names = _names_in_comment(lines[start].gaps, separator, len(body[0]))
    values = np.fromiter((number(field) for row in body for field in row), float).reshape(len(body), -1)
    table = Table(values, body, names, [line.number for line in body_lines], notes)
    if headings:
        first, more = lines[headings[0]], f" and {len(headings) - 1} more" if headings[1:] else ""
        table.notes.append(f"skipped the title on line {first.number}, {shown(first.text)}{more}")
    _check_one_set(table, body_lines)
    if counts:
        _check_count(lines[counts[0]], [int(field) for i in counts for field in trimmed(rows[i])], table)
    return table


def _fit(lines: list[Line], separator: str) -> tuple[int, int, bool]:
    """Rank a separator by the rows that it cuts into numbers alone, then into two numbers or more."""
    clean = several = 0
    for line in lines[:SAMPLE] + lines[-SAMPLE:]:
        fields = trimmed(split(line.text, separator))
        numeric = [is_number(field) for field in fields]
        several += sum(numeric) >= 2
        clean += sum(numeric) >= 2 and all(numeric[1:])
    # A single column has nothing to cut, but a separator may trail it or stand in its header.
    return clean, several, separator == " " or separator in lines[0].text + lines[-1].text


def _usual_width(rows: list[list[str]]) -> int:
    widths = Counter(len(trimmed(row)) for row in reversed(rows[-SAMPLE:]) if any(map(is_number, row)))
    return widths.most_common(1)[0][0] if widths else 0


def _preamble(
    lines: list[Line], rows: list[list[str]], width: int, header: bool | None
) -> tuple[int, list[int], list[int]]:
    """Return where the points start, and which lines above them are counts and which are text."""
    counts: list[int] = []
    headings: list[int] = []
    for i, line in enumerate(lines):
        fields, below = trimmed(rows[i]), rows[i + 1 : i + 1 + SAMPLE]
        is_named = bool(headings) and _names_x_and_y(rows[headings[-1]], leading=True)
        if len(counts) < 2 and _is_count(fields, width, below):
            counts.append(i)
        elif not _is_point(line, fields, width) and not (is_named and re.search(r"\d", line.text)):
            headings.append(i)
        elif not is_named and (_is_numbered_header(line, fields, below) if header is None else header):
            headings.append(i)
            header = False
        else:
            return i, counts, headings
    return len(lines), counts, headings


def _is_count(fields: list[str], width: int, below: list[list[str]]) -> bool:
    """Return whether the line gives N, or N and the dimension."""
    if not below or not 1 <= len(fields) <= 2 or not all(map(is_integer, fields)):
        return False
    counts = [int(field) for field in fields]
    if min(counts) == 0:
        return False
    if len(fields) < width:
        return True
    # As wide as a point, it may be a row of integer design levels.
    return max(counts) > 1 and any(0 < number(field) < 1 for row in below for field in row)


def _is_point(line: Line, fields: list[str], width: int) -> bool:
    """Return whether the line is meant as a point, even a damaged one, which must not pass for a title."""
    filled = [field for field in fields if field]
    if all(is_number(field) or is_missing(field) for field in filled):
        return True
    if _STARTS_AS_COORDINATE.match(line.text):
        return True
    if len(_DECIMAL_INSIDE.findall(line.text)) >= 2 and len(_WORD.findall(line.text)) <= 1:
        return True
    in_range = [field for field in filled if 0 <= number(field) <= 1]
    has_coordinate = len(in_range) >= 2 or not all(map(is_integer, in_range))
    is_setting = len(filled) > 1 and (filled[0].endswith((":", "=")) or "=" in filled) and len(in_range) < 2
    return len(fields) == width and has_coordinate and not is_setting


def _is_numbered_header(line: Line, fields: list[str], below: list[list[str]]) -> bool:
    """Return whether the line is the header 0, 1, … that pandas gives columns without names."""
    labels = fields[1:] if fields[:1] == [""] else fields
    if not below or not labels or labels != [str(i) for i in range(len(labels))]:
        return False
    following = trimmed(below[0])
    if len(following) == len(labels) + 1 and is_integer(following[0]):
        return True  # above an index column
    if len(labels) == 1 or any(is_integer(field) or "/" in field for row in below for field in row):
        return False  # pandas writes 0.0, never 0
    if len(labels) == 2:
        raise TorusError(
            f"line {line.number}: {shown(line.text)} may be a point or pandas' names for the columns: "
            "say which with --no-header or --header"
        )
    return True


def _names(heading: list[str], body: list[list[str]]) -> list[str] | None:
    """Return the column names, if the last heading has one for each column or for all but the row names."""
    names, width = trimmed(heading), len(trimmed(body[0]))
    if len(names) == width - 1 >= 2 and not any(0 < number(row[0]) < 1 for row in body[:SAMPLE] if row):
        return ["", *names]
    return names if len(names) == width or _names_x_and_y(names, leading=True) else None


def _names_x_and_y(fields: list[str], *, leading: bool = False) -> bool:
    """Return whether x and y are among the fields; if `leading`, whether they are the first two."""
    return {"x", "y"} <= {field.lower() for field in (fields[:2] if leading else fields)}


def _check_names(line: Line, names: list[str], first_row: list[str]) -> None:
    filled = len(trimmed(first_row))
    if not filled <= len(names) <= len(first_row):
        raise TorusError(
            f"line {line.number}: the header names {len(names)} columns, but the first point has {filled}"
        )


def _names_in_comment(gaps: tuple[Gap, ...], separator: str, width: int) -> list[str] | None:
    """Return the names in a header such as `# x y`, which is how `numpy.savetxt` writes one."""
    names = split(gaps[-1].text, separator) if gaps else []
    return names if len(names) == width and _names_x_and_y(names) else None


def _make_rectangular(lines: list[Line], body: list[list[str]], headings: list[list[str]]) -> None:
    """Give all rows one width, where they differ only in empty fields at the end."""
    width, filled = len(body[0]), len(trimmed(body[0]))
    probe = next((place for place, field in enumerate(body[0]) if is_number(field)), 0)
    for line, row in zip(lines, body, strict=True):
        if len(row) == width and is_number(row[probe]):
            continue
        fields = trimmed(row)
        if fields in headings:
            raise TorusError(f"line {line.number}: {shown(line.text)} stands here again: {SEVERAL_SETS}")
        if not any(is_number(field) or is_missing(field) for field in fields) or _NAMES_A_SET.search(
            line.text
        ):
            raise TorusError(
                f"line {line.number}: {shown(line.text)} is not a row of numbers like the others: "
                "start a remark with #, and give each of several sets its own file"
            )
        if len(fields) == 1 < filled and is_integer(fields[0]) and int(fields[0]) > 1:
            raise TorusError(f"line {line.number}: a count among the points: {SEVERAL_SETS}")
        if len(row) != width and len(fields) != filled:
            raise TorusError(
                f"line {line.number}: ragged rows: {shown(line.text)} has {len(fields)} "
                f"field{'s' * (len(fields) != 1)}, and line {lines[0].number} has {filled}"
            )
        row[:] = (row + [""] * width)[:width]


def _check_one_set(table: Table, lines: list[Line]) -> None:
    """Refuse what divides sets from each other. Empty rows alone do not, but they get a note."""
    starts = [row for row, line in enumerate(lines) if line.gaps and row]
    opening = {gap.text for gap in lines[0].gaps if re.search(r"\w", gap.text)}
    for row in starts:
        gaps = [gap for gap in lines[row].gaps if gap.kind != "empty"]
        is_bare_mark = all(not gap.text for gap in gaps)  # UTK puts a lone # between sets
        for gap in gaps:
            is_header = gap.text in opening or _names_x_and_y(re.split(r"[\s,;]+", gap.text), leading=True)
            if is_bare_mark or is_header or gap.kind == "end" or _NAMES_A_SET.search(gap.text):
                raise TorusError(f"line {gap.number}: this line divides the points: {SEVERAL_SETS}")
    if starts and min(end - start for start, end in pairwise([0, *starts, len(lines)])) > 1:
        for row in starts:
            if np.array_equal(table.values[row], table.values[0]):
                raise table.error(row, f"a new block starts with the first point again: {SEVERAL_SETS}")
        second = lines[starts[0]].number
        table.notes.append(f"read {len(starts) + 1} blocks as one set; the second starts on line {second}")


def _check_count(line: Line, counts: list[int], table: Table) -> None:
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
