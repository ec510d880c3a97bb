"""Make a table of a text's arrays: one matrix, a list for each coordinate, or a row for each point."""

import re
from collections import Counter
from itertools import groupby, islice
from typing import Any

from torusqmc.errors import TorusError
from torusqmc.pointfiles.documents import depth, picked, table_of
from torusqmc.pointfiles.fields import is_integer, is_number, number, shown
from torusqmc.pointfiles.labels import weigh_labels
from torusqmc.pointfiles.literals.statements import Statement, find_statements
from torusqmc.pointfiles.literals.tokens import code_lines
from torusqmc.pointfiles.literals.values import NOT_COMPUTED, Listed, listed, reshaped
from torusqmc.pointfiles.names import POINTS, are_coordinates, axis, has_x_and_y
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.picking import PICK, Picker
from torusqmc.pointfiles.table import SEVERAL_SETS, Table
from torusqmc.pointfiles.tables.blocks import join_blocks
from torusqmc.pointfiles.tables.headers import name_by_comments
from torusqmc.pointfiles.tables.lines import Line
from torusqmc.pointfiles.tables.preamble import HOLDS_A_POINT, check_count, holds_a_point, note_on_skipped
from torusqmc.pointfiles.tables.printouts import WRAPPED_LENGTH

MAX_NAMED_LISTS = 23  # with more, x and y are two of the points A to Z

_DECLARED_WIDTH = re.compile(r"\[\w*\]\[(\d{1,9})\]\s*=$")
_SUBSCRIPTS = re.compile(r"(?<=\w)(?:\[\d*\])+")
_FIELD = re.compile(r"""[^\s,;|()\[\]{}"']+""")

Lines = dict[int, Line]  # by number


def bracketed_table(all_lines: list[Line], options: Options, picker: Picker) -> Table:
    """Return the table in a text whose numbers stand in brackets."""
    all_lines = code_lines(all_lines)
    lines = {line.number: line for line in all_lines}
    arrays = find_statements(all_lines)
    if not arrays:
        last = all_lines[-1]
        raise TorusError(f"line {last.number}: the file has no points; it ends with {shown(last.text)}")
    for array in arrays:
        array.value = _with_rows(array, lines)
    is_series = False
    if any(depth(array.value) > 1 for array in arrays):
        arrays = [array for array in arrays if depth(array.value) > 1 or array.name or not array.label]
        table = _one_matrix(arrays, picker)
    elif len(arrays) <= MAX_NAMED_LISTS and has_x_and_y(axis(array.name) or "" for array in arrays):
        table = table_of(_by_name(arrays))
    else:
        arrays = _labelled_alike(arrays, lines, options)
        is_series = len(arrays) > 1
        table = _series(arrays, lines, options) if is_series else _one_list(arrays[0], lines, options)
    _judge_the_rest(table, arrays, lines, options, is_series=is_series)
    return table


def _with_rows(array: Statement, lines: Lines) -> Any:
    """Make a flat list a matrix if C declares it as one, or if line ends divide it as in MATLAB."""
    value = array.value
    if not isinstance(value, Listed) or depth(value) > 1:
        return value
    if array.label and (width := _DECLARED_WIDTH.search(array.label[-100:])):
        return reshaped(array.node, value, 0, int(width[1]), by_row=True)
    has_rows = value.per_line and max(value.per_line.values()) > 1 and not value.has_commas
    return _by_line(value) if has_rows and not _is_wrapped(value, lines) else value


def _by_line(value: Listed) -> list[Listed]:
    fields = iter(value)
    return [listed(islice(fields, count), line) for line, count in (value.per_line or {}).items()]


def _is_wrapped(value: Listed, lines: Lines) -> bool:
    """Return whether a list starts at its bracket and breaks where a console would break it."""
    first, count = next(iter((value.per_line or {}).items()))
    return count > 2 and first == value.line and WRAPPED_LENGTH <= len(lines[first].text) <= 100


def _one_list(array: Statement, lines: Lines, options: Options) -> Table:
    """Return a flat list, with a point on each line unless its lines are only wrapped."""
    value = array.value
    if not isinstance(value, Listed) or not value.per_line or options.lattice:
        return _flat(array, options)
    first, *_ = value.per_line
    width, *others = value.per_line.values()
    if set(others) != {width} and len(lines[first].text) >= WRAPPED_LENGTH:
        return _flat(array, options)
    if _is_wrapped(value, lines) and array.node.callee in ("array", "tensor"):
        return _flat(array, options)
    table = table_of(_by_line(value))
    if _is_wrapped(value, lines) and options.columns is None:
        raise table.error(
            0,
            f"each line of the list may be a point, or the list may only be wrapped: confirm {width} "
            f"dimensions with --columns 1-{width}, or write it on one line",
        )
    if width > 1:
        table.notes.append("took each line of the flat list for a point")
    return table


def _flat(array: Statement, options: Options) -> Table:
    """Return a flat list, marked as one coordinate if it is named x or is an array that has its shape."""
    table = table_of(array.value)
    table.is_flat &= bool(array.node.callee) or array.node.text[0] != "("  # a tuple is a point
    is_axis = bool(axis(array.name)) or array.node.callee.endswith(("array", "tensor"))
    table.is_transposed |= is_axis and table.is_flat and table.values.size > 2 and options.columns is None
    return table


def _by_name(arrays: list[Statement]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for array in arrays:
        name = array.name or f"line {array.node.line}"
        if name in named:
            raise TorusError(f"line {array.node.line}: {shown(name)} stands here again: {SEVERAL_SETS}")
        named[name] = array.value
    return named


def _one_matrix(arrays: list[Statement], picker: Picker) -> Table:
    first, *rivals = (array for array in arrays if depth(array.value) > 1 or not array.label)
    if not rivals:
        return table_of(picked(_by_name(arrays) if len(arrays) > 1 else first.value, picker))
    if not picker.choices:
        raise TorusError(f"line {first.node.last_line}: an array ends, and another follows: {PICK}")
    sets = [first, *rivals]
    named = {array.name: array.value for array in sets if array.name}
    value = picker.choose(named, "array") if len(named) == len(sets) else [array.value for array in sets]
    return table_of(picked(value, picker))


def _form(label: str) -> str:
    """Return what the labels of points have in common, as `P1 =` and `P2 =` do, or `A:` and `B:`."""
    return label and re.sub(r"\s|\d+|\b[^\W\d](?![^\W\d])|--", "", label)


def _labelled_alike(arrays: list[Statement], lines: Lines, options: Options) -> list[Statement]:
    """Return the rows that are labelled as most are. Other brackets may stand above them, but not a point."""
    forms = [_form(array.label) for array in arrays]
    usual, count = Counter(reversed(forms)).most_common(1)[0]
    if count == 1 and all(array.name for array in arrays):
        return arrays
    start = forms.index(usual)
    for place, (array, form) in enumerate(zip(arrays, forms, strict=True)):
        if form == usual:
            continue
        is_prefix = POINTS.fullmatch(array.name.lower()) or array.node.line == arrays[start].node.line
        is_prefix = is_prefix or lines[array.node.line].text.lstrip()[0] in "([{"  # the label is a title
        if place + 1 == start and not usual and is_prefix:
            start = place
        elif place > start or _is_point(array.value, len(arrays[-1].value), options):
            raise lines[array.node.line].error(HOLDS_A_POINT)
    return arrays[start:]


def _is_point(value: Any, dimension: int, options: Options) -> bool:
    if not isinstance(value, list) or len(value) != dimension:
        return False
    return all(
        is_number(str(field)) if options.levels or options.limits else 0 <= number(str(field)) <= 1
        for field in value
    )


def _series(arrays: list[Statement], lines: Lines, options: Options) -> Table:
    table = table_of([array.value for array in arrays])
    arrays = arrays[-len(table.values) :]  # the first may be the header
    labels = [array.label for array in arrays]
    if labels[0] and labels[0] != labels[1] and labels[0] in labels[2:]:
        raise table.error(labels.index(labels[0], 1), f"{shown(labels[0])} stands here again: {SEVERAL_SETS}")
    if all(array.name for array in arrays):
        table.labels = [array.name for array in arrays]
        if are_coordinates(table.labels) or len(set(map(_form, labels))) > 1:
            weigh_labels(table, table.labels, table.values.shape[1])
        if table.is_transposed or table.doubt or options.transpose:
            return table
    row_lines = []
    for line, same in groupby(array.node.line for array in arrays):
        row_lines += [lines[line]] + [Line(line, "", ())] * (len(list(same)) - 1)
    return join_blocks(table, row_lines, options)


def _judge_the_rest(
    table: Table, arrays: list[Statement], lines: Lines, options: Options, *, is_series: bool
) -> None:
    """Take counts and a header from the text around the arrays, and skip the rest if it holds no point."""
    first, last = arrays[0].node.line, arrays[-1].node.line
    names = [array.name for array in arrays[:MAX_NAMED_LISTS] if array.name]
    for array in arrays:
        for text in filter(None, (array.label, array.tail)):
            if holds_a_point(_SUBSCRIPTS.sub("", text), 2, Options() if options.integers else options):
                raise Line(array.node.line, text, ()).error(HOLDS_A_POINT)
        if array.tail and _changes(array.tail, names):
            raise Line(array.node.last_line, array.tail, ()).error(NOT_COMPUTED)
    used = {n for array in arrays for n in range(array.node.line, array.node.last_line + 1)}
    labels = {array.label for array in arrays}
    counts: list[Line] = []
    skipped: list[Line] = []
    for line in lines.values():
        if line.number in used or line.text.strip() in labels or not (fields := _FIELD.findall(line.text)):
            continue
        is_row = 0 <= number(fields[0]) < 1 or all(map(is_number, fields))
        if line.number < first and all(is_integer(field) and int(field) for field in fields):
            counts.append(line)
        elif is_row or holds_a_point(line.text, min(table.values.shape[1], 2), options):
            raise line.error(HOLDS_A_POINT)
        elif is_series and line.number > first and (line.number < last or line.text.lstrip()[0] in "([{"):
            raise line.error(f"is not a row like the others: start a remark with #; else {SEVERAL_SETS}")
        elif line.number > first and _changes(line.text, names):
            raise line.error(NOT_COMPUTED)
        else:
            skipped.append(line)
    if table.names is None and not table.is_transposed:
        _find_header(table, skipped, lines[first], options, is_series=is_series)
    if counts:
        check_count(counts[0], [int(field) for line in counts for field in _FIELD.findall(line.text)], table)
    if skipped:
        table.notes.append(note_on_skipped(skipped, "title" if skipped[0].number < first else "text"))


def _find_header(
    table: Table, skipped: list[Line], first: Line, options: Options, *, is_series: bool
) -> None:
    width = table.values.shape[1]
    above = [line for line in skipped if line.number < first.number]
    names = _FIELD.findall(above[-1].text) if above else []
    is_header = all(map(str.isidentifier, names)) and (
        is_series or len(table.values) == 1 or has_x_and_y(names)
    )
    if len(names) == width - 1 > 0 and (are_coordinates(names) or above[-1].text.lstrip(" ")[0] in ",;|\t"):
        is_header &= not (table.values[:, 0] % 1 > 0).any()
        names.insert(0, "")  # above an index
    if len(names) == width and is_header:
        table.names, table.is_flat = names, False
        skipped.remove(above[-1])
    elif options.header and len(table.values) > 1:
        table.take_header()
    else:
        name_by_comments(table, first.gaps, ",")


def _changes(code: str, names: list[str]) -> bool:
    """Return whether code assigns to one of the variables, changes its length, or makes a grid of it."""
    change = r"[^;=]*(?:=|<-)|\.(?:append|push|pop|extend|insert|remove)"
    name = "|".join(map(re.escape, names))
    return bool(
        names and re.search(rf"(?:^|;)\s*(?:{name})\b(?:{change})|(?:grid|product)\((?:{name})\b", code)
    )
