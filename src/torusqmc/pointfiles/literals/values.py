"""The value of an array literal, as lists and dicts of fields. Calls may arrange numbers, never compute."""

import re
from collections import Counter
from itertools import pairwise
from typing import Any

from torusqmc.pointfiles.documents import as_object, depth
from torusqmc.pointfiles.fields import is_integer, is_number, number
from torusqmc.pointfiles.literals.tokens import Node, leaves, row_fields, source
from torusqmc.pointfiles.table import ELIDED

NOT_COMPUTED = "is not evaluated: write out the numbers that result"

# Names in lower case, without their module.
_NUMBER_TYPE = re.compile(r"(?:float|int|uint)\d*|double|single|decimal|mpfr?|big|bigfloat|tensor|array|n")
_FRACTION = re.compile(r"fraction|rational|mpq")
_CONTAINER = re.compile(
    r"(?:as|as_|make_|convert_to_|data|nd|[sm]|float\d*|double)?"
    r"(?:array|tensor|matrix|mat|vector|vec|list|tuple|pair|frame|point|pt|coord(?:inate)?)"
    r"(?:s|\d[dfi]?|xd|of|plot|form)?"
    r"|[a-z]\d*|any|real|dict|constant|tibble|table|of|structure|rbind|vcat|vstack|stack|print|println"
)
_TRANSPOSING = re.compile(r"t|transpose|permutedims|column_stack|c_|cbind|hcat|zip")
_KEEPING = re.compile(r"astype|to|float|double|cpu|cuda|numpy|detach|clone|copy|tolist|values|contiguous")
_IGNORED_KEYS = {
    "dtype",
    "device",
    "requires_grad",
    "grad_fn",
    "shape",
    "class",
    "row.names",
    "index",
    "copy",
}
_SHAPE_KEYS = {"data", "nrow", "ncol", "byrow", "dim", "dimnames", "columns", "names", "axis"}


class Listed(list[Any]):
    """A list that knows where it was written."""

    __slots__ = ("has_commas", "line", "per_line")
    line: int
    per_line: Counter[int] | None  # how many of its values stand on each line, if on several
    has_commas: bool  # its lines end in commas


def listed(items: Any, line: int) -> Listed:
    """Return the items as a list that starts on this line."""
    values = Listed(items)
    values.line, values.per_line, values.has_commas = line, None, False
    return values


def evaluate(node: Node) -> Any:
    """Return a field, or a list or dict of values."""
    if node.kind == "number":
        return _plain_number(node.text)
    if node.kind == "string":
        return node.text[1:-1]
    if node.kind == "word":
        return node.text
    if node.kind == "ellipsis":
        raise node.error(f"stands for numbers: {ELIDED}")
    if not node.is_bracketed:
        raise node.error(NOT_COMPUTED)
    values, keyed = _contents(node)
    if node.callee and node.text[0] != "{":  # a name before braces is a type or a variable
        value = _call(node, values, keyed)
    else:
        value = _record(node, values, keyed) if keyed else values
    for suffix in node.suffixes:
        value = _apply(suffix, value)
    return value


def reshaped(node: Node, flat: Any, rows: int, columns: int, *, by_row: bool) -> list[Any]:
    """Return a flat list as a matrix. A size that is not positive follows from the other."""
    if not isinstance(flat, list) or depth(flat) != 1 or max(rows, columns) < 1:
        raise node.error(NOT_COMPUTED)
    rows = rows if rows > 0 else len(flat) // columns
    columns = columns if columns > 0 else len(flat) // rows
    if rows * columns != len(flat):
        raise node.error(f"has {len(flat)} values, which do not fill {rows} rows of {columns}")
    return [flat[i * columns : (i + 1) * columns] if by_row else flat[i::rows] for i in range(rows)]


def _plain_number(text: str) -> str:
    """Return the number as a table would have it."""
    if is_number(text):
        return text
    parts = [re.sub(r"(?:[fFlLdD]|_\w+|f32|f64)$", "", part.strip()) for part in re.split("/+", text)]
    parts = [part.replace("f", "e") for part in parts]
    if len(parts) == 1:
        return parts[0]
    return repr(number(parts[0]) / number(parts[1])) if number(parts[1]) else text


def _contents(node: Node) -> tuple[Listed, dict[str, list[Node]]]:
    """Return what stands in brackets: the values, and the nodes that follow each `key =`."""
    if _holds_a_sum(node):
        raise node.error(NOT_COMPUTED)
    if node.items is None:
        return listed(row_fields(node), node.line), {}
    items = _without_continuations(node)
    rows = [listed([], node.line)]
    has_semicolons = any(item.kind == "semicolon" for item in items)
    per_line: Counter[int] = Counter()
    keyed: list[tuple[str, list[Node]]] = []
    line, last, has_commas, is_keyed = node.line, "separator", False, False
    for item, following in zip(items, [*items[1:], node], strict=False):
        is_key = item.kind in ("word", "string") or (item.kind == "number" and node.text == "{")
        if item.kind == "newline":
            has_commas |= last == "separator" and bool(per_line)
            line = following.line
            if has_semicolons and rows[-1] and last != "separator":
                rows.append(listed([], line))
            continue
        if item.kind == "separator":
            if last == "separator" and not is_keyed:
                raise item.error("has no value before it")
            is_keyed = False
        elif is_key and following.kind == "assign" and not is_keyed:
            keyed.append((item.text.strip("\"'").removeprefix("."), []))
            is_keyed = True
        elif is_keyed:
            keyed[-1][1].append(item)
        elif item.kind == "semicolon":
            rows.append(listed([], line))
        elif item.text != "new":
            rows[-1].line = rows[-1].line if rows[-1] or not has_semicolons else item.line
            rows[-1].append(evaluate(item))
            per_line[line] += 1
        last = item.kind
    if len(dict(keyed)) < len(keyed):
        as_object([(key, [source(nodes)]) for key, nodes in keyed])
    values = _stacked(node, rows) if has_semicolons else rows[0]
    if len(per_line) > 1 and not has_semicolons:
        values.per_line, values.has_commas = per_line, has_commas
    return values, {key: nodes[1:] for key, nodes in keyed}


def _holds_a_sum(node: Node) -> bool:
    """Where commas divide the values, `0.2 +0.1` may be one of them and not two."""
    if node.items is None:
        return "," in node.text and re.search(r"[\d.] +[+-]", node.text) is not None
    return any(item.text == "," for item in node.items) and any(
        first.kind == second.kind == "number" and second.text[0] in "+-"
        for first, second in pairwise(node.items)
    )


def _without_continuations(node: Node) -> list[Node]:
    """Return the items without the line ends that mean nothing, as after MATLAB's `...` or before `=`."""
    items = node.items or []
    is_flat = node.text == "[" and not any(item.is_bracketed for item in items)
    dropped = set()
    for i, item in enumerate(items[:-1]):
        if item.text == "..." and items[i + 1].kind == "newline":
            before = items[i - 1].kind if i else "semicolon"
            if before == "semicolon" or (is_flat and before != "newline"):
                dropped |= {i, i + 1}
        elif item.kind == "newline" and items[i + 1].kind == "assign":
            dropped.add(i)
    return [item for i, item in enumerate(items) if i not in dropped]


def _stacked(node: Node, rows: list[Listed]) -> Listed:
    """Return the rows that semicolons divide. A column is a flat list, and `[[0 0]; [1 1]]` a matrix."""
    rows = [row for row in rows if row]
    return listed([row[0] for row in rows] if all(len(row) == 1 for row in rows) else rows, node.line)


def _record(node: Node, values: Listed, keyed: dict[str, list[Node]]) -> dict[str, Any]:
    if values:
        raise node.error("mixes values with and without names")
    return {key: _keyed_value(nodes) for key, nodes in keyed.items()}


def _keyed_value(nodes: list[Node]) -> Any:
    if len(nodes) == 1:
        return evaluate(nodes[0])
    if any(kind == "number" for node in nodes for kind, _ in leaves(node)):
        raise nodes[1].error(NOT_COMPUTED)
    return source(nodes).strip()


def _call(node: Node, values: Listed, keyed: dict[str, list[Node]]) -> Any:
    name = re.split(r"[\[{]", node.callee)[0].lower().removesuffix("!")
    name = re.split(r"\.|::", name)[-1]
    keyed = {key: nodes for key, nodes in keyed.items() if key not in _IGNORED_KEYS}
    is_fields = depth(values) == 1 and not keyed
    if _FRACTION.fullmatch(name) and is_fields and len(values) == 2 and "{" not in node.callee:
        return f"{values[0]}/{values[1]}"
    if _NUMBER_TYPE.fullmatch(name) or _FRACTION.fullmatch(name):
        if is_fields and len(values) == 1:
            return values[0]
    elif not _CONTAINER.fullmatch(name) and not _TRANSPOSING.fullmatch(name):
        raise node.error(NOT_COMPUTED)
    if any(key.lower() not in _SHAPE_KEYS for key in keyed):
        return _record(node, values, keyed)
    settings = {key.lower(): _keyed_value(nodes) for key, nodes in keyed.items()}
    value = _argument(name, values, settings)
    if name == "stack" and settings.pop("axis", settings.pop("dim", "0")) != "0":
        name = "transpose"
    if _TRANSPOSING.fullmatch(name) and (depth(value) > 1 or len(name) > 1):
        value = _transposed(node, value)
    elif name == "c" and depth(values) > 1:
        raise node.error("joins its lists into one: write rbind for points, or cbind for coordinates")
    return _named(_shaped(node, value, settings), settings)


def _argument(name: str, values: Listed, settings: dict[str, Any]) -> Any:
    """Return the data of a call. What R's `matrix` takes by position moves to the settings."""
    if "data" in settings:
        values.insert(0, settings.pop("data"))
    if name == "matrix" and depth(values) == 2 and depth(values[1:]) == 1:
        unnamed = [key for key in ("nrow", "ncol", "byrow") if key not in settings]
        settings.update(zip(unnamed, values[1:], strict=False))
        return values[0]
    if depth(values) == 1 or (depth(values) == 2 and name in ("rbind", "cbind")):
        return values
    # One array in a call is its argument, and a word after it is its type.
    is_alone = all(isinstance(value, str) and not is_number(value) for value in values[1:])
    return values[0] if is_alone else values


def _shaped(node: Node, value: Any, settings: dict[str, Any]) -> Any:
    """Apply R's `dim`, `nrow` and `ncol`, which fill a matrix column by column."""
    if "axis" in settings:
        raise node.error(NOT_COMPUTED)
    if not settings.keys() & {"dim", "nrow", "ncol"}:
        return value
    shape = settings.get("dim", [settings.get("nrow", "0"), settings.get("ncol", "0")])
    by_row = settings.get("byrow", "F")
    if depth(shape) != 1 or len(shape) != 2 or by_row not in ("T", "TRUE", "F", "FALSE"):
        raise node.error(NOT_COMPUTED)
    return reshaped(node, value, *_sizes(node, shape), by_row=by_row in ("T", "TRUE"))


def _named(value: Any, settings: dict[str, Any]) -> Any:
    """Give a matrix the names that R or pandas has for its columns, or else for its rows."""
    dimnames = settings.get("dimnames")
    labels, names = dimnames if isinstance(dimnames, list) and len(dimnames) == 2 else (None, None)
    names, labels = settings.get("columns", names), settings.get("names", labels)
    if not isinstance(value, list) or depth(value) != 2:
        return value
    if isinstance(names, list):
        return {"columns": names, "data": value}
    if isinstance(labels, list) and len(labels) == len(value):
        return as_object(list(zip(map(str, labels), value, strict=True)))
    return value


def _apply(suffix: Node, value: Any) -> Any:
    name = (suffix.callee or suffix.text)[1:].lower()
    if suffix.kind == "prime" or (name in ("t", "transpose") and suffix.kind != "row" and not suffix.items):
        return _transposed(suffix, value)
    if name in ("reshape", "view") and suffix.is_bracketed:
        sizes, keyed = _contents(suffix)
        shape = sizes[0] if len(sizes) == 1 else sizes
        if depth(shape) == 1 and len(shape) == 2 and not keyed:
            return reshaped(suffix, value, *_sizes(suffix, shape), by_row=True)
    if not _KEEPING.fullmatch(name):
        raise suffix.error(NOT_COMPUTED)
    return value


def _sizes(node: Node, shape: Any) -> tuple[int, int]:
    if not all(isinstance(size, str) and (is_integer(size) or size == "-1") for size in shape):
        raise node.error("needs its numbers of rows and columns in digits")
    rows, columns = map(int, shape)
    return rows, columns


def _transposed(node: Node, value: Any) -> Any:
    if not isinstance(value, list) or not value:
        raise node.error(NOT_COMPUTED)
    if depth(value) == 1:
        return value
    if not all(isinstance(row, list) and len(row) == len(value[0]) for row in value):
        raise node.error("is applied to lists that differ in length")
    return [list(column) for column in zip(*value, strict=True)]
