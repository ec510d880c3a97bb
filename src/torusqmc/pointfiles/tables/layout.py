"""Find the table in lines of separated fields: its separator, its header and its rows."""

import re
from collections import Counter

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import (
    ELLIPSIS,
    SEPARATORS,
    is_integer,
    is_missing,
    is_number,
    number,
    numbers,
    shown,
    split,
    trimmed,
)
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import ELIDED, SEVERAL_SETS, Table
from torusqmc.pointfiles.tables.blocks import NAMES_A_SET, axis_blocks, join_blocks
from torusqmc.pointfiles.tables.headers import find_header, fit_to_names, name_by_comments, name_by_title
from torusqmc.pointfiles.tables.lines import Line
from torusqmc.pointfiles.tables.preamble import SAMPLE, check_count, find_preamble, note_on_skipped

_PLAIN_NAME = re.compile(r"|[^\W\d]\w*(?: [^\W\d]\w*)*")
_NAME_AND_VALUE = re.compile(r"([xyzXYZ](?= )|[^\W\d][\w ]{0,40}?(?= ?[:=]))[ :=]++(\S+)")


def text_table(lines: list[Line], options: Options) -> Table:
    """Return the table in a text whose numbers stand outside brackets."""
    separator = max(SEPARATORS, key=lambda candidate: _fit(lines, candidate))
    rows = [split(line.text, separator) for line in lines]
    _part_names_from_values(rows)
    if _starts_with_domain(rows):
        return _in_domain(_table(lines[3:], rows[3:], separator, options), rows, options)
    return axis_blocks(lines, rows, options) or _table(lines, rows, separator, options)


def _table(lines: list[Line], rows: list[list[str]], separator: str, options: Options) -> Table:
    start, counts, headings = find_preamble(lines, rows, _usual_row(rows), options)
    if start == len(lines):
        last = lines[-1]
        raise TorusError(f"line {last.number}: the file has no points; it ends with {shown(last.text)}")
    body_lines, body = lines[start:], rows[start:]
    header = find_header({i: rows[i] for i in headings}, body, options)
    _make_rectangular(body_lines, body, [trimmed(rows[i]) for i in headings])
    names = fit_to_names(lines[header[0]], header[1], body) if header else None
    table = Table(numbers(body), body, names, [line.number for line in body_lines])
    if header or (headings and name_by_title(table, lines[headings[-1]])):
        line = lines[headings.pop(headings.index(header[0]) if header else -1)]
        if not names or not all(map(_PLAIN_NAME.fullmatch, names)):
            table.notes.append(f"took line {line.number}, {shown(line.text)}, for the header")
    else:
        name_by_comments(table, lines[start].gaps, separator)
    if headings:
        is_above = not header or headings[0] < header[0]
        table.notes.append(note_on_skipped([lines[i] for i in headings], "title" if is_above else "text"))
    shape = [str(length) for length in table.values.shape]  # as a count with another separator gives it
    table.has_count = any(re.split(r"[\s,;]+", lines[i].text.strip()) == shape for i in headings)
    table = join_blocks(table, body_lines, options)
    if counts:
        check_count(lines[counts[0]], [int(field) for i in counts for field in trimmed(rows[i])], table)
    return table


def _fit(lines: list[Line], separator: str) -> tuple[int, int, bool]:
    """Rank a separator by the rows that it cuts into numbers alone, then into two numbers or more."""
    clean = several = 0
    for line in lines[:SAMPLE] + lines[-SAMPLE:]:
        numeric = [is_number(field) for field in trimmed(split(line.text, separator))]
        several += sum(numeric) >= 2
        clean += sum(numeric) >= 2 and all(numeric[1:])
    # A single column has nothing to cut, but a separator may trail it or stand in its header.
    return clean, several, separator == " " or separator in lines[0].text + lines[-1].text


def _part_names_from_values(rows: list[list[str]]) -> None:
    """Cut a first field such as `x: 0` in two if the rows start so, or its value would pass for a name."""
    last = [_NAME_AND_VALUE.fullmatch(row[0]) for row in rows[-2:] if len(row) > 1]
    if len({match[1] for match in last if match and is_number(match[2])}) == 2:
        for row in rows:
            if row and (match := _NAME_AND_VALUE.fullmatch(row[0])) and is_number(match[2]):
                row[:1] = f"{match[1]}:", match[2]


def _usual_row(rows: list[list[str]]) -> list[str]:
    """Return the last row of the width that most rows with numbers have."""
    numeric = [trimmed(row) for row in reversed(rows[-SAMPLE:]) if any(map(is_number, row))]
    widths = Counter(map(len, numeric))
    return max(numeric, key=lambda row: widths[len(row)], default=[])


def _starts_with_domain(rows: list[list[str]]) -> bool:
    """Return whether this is UTK's .edat: the domain's two corners, then 0 or 1 for whether it wraps."""
    if len(rows) < 4:
        return False
    low, high, wraps, first = map(trimmed, rows[:4])
    if wraps not in (["0"], ["1"]) or not len(low) == len(high) == len(first):
        return False
    if len(low) == 1 and not (re.fullmatch(r"0\.0{6,}", low[0]) and re.fullmatch(r"1\.0{6,}", high[0])):
        return False  # in one dimension only UTK's many zeros tell these lines from points
    return all(-np.inf < number(a) < number(b) < np.inf for a, b in zip(low, high, strict=True))


def _in_domain(table: Table, rows: list[list[str]], options: Options) -> Table:
    low, high = numbers([trimmed(row) for row in rows[:2]])
    table.notes.append("took the first three lines for the domain, as in UTK's .edat")
    if not options.has_own_units and (low.any() or (high != 1).any()):
        table.values[:, : len(low)] = (table.values[:, : len(low)] - low) / (high - low)
        table.notes.append("scaled that domain to the unit cube")
    return table


def _make_rectangular(lines: list[Line], body: list[list[str]], headings: list[list[str]]) -> None:
    """Give all rows one width, where they differ only in empty fields at the end."""
    width, filled = len(body[0]), len(trimmed(body[0]))
    probe = next((place for place, field in enumerate(body[0]) if is_number(field)), 0)
    for line, row in zip(lines, body, strict=True):
        if len(row) == width and is_number(row[probe]):
            continue
        fields = trimmed(row)
        if fields in headings:
            raise line.error(f"stands here again: {SEVERAL_SETS}")
        if any(re.fullmatch(ELLIPSIS, field) for field in fields):
            raise line.error(f"is not a row of numbers: {ELIDED}")
        if not any(is_number(field) or is_missing(field) for field in fields) or NAMES_A_SET.search(
            line.text
        ):
            raise line.error(
                "is not a row of numbers like the others: "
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
