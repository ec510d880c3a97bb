"""Undo what consoles do to a matrix: frames, margins, and columns wrapped into blocks."""

import re
from itertools import pairwise

from torusqmc.pointfiles.fields import is_integer, is_number, shown
from torusqmc.pointfiles.names import has_x_and_y
from torusqmc.pointfiles.picking import Picker
from torusqmc.pointfiles.tables.lines import Line, scan

HEAD = 50  # lines in which a printout shows what it is
WRAPPED_LENGTH = 55  # consoles wrap at 70 to 80 characters, so a wrapped line is at least this long

_FRAME = {code: " " if chr(code) in "│┃┆┊║" else "-" for code in range(0x2500, 0x2580)}
_TYPES_OR_FOOTER = re.compile(
    r"(?:\s*+(?:<(?:dbl|int|num|chr|fct)>|(?:Float|Int|[fiu])(?:32|64)\??|String|str)(?!\S))++\s*"
    r"|\[\d+ rows x \d+ columns\]\s*|(?:Name: .*, )?dtype: \w+\s*"
)
_COLUMNS = re.compile(r"\s*Columns? (\d{1,9})(?: (?:through|to|and) (\d{1,9}))?:?\s*")
_R_ROW = re.compile(r"^\s*\[(\d+),\](?=\s+\S)")
_R_COLUMN = re.compile(r"\[,(\d+)\]")
_R_VECTOR = re.compile(r"\s*\[(\d{1,9})\]((?:\s+[^\s\[({]+)+)\s*")
_R_PART = re.compile(r'(?:\$[\w.]+|\$`[^`]*`|\[\[\d+\]\]|attr\(,"[^"]*"\))++\s*')
_R_ELEMENT = re.compile(r"\$(\w+)\s*|\[\[(\d+)\]\]\s*")


def plain_lines(text: str, picker: Picker) -> list[Line]:
    """Return the lines with content, a printout's as a plain table or a literal."""
    lines = scan(text if text.isascii() else text.translate(_FRAME))
    if any(_R_PART.fullmatch(line.text) for line in lines[:HEAD]):
        lines = _r_matrix(lines, picker)
    if any(_TYPES_OR_FOOTER.fullmatch(line.text) for line in [*lines[1:HEAD], lines[-1]]):
        lines = lines[:1] + [line for line in lines[1:] if not _TYPES_OR_FOOTER.fullmatch(line.text)]
    if "Columns 1 " in text:
        lines = _join_numbered_blocks(lines)
    lines = _join_headed_blocks(lines)
    if any(_R_ROW.match(line.text) or "[,1]" in line.text for line in lines[:HEAD]):
        lines = [line._replace(text=_R_COLUMN.sub(r"V\1", _R_ROW.sub(r"\1", line.text))) for line in lines]
    if any(_R_VECTOR.fullmatch(line.text) for line in lines[:HEAD]):
        lines = _r_vectors(lines)
    return lines


def _r_matrix(lines: list[Line], picker: Picker) -> list[Line]:
    """Return the matrix or data frame in a printed R list, under any titles. A list of vectors stays."""
    starts = [i for i, line in enumerate(lines) if _R_PART.fullmatch(line.text)]
    parts = [
        (re.sub(r"^\$|[`\[\]]", "", lines[start].text.strip()), lines[start + 1 : end])
        for start, end in pairwise([*starts, len(lines)])
    ]
    matrices = {name: part for name, part in parts if _is_r_matrix(part)}
    if not matrices or has_x_and_y(name for name, _ in parts if name not in matrices):
        return lines
    if len(dict(parts)) < len(parts):
        return lines  # several lists
    chosen = picker.choose(matrices, "table")
    if others := [name for name, part in parts if part and name not in matrices]:
        name = next(name for name, part in matrices.items() if part is chosen)
        picker.notes.append(f"read {shown(name)} of the list, and left out {shown(', '.join(others))}")
    return lines[: starts[0]] + chosen


def _is_r_matrix(part: list[Line]) -> bool:
    """Return whether the lines are column names above rows with names of their own."""
    if len(part) < 2 or _R_VECTOR.fullmatch(part[0].text):
        return False
    return len(part[0].text.split()) < len(part[1].text.split())


def _join_numbered_blocks(lines: list[Line]) -> list[Line]:
    """Join the blocks that MATLAB and Octave head with `Columns 1 through 7`."""
    joined: list[Line] = []
    top = row = last_column = 0  # where the matrix starts in `joined`, and which row is continued next
    heading = lines[0]
    for line in lines:
        mark = _COLUMNS.fullmatch(line.text)
        is_open = top <= row < len(joined) and last_column
        if is_open and mark:
            break
        if mark and mark[1] == "1":
            top, row, last_column, heading = len(joined), -1, int(mark[2] or 1), line
        elif mark and int(mark[1]) == last_column + 1:
            row, last_column, heading = top, int(mark[2] or mark[1]), line
        elif is_open:
            joined[row] = joined[row]._replace(text=f"{joined[row].text} {line.text}")
            row += 1
        else:
            joined.append(line)
            row = -1
    if (top <= row < len(joined) and last_column) or not joined:
        raise heading.error("has too few rows under it: the printout is cut off")
    return joined


def _join_headed_blocks(lines: list[Line]) -> list[Line]:
    """Join the blocks of R and pandas, which have new column names above the same row names."""
    top = next((i for i in range(min(HEAD, len(lines) - 1)) if _is_wrapped_header(*lines[i : i + 2])), None)
    if top is None:
        return lines
    rows = [line.text.removesuffix("\\").split() or [""] for line in lines[top:]]
    height = next((i for i in range(2, len(rows) - 1) if rows[i + 1][0] == rows[1][0]), len(rows))
    blocks = [rows[start : start + height] for start in range(0, len(rows), height)]
    names = [name for block in blocks for name in block[0]]
    labels = {tuple(row[0] for row in block[1:]) for block in blocks}
    if len(blocks) == 1 and lines[top].text.endswith("\\"):
        raise lines[top].error("goes on in a block that is missing: the printout is cut off")
    has_coordinates = any(is_number(name) and not is_integer(name) for name in names)
    if len(blocks) == 1 or len(labels) > 1 or len(set(names)) < len(names) or has_coordinates:
        return lines
    texts = [" ".join(names)]
    for i in range(1, height):
        texts.append(" ".join([rows[i][0], *(field for block in blocks for field in block[i][1:])]))
    return lines[:top] + [line._replace(text=text) for line, text in zip(lines[top:], texts, strict=False)]


def _is_wrapped_header(line: Line, below: Line) -> bool:
    is_full = len(line.text) >= WRAPPED_LENGTH or line.text.endswith("\\") or "[,1]" in line.text
    names, fields = (each.text.removesuffix("\\").split() for each in (line, below))
    return is_full and line.text[0] == " " and 0 < len(names) == len(fields) - 1 and is_number(fields[-1])


def _r_vectors(lines: list[Line]) -> list[Line]:
    """Write R's `[1] 0.1 0.3` as `c(0.1 0.3)`, and the `$x` above it as `x =`."""
    written: list[Line] = []
    pieces: dict[int, list[str]] = {}  # the values of the vector that starts at each place in `written`
    for line in lines:
        vector, above = _R_VECTOR.fullmatch(line.text), pieces.get(len(written) - 1, [])
        if vector and above and int(vector[1]) == len(above) + 1:
            above += vector[2].split()
        elif vector and vector[1] == "1":
            pieces[len(written)] = vector[2].split()
            written.append(line)
        elif vector:
            return lines  # these are the names of rows
        elif element := _R_ELEMENT.fullmatch(line.text):
            written.append(line._replace(text=f"{element[1] or element[2]} =", gaps=()))
        else:
            written.append(line)
    for place, values in pieces.items():
        written[place] = written[place]._replace(text=f"c({' '.join(values)})")
    return written
