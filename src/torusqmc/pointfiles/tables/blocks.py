"""Rows that stand in blocks: one set, several sets, or an x block above a y block."""

import re
from itertools import pairwise

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import is_number, numbers, trimmed
from torusqmc.pointfiles.names import axis, has_x_and_y
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import SEVERAL_SETS, Table
from torusqmc.pointfiles.tables.lines import Line
from torusqmc.pointfiles.tables.preamble import HOLDS_A_POINT, SAMPLE, holds_a_point, note_on_skipped

NAMES_A_SET = re.compile(
    r"\b(?:set|design|sample|run|replicat\w+|reali[sz]ation)[\s#:=_]*\d|\bn\s*=\s*\d"
    r"|\b(?:second|next|another|new)\s+(?:point\s*)?(?:set|design)\b",
    re.I,
)


def axis_blocks(lines: list[Line], rows: list[list[str]], options: Options) -> Table | None:
    """Return a row for each block if the blocks are headed x and y, in lines or in comments."""
    if not any(_heading(line) for line in lines[:SAMPLE]):
        return None
    starts = [(i, name) for i, line in enumerate(lines) if (name := _heading(line))]
    if not has_x_and_y(name for _, name in starts):
        return None
    blocks: dict[str, list[str]] = {}
    for (start, name), (end, _) in pairwise([*starts, (len(lines), "")]):
        block = [trimmed(row) for row in rows[start + bool(axis(lines[start].text)) : end]]
        if not block:
            return None  # the comments or titles only list the columns
        if name in blocks or (len(block) > 1 and max(map(len, block)) > 1):
            raise TorusError(
                f"line {lines[start].number}: {name} is not one row or one column: {SEVERAL_SETS}"
            )
        blocks[name] = [field for row in block for field in row]
    if len(set(map(len, blocks.values()))) > 1:
        lengths = " and ".join(f"{name} has {len(block)}" for name, block in blocks.items())
        raise TorusError(f"line {lines[starts[-1][0]].number}: the blocks differ in length: {lengths} values")
    fields = list(blocks.values())
    table = Table(numbers(fields), fields, labels=list(blocks), is_transposed=True)
    titles = lines[: starts[0][0]]
    for line, row in zip(titles, rows, strict=False):
        is_count = trimmed(row) == [str(len(fields[0]))]
        if (all(map(is_number, trimmed(row))) and not is_count) or holds_a_point(line.text, 2, options):
            raise line.error(HOLDS_A_POINT)
    if titles:
        table.notes.append(note_on_skipped(titles, "title"))
    return table


def _heading(line: Line) -> str | None:
    comments = [gap.text for gap in line.gaps if re.search(r"\w", gap.text)] if line.gaps else []
    return axis(line.text) or (axis(comments[-1]) if comments else None)


def join_blocks(table: Table, lines: list[Line], options: Options) -> Table:
    """Return the blocks as one set, unless something shows that they are not. `lines` are the rows'."""
    starts = [row for row, line in enumerate(lines) if line.gaps and row]
    lengths = {end - start for start, end in pairwise([0, *starts, len(lines)])}
    may_be_axes = bool(starts) and table.values.shape[1] == 1 == len(lengths) and min(lengths) > 1
    if may_be_axes and options.transpose:
        fields = np.array(table.column_text(0), dtype=object).reshape(len(starts) + 1, -1)
        return Table(table.values.reshape(fields.shape), fields, notes=table.notes)
    _check_dividers(lines, starts)
    if may_be_axes and options.transpose is None:
        raise table.error(
            starts[0],
            f"{len(starts) + 1} blocks of {min(lengths)} values may each be a coordinate: "
            "if so add --transpose, or --no-transpose for one set in one dimension",
        )
    if starts and min(lengths) > 1:
        for row in starts:
            if np.array_equal(table.values[row], table.values[0]):
                raise table.error(row, f"a new block starts with the first point again: {SEVERAL_SETS}")
        second = lines[starts[0]].number
        table.notes.append(f"read {len(starts) + 1} blocks as one set; the second starts on line {second}")
    return table


def _check_dividers(lines: list[Line], starts: list[int]) -> None:
    """Refuse what divides sets from each other. Empty rows alone do not."""
    opening = {gap.text for gap in lines[0].gaps if re.search(r"\w", gap.text)}
    for row in starts:
        gaps = [gap for gap in lines[row].gaps if gap.kind != "empty"]
        is_bare_mark = all(not gap.text for gap in gaps)  # UTK puts a lone # between sets
        for gap in gaps:
            is_header = gap.text in opening or has_x_and_y(re.split(r"[\s,;]+", gap.text)[:2])
            if is_bare_mark or is_header or gap.kind == "rule" or NAMES_A_SET.search(gap.text):
                raise TorusError(f"line {gap.number}: this line divides the points: {SEVERAL_SETS}")
