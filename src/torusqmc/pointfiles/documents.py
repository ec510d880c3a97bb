"""Find the table in nested lists and named arrays, whether JSON, a literal or a binary file held them."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.errors import TorusError
from torusqmc.files import FORMAT_VERSION
from torusqmc.model.gamma import parse_gamma
from torusqmc.model.space import parse_weights
from torusqmc.pointfiles.fields import is_integer, is_missing, is_number, number, numbers, shown
from torusqmc.pointfiles.labels import weigh_labels
from torusqmc.pointfiles.names import WEIGHT, are_coordinates, axis, has_x_and_y
from torusqmc.pointfiles.picking import PICK, Picker
from torusqmc.pointfiles.table import SEVERAL_SETS, Table

ONE_DIMENSION = "read a flat list as {:,} points in one dimension"

_SPACE = re.compile(r"\s*")


def parse_json(text: str) -> Any:
    """Return the value of JSON, or a list of the objects in JSON Lines. Raise `json.JSONDecodeError`."""
    # Numbers stay as they are written, like the fields of any other text.
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=as_object
    )
    if not text.lstrip().startswith("{"):
        return decoder.decode(text)
    objects, end = [], 0
    while (space := _SPACE.match(text, end)) and space.end() < len(text):
        value, end = decoder.raw_decode(text, space.end())
        objects.append(value)
    return objects if len(objects) > 1 else objects[0]


def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return the pairs as a dict, unless that would lose a value."""
    entries = dict(pairs)
    if len(entries) < len(pairs):
        for key, value in pairs:
            if entries[key] != value and (depth(value) or is_number(key) or axis(key)):
                raise TorusError(f"the key {shown(key)} stands twice: {SEVERAL_SETS}")
    return entries


def depth(value: Any) -> int:
    """Return 0 for a number, 1 for a list or a record of numbers, 2 for a matrix, and so on."""
    if isinstance(value, np.ndarray):
        return value.ndim + bool(value.dtype.names)
    if isinstance(value, dict):
        return 1 + max(map(depth, value.values()), default=0)
    return 1 + max(map(depth, value[:1]), default=0) if isinstance(value, list) else 0


def picked(value: Any, picker: Picker) -> Any:
    """Return the set that --pick chooses in a stack of sets, or among named ones."""
    if not picker.choices:
        return value
    if isinstance(value, dict):
        sets = {name: each for name, each in value.items() if depth(each) > 1}
        if depth(value.get(picker.choices[0])) == 1 and not is_integer(picker.choices[0]):
            sets = {picker.choices[0]: value[picker.choices[0]]}
        if len(sets) > 1 or any(name == picker.choices[0] or _is_stack(each) for name, each in sets.items()):
            return picked(picker.choose(sets, "array"), picker)
    elif _is_stack(value):
        return picked(picker.choose({str(k): each for k, each in enumerate(value, 1)}, "set"), picker)
    return value


def _is_stack(value: Any) -> bool:
    """Return whether each item of a list or an array is a whole set."""
    if isinstance(value, dict) or depth(value) < 2 or not len(value):
        return False
    if isinstance(value[0], dict):
        return depth(value[0]) > 2 or has_x_and_y(name for name, each in value[0].items() if depth(each))
    return depth(value) > 2 or (isinstance(value, list) and isinstance(value[0], np.ndarray))


def table_of(value: Any) -> Table:
    """Return the table in an array, in a list of rows or records, or in an object."""
    if isinstance(value, np.ndarray):
        return _array_table(value)
    if isinstance(value, dict):
        return _object_table(value)
    if not isinstance(value, list) or not value:
        raise TorusError("the file has no points")
    if len(value) == 1 and depth(value[0]) > 1:  # a batch of one
        return table_of(value[0])
    if _is_stack(value):
        raise TorusError(f"a list of {len(value)} arrays stands where the points should be: {PICK}")
    if not any(isinstance(item, list | dict) for item in value):
        table = _rows([value])
        table.is_flat = not np.isnan(table.values).any()  # or it is a row with a label
        return table
    if key := _key_of_coordinates(value):
        table = _rows([record[key] for record in value])
        table.notes.append(f"took {shown(key)} for the point of each record")
        return table
    table = _rows(value)
    is_text = [bool(field) and not is_number(field) and not is_missing(field) for field in table.fields[0]]
    if table.names is None and len(value) > 1 and all(is_text) and not re.search(r"\d\.|\.\d", str(value[0])):
        table.take_header()
    return table


def _key_of_coordinates(records: list[Any]) -> str | None:
    """Return the key of the one list in records such as {"id": 1, "point": [0.1, 0.2]}."""
    keys = [key for key, value in records[0].items() if depth(value)] if isinstance(records[0], dict) else []
    if len(keys) != 1 or (has_x_and_y(records[0]) and not axis(keys[0])):
        return None
    return keys[0] if all(isinstance(each, dict) and keys[0] in each for each in records) else None


def _array_table(array: NDArray[Any]) -> Table:
    shape = array.shape
    if array.dtype.names and array.ndim == 1:
        return _vectors({name: array[name] for name in array.dtype.names}, are_columns=True)
    if array.dtype.kind not in "fiu":
        raise TorusError(f"the array holds {array.dtype}, not real numbers")
    while array.ndim > 2 and len(array) == 1:  # a batch of one
        array = array[0]
    if array.ndim not in (1, 2) or not array.size:
        advice = f": {PICK}" if array.ndim > 2 and array.size else ""
        raise TorusError(f"the array has shape {shape}, not (N, d) with a row for each point{advice}")
    if max(array.shape) > MAX_POINTS:
        raise TorusError(f"{max(array.shape):,} points are past the limit of {MAX_POINTS:,}")
    rows = array.reshape(len(array), -1)
    guess = ONE_DIMENSION.format(len(rows)) if array.ndim == 1 else None
    return Table(rows.astype(np.float64), rows, guess=guess)


def _object_table(entries: dict[str, Any]) -> Table:
    arrays = {name: value for name, value in entries.items() if depth(value)}
    lists = {name: value for name, value in arrays.items() if not isinstance(value, dict)}
    if "points" in arrays:
        return _points(entries)
    if has_x_and_y(axis(name) or "" for name in lists):
        return _vectors(lists)
    if "data" in lists and ("columns" in lists or "schema" in arrays):  # pandas' "split" and "table"
        table = table_of(lists["data"])
        if len(lists.get("columns", ())) == table.values.shape[1]:
            table.names = [str(name) for name in lists["columns"]]
        return table
    if holders := list(_holders_of_points(entries)):
        if len(holders) > 1:
            raise TorusError(f'{len(holders)} lists are named "points": {PICK}')
        return _points(holders[0])
    if arrays:
        return _only_array(arrays)
    if entries and all(map(is_integer, entries)):  # a pandas series
        return table_of([[value] for value in entries.values()])
    if has_x_and_y(entries) or (entries and are_coordinates(entries)):
        return _rows([entries])
    raise TorusError('the file has neither a list "points", nor lists "x" and "y", nor any other array')


def _holders_of_points(value: Any) -> Iterator[dict[str, Any]]:
    if isinstance(value, dict) and depth(value.get("points")):
        yield value
    elif depth(value) > 1 and isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _holders_of_points(item)


def _points(entries: dict[str, Any]) -> Table:
    table = table_of(entries["points"])
    if entries.get("format") == "torusqmc-points":
        if entries.get("version") != str(FORMAT_VERSION):
            raise TorusError(f"the format version is {entries.get('version')}, not {FORMAT_VERSION}")
        if entries.get("n") != str(len(table.values)):
            raise TorusError(f"n is {entries.get('n')}, but there are {len(table.values)} points")
        if entries.get("gamma", "") is not None:
            weights = parse_weights(entries.get("gamma", ""), parse_gamma)
            table.gamma = weights[0] if len(weights) == 1 else weights
        if isinstance(names := entries.get("columns"), list) and len(names) == table.values.shape[1]:
            table.names = list(map(str, names))
        return table
    table.has_count = any(str(entries.get(key)) == str(len(table.values)) for key in "nN")
    for name, value in entries.items():
        if WEIGHT.fullmatch(name.lower()) and depth(value):
            table.notes.append(f"left out {shown(name)}: all points weigh 1/N here")
        elif name != "points" and _may_be_coordinates(value):
            table.notes.append(f"read 'points', and left out {shown(name)}")
    return table


def _only_array(arrays: dict[str, Any]) -> Table:
    """Return the one array that can be the points, or the table that vectors of one length make."""
    matrices = [name for name, value in arrays.items() if depth(value) > 1]
    is_series = all(isinstance(value, dict) and all(map(is_integer, value)) for value in arrays.values())
    if not matrices and (len(arrays) > 1 or is_series or any(map(axis, arrays))):
        return _vectors(arrays, are_columns=len(arrays) == 1 and any(map(axis, arrays)))
    name = (matrices or list(arrays))[0]
    for other, value in arrays.items():
        if other != name and (other in matrices or _may_be_coordinates(value)):
            raise TorusError(
                f"{shown(name)} and {shown(other)} may both hold coordinates: "
                'choose one with --pick, or name them "points"'
            )
    table = table_of(arrays[name])
    if len(arrays) > 1:
        table.notes.append(f"read {shown(name)}, the only array that can hold the points")
    return table


def _may_be_coordinates(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0 and value.dtype.kind == "f" and bool(((value >= 0) & (value <= 1)).all())
    return isinstance(value, list) and (depth(value) > 1 or any(0 < number(str(item)) < 1 for item in value))


def _vectors(vectors: dict[str, Any], *, are_columns: bool = False) -> Table:
    """Return a row for each named vector, and say whether the vectors are points or coordinates."""
    for name, vector in vectors.items():
        if depth(vector) > 1:
            raise TorusError(
                f"the matrix {shown(name)} stands beside lists, and may pair their values in another order: "
                "save the points alone, one to a row"
            )
        if len(vector) > MAX_POINTS:
            raise TorusError(f"{len(vector):,} points are past the limit of {MAX_POINTS:,}")
    if len({len(vector) for vector in vectors.values()}) > 1:
        raise TorusError(f"the lists {shown(', '.join(vectors))} differ in length: save the points alone")
    table = _rows([list(map(str, v.tolist())) if isinstance(v, np.ndarray) else v for v in vectors.values()])
    table.labels = labels = [axis(name) or name for name in vectors]
    if are_columns or has_x_and_y(labels) or has_x_and_y(table.names):
        table.is_transposed = not has_x_and_y(table.names)
    else:
        weigh_labels(table, labels, table.values.shape[1], are_keys=True)
    return table


def _rows(rows: list[Any]) -> Table:
    names = list(rows[0]) if isinstance(rows[0], dict) else None
    lines = [getattr(row, "line", 0) for row in rows]
    fields: list[list[str]] = []
    table = Table(np.empty(0), fields, names, lines if all(lines) else None)
    for place, row in enumerate(rows):
        if names is not None:
            if not isinstance(row, dict) or row.keys() != set(names):
                raise table.error(place, "its keys are not those of row 1")
            row = [row[name] for name in names]
        if not isinstance(row, list) or not row:
            raise table.error(place, "not a list of coordinates")
        if not all(isinstance(value, str) for value in row):
            if any(isinstance(value, list | dict) for value in row):
                raise table.error(place, f"a list where a coordinate should be: {SEVERAL_SETS}")
            row = [value if isinstance(value, str) else json.dumps(value) for value in row]
        if fields and len(row) != len(fields[0]):
            raise table.error(place, f"ragged rows: its length is {len(row)}, not {len(fields[0])}")
        fields.append(row)
    table.values = numbers(fields)
    return table
