"""Formats that state their own structure: .npy and JSON."""

import io
import json
import re
from tokenize import TokenError
from typing import Any

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.files import FORMAT_VERSION
from torusqmc.gamma import parse_gamma
from torusqmc.pointfiles.cells import number
from torusqmc.pointfiles.table import SEVERAL_SETS, Table

NPY_MAGIC = b"\x93NUMPY"


def npy_table(data: bytes) -> Table:
    """Return the table in a .npy file. Nothing is unpickled."""
    stream = io.BytesIO(data)
    try:
        array = np.load(stream, allow_pickle=False)
    except (ValueError, EOFError, MemoryError, OverflowError, SyntaxError, TokenError, TypeError):
        raise TorusError("the .npy file is cut off or damaged, or holds Python objects") from None
    if stream.read(len(NPY_MAGIC)) == NPY_MAGIC:
        raise TorusError(f"a second array follows the first: {SEVERAL_SETS}")
    if array.dtype.kind not in "fiu":
        raise TorusError(f"the array holds {array.dtype}, not real numbers")
    if array.ndim != 2 or not array.size:
        advice = f": {SEVERAL_SETS}" if array.ndim == 3 else ""
        raise TorusError(f"the array has shape {array.shape}, not (N, d) with a row for each point{advice}")
    return Table(array.astype(np.float64), array)


def parse_json(text: str) -> Any:
    """Return the JSON value, or None if the text is meant as something else, such as bracketed rows."""
    if not re.match(r"\s*[\[{]", text):
        return None
    try:
        # Numbers stay as they are written, like the fields of any other text.
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except RecursionError:
        raise TorusError("the JSON is nested too deeply") from None
    except json.JSONDecodeError as error:
        if re.match(r'[\s\[]*\{\s*"', text):
            raise TorusError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
        return None


def json_table(document: Any) -> Table:
    """Return the table in a list of rows or records, or in an object with `points`, or with `x` and `y`."""
    if not isinstance(document, dict):
        return _rows(document)
    if "points" not in document:
        return _columns(document)
    table = _rows(document["points"])
    if document.get("format") == "torusqmc-points":
        if document.get("version") != str(FORMAT_VERSION):
            raise TorusError(f"the format version is {document.get('version')}, not {FORMAT_VERSION}")
        if document.get("n") != str(len(table.values)):
            raise TorusError(f"n is {document.get('n')}, but there are {len(table.values)} points")
        table.gamma = parse_gamma(document.get("gamma"))
    return table


def _columns(document: dict[str, Any]) -> Table:
    columns = {name: column for name, column in document.items() if isinstance(column, list)}
    if not {"x", "y"} <= {name.lower() for name in columns}:
        raise TorusError('the JSON object has neither a list "points" nor lists "x" and "y"')
    if len({len(column) for column in columns.values()}) > 1:
        raise TorusError(f"the lists {', '.join(columns)} differ in length")
    return _rows([dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)])


def _rows(rows: Any) -> Table:
    if not isinstance(rows, list) or not rows:
        raise TorusError("the file has no points")
    if all(isinstance(value, str) for value in rows):
        rows = [rows]
    names = list(rows[0]) if isinstance(rows[0], dict) else None
    fields: list[list[str]] = []
    for place, row in enumerate(rows, start=1):
        if names is not None:
            if not isinstance(row, dict) or row.keys() != set(names):
                raise TorusError(f"row {place}: its keys are not those of row 1")
            row = [row[name] for name in names]
        if not isinstance(row, list) or not row:
            raise TorusError(f"row {place}: not a list of coordinates")
        if any(isinstance(value, list | dict) for value in row):
            raise TorusError(f"row {place}: a list where a coordinate should be: {SEVERAL_SETS}")
        if fields and len(row) != len(fields[0]):
            raise TorusError(f"row {place}: ragged rows: its length is {len(row)}, not {len(fields[0])}")
        fields.append([value if isinstance(value, str) else json.dumps(value) for value in row])
    return Table(np.array([[number(field) for field in row] for row in fields]), fields, names)
