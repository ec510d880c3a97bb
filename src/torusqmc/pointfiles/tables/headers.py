"""Find the names of the columns among the lines and comments above a table."""

import re

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import SEPARATORS, is_counter, is_number, number, split, trimmed
from torusqmc.pointfiles.names import MAYBE_RESPONSE, are_coordinates, has_x_and_y, may_be_names, names_in
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import Table
from torusqmc.pointfiles.tables.lines import Gap, Line
from torusqmc.pointfiles.tables.preamble import SAMPLE

_UNIT = re.compile(r"\[.*\]|\(.*\)|-+|°.*|%|\w+/\w+|[kcmµnM](?:[mgslW]|Pa|Hz)|bar|psi|deg\w?")


def find_header(
    headings: dict[int, list[str]], body: list[list[str]], options: Options
) -> tuple[int, list[str]] | None:
    """Return the place of the header among the headings, and its names. Units or a title may follow it."""
    found = [(place, _names(row, body, options)) for place, row in list(headings.items())[-2:]]
    if not found:
        return None
    (upper, above), (place, names) = found[0], found[-1]
    has_units = any(map(_UNIT.fullmatch, headings[place]))
    if above and (has_units or (not names and len(above) > 1 and may_be_names(filter(None, above)))):
        return upper, above
    return (place, names) if names else None


def _names(heading: list[str], body: list[list[str]], options: Options) -> list[str] | None:
    """Return the column names, if the heading has one for each column or for all but the row names."""
    names = [name.rstrip(",;") for name in trimmed(heading)]  # only spaces may divide the rows
    first = trimmed(body[0])
    starts = [row[0] for row in body[:SAMPLE] if row]
    if options.limits:
        has_row_names = is_counter(starts) or not any(map(is_number, starts))
    else:
        has_row_names = not any(0 < number(start) < 1 for start in starts)
    is_header = len(names) >= 2 or (names in (["x"], ["V1"]) and is_counter([row[0] for row in body if row]))
    if len(names) == len(first) - 1 and is_header and has_row_names and is_number(first[-1]):
        return ["", *names]
    if len(first) <= len(names) <= len(body[0]):  # a response may yet be empty
        return (
            names
            if len(names) == len(first) or has_x_and_y(names) or may_be_names(filter(None, names))
            else None
        )
    if has_x_and_y(names[:2]) or (len(names) > 1 and are_coordinates(names)):
        return names
    is_short = 1 < len(names) < len(first) and not any(map(is_number, first[len(names) :]))
    return names if (is_short or _awaits_responses(names, len(first))) and may_be_names(names) else None


def _awaits_responses(names: list[str], filled: int) -> bool:
    return len(names) > filled > 1 and all(MAYBE_RESPONSE.fullmatch(name.lower()) for name in names[filled:])


def fit_to_names(line: Line, names: list[str], body: list[list[str]]) -> list[str]:
    """Return a name for each column. Only text may lack its name, and only a response its column."""
    first = trimmed(body[0])
    if _awaits_responses(names, len(first)):
        for row in body:
            row += [""] * (len(names) - len(row))
    if len(names) > len(body[0]) or any(map(is_number, first[len(names) :])):
        raise TorusError(
            f"line {line.number}: the header names {len(names)} columns, but the first point has {len(first)}"
        )
    return names + [""] * (len(body[0]) - len(names))


def name_by_title(table: Table, title: Line) -> bool:
    """Take names from a line that has another separator than the rows. Return whether it has any."""
    width = table.values.shape[1]
    table.names = names_in(title.text, width)
    table.remark = _words(re.sub(r"\s{2,}", "\t", title.text.strip()), width, SEPARATORS[:-1])
    return bool(table.names or table.remark)


def name_by_comments(table: Table, gaps: tuple[Gap, ...], separator: str) -> None:
    """Take names from a comment such as `# x y`, which is how `numpy.savetxt` and Dakota write a header."""
    width = table.values.shape[1]
    names = split(gaps[-1].text, separator) if gaps else []
    if len(names) == width and (has_x_and_y(names) or {"x1", "x2"} <= set(names)):
        table.names = names
    else:
        table.names = next(filter(None, (names_in(gap.text, width) for gap in reversed(gaps))), None)
    last = next((gap.text for gap in reversed(gaps) if re.search(r"\w", gap.text)), "")
    table.remark = _words(last, width, SEPARATORS)


def _words(text: str, width: int, separators: tuple[str, ...]) -> list[str] | None:
    rows = (split(text, separator) for separator in separators)
    return next((row for row in rows if len(row) == width > 1 and may_be_names(row)), None)
