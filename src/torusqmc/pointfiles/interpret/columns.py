"""Decide which of a table's columns are coordinates."""

import re
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import ELLIPSIS, shown
from torusqmc.pointfiles.interpret.indices import (
    has_index_name,
    is_index,
    is_label,
    is_numbering,
    starts_with_index,
)
from torusqmc.pointfiles.interpret.weights import check_named_weights
from torusqmc.pointfiles.names import (
    BOOKKEEPING,
    MAYBE_RESPONSE,
    REMARK,
    RESPONSE,
    are_coordinates,
    has_x_and_y,
)
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import CHOOSE, ELIDED, SEVERAL_SETS, Table, are_integers, as_option

# What a column that is left out is, in the words of its note.
AN_INDEX, A_RESPONSE, ABOUT_RUNS = "an index", "a response", "about the runs"
TEXT, EMPTY, OTHER = "text", "empty", "not a coordinate"

Roles = dict[int, str]  # by column


def parse_columns(text: str, width: int, names: list[str] | None = None) -> list[int]:
    """Return the places, from 0, of a list of columns that counts from 1.

    >>> parse_columns("y,1-2", 4, ["a", "b", "x", "y"])
    [3, 0, 1]
    """
    lowered = [name.lower() for name in names or []]
    chosen: list[int] = []
    for item in (item.strip() for item in text.split(",")):
        if span := re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", item):
            first, last = int(span[1]), int(span[2] or span[1])
            if not 1 <= first <= last <= width:
                raise TorusError(f"--columns {item}: the columns are numbered from 1 to {width}")
            chosen += range(first - 1, last)
        elif item and lowered.count(item.lower()) == 1:
            chosen.append(lowered.index(item.lower()))
        else:
            among = f" among {_listed(names)}" if names else ""
            raise TorusError(
                f"--columns: no single column is named {shown(item)}{among}; use numbers from 1 to {width}"
            )
    if len(set(chosen)) < len(chosen):
        raise TorusError(f"--columns {text} names a column twice")
    return chosen


def _listed(names: list[str], most: int = 12) -> str:
    return ", ".join(map(shown, names[:most])) + (", ..." if len(names) > most else "")


def coordinate_columns(table: Table, options: Options) -> list[int]:
    """Return the columns that hold the coordinates, or a design's factors, and note any others."""
    used = table.used_columns()
    roles = _roles_by_name(table, used, options)
    rest = [column for column in used if column not in roles]
    if has_x_and_y(table.names):
        chosen = _axes(table)
        roles |= {c: _role_beside_axes(table, c, chosen, options) for c in rest if c not in chosen}
    else:
        while len(rest) > 1 and starts_with_index(table, rest, options):
            roles[rest.pop(0)] = AN_INDEX
        roles |= _roles_by_content(table, rest, options)
        chosen = [column for column in rest if column not in roles]
    for column in sorted(roles):
        _check_one_set(table, column, roles[column])
    if roles:
        others = "; ".join(f"{table.describe(c)}, which is {roles[c]}" for c in sorted(roles))
        table.notes.append(f"read {table.describe_all(chosen)}, and left out {others}")
    if not has_x_and_y(table.names):
        if not set(range(chosen[0], chosen[-1])) <= set(used):
            raise table.error(0, f"an empty column divides the others: {SEVERAL_SETS}, or {CHOOSE}")
        check_named_weights(table, chosen, options)
        _note_odd_name(table, chosen)
    return chosen


def _roles_by_name(table: Table, used: list[int], options: Options) -> Roles:
    """Return the columns whose names say that they are no coordinates, unless that leaves none."""
    roles = {}
    for column in used if table.names else ():
        name, values = table.column_name(column), table.values[:, column]
        is_text = np.isnan(values).all()
        if RESPONSE.fullmatch(name):
            roles[column] = A_RESPONSE
        elif len(name) > 1 and has_index_name(table, column) and is_index(table, column):
            is_factor = options.has_own_units and not is_text and len(set(values)) < len(values)
            roles |= {} if is_factor else {column: AN_INDEX}
        elif (is_text and REMARK.fullmatch(name)) or (BOOKKEEPING.fullmatch(name) and are_integers(values)):
            roles[column] = ABOUT_RUNS
    others = [column for column in used if column not in roles]
    return roles if any(table.column_name(c) or not is_index(table, c) for c in others) else {}


def _roles_by_content(table: Table, rest: list[int], options: Options) -> Roles:
    """Return the columns whose values cannot be coordinates, unless that leaves fewer than two."""
    roles = {}
    is_text = np.isnan(table.values).sum(axis=0) == len(table.values)
    for column in rest if table.names or is_text.any() else ():
        name, values = table.column_name(column), table.values[:, column]
        if are_coordinates([name]) and name != "y":  # which has no x beside it here
            continue
        if is_text[column]:
            texts = set(table.column_text(column)) - {""}
            if all(map(is_label, texts)):
                roles[column] = TEXT if texts else EMPTY
        elif name and not options.has_own_units and values.max() > 1 and is_numbering(values):
            roles[column] = AN_INDEX
    rest = [column for column in rest if column not in roles]
    responses = [column for column in rest if MAYBE_RESPONSE.fullmatch(table.column_name(column))]
    if responses == rest[len(rest) - len(responses) :]:  # they follow the factors
        for column in responses:
            is_spare = 1 < len(options.limits) == len(rest) - len(responses)
            if is_spare or _admitted(table.values[:, column], options).mean() < 0.5:
                roles[column] = A_RESPONSE
    rest = [column for column in rest if column not in roles]
    if len(rest) < 2:
        return {}
    for column in roles:
        _check_pairing(table, column, rest)
    return roles


def _admitted(values: NDArray[np.float64], options: Options) -> NDArray[np.bool_]:
    """Return which values can be those of a point."""
    if options.levels:
        return np.equal(values, np.rint(values))
    if len(options.limits) > 1:
        return np.isfinite(values)
    low, high = options.limits[0] if options.limits else (0, 1)
    return (values >= low) & (values <= high)


def _axes(table: Table) -> list[int]:
    names = [name.lower() for name in table.names or []]
    if names.count("x") > 1 or names.count("y") > 1:
        raise table.error(0, f"the header names x or y twice: {SEVERAL_SETS}, or {CHOOSE}")
    return [names.index(axis) for axis in "xyz" if axis in names]


def _role_beside_axes(table: Table, column: int, axes: list[int], options: Options) -> str:
    values = table.values[:, column]
    _check_pairing(table, column, axes)
    if has_index_name(table, column) and are_integers(values):
        return AN_INDEX
    if options.levels:
        may_be_coordinate = are_integers(values)
    elif options.limits:
        may_be_coordinate = len(options.limits) != len(axes) and bool(_admitted(values, options).any())
    else:
        may_be_coordinate = bool(_admitted(values, options).any()) and not are_integers(values, above=1)
    if may_be_coordinate:
        advice = f"{CHOOSE}, as in {as_option(axes)}" if axes == sorted(axes) else CHOOSE
        raise table.error(0, f"{table.describe(column)} may or may not be a coordinate: {advice}")
    return OTHER


def _check_pairing(table: Table, column: int, axes: list[int]) -> None:
    """Refuse a permutation beside axes that were each sorted."""
    values = table.values[:, column]
    is_permutation = len(values) > 2 and is_numbering(values) and (np.diff(values) < 0).any()
    if is_permutation and (np.diff(table.values[:, axes], axis=0) > 0).all():
        raise table.error(
            0,
            f"the coordinates all ascend, and {table.describe(column)} may pair them in another order: "
            f"write the pairs out, or confirm them with {as_option(axes)}",
        )


def _check_one_set(table: Table, column: int, role: str) -> None:
    """Refuse a column that is to be left out, if it sorts the rows into several sets or stands for more."""
    texts = table.column_text(column)
    sizes = Counter(texts)
    if all(re.fullmatch(ELLIPSIS, text) for text in sizes):
        raise table.error(0, f"{shown(texts[0])} stands for columns: {ELIDED}")
    if role in (A_RESPONSE, ABOUT_RUNS) or not 1 < len(sizes) < len(texts) or "" in sizes:
        return
    if role == AN_INDEX and sizes[texts[0]] > 1 and texts[1] != texts[0]:
        row = texts.index(texts[0], 1)
        raise table.error(row, f"the index starts again at {shown(texts[0])}: {SEVERAL_SETS}")
    if role == AN_INDEX or min(sizes.values()) > 1:
        row = next(row for row, text in enumerate(texts) if text != texts[0])
        cause = f"{table.describe(column)} sorts the rows into groups: {SEVERAL_SETS}, or {CHOOSE}"
        raise table.error(row, cause)


def _note_odd_name(table: Table, chosen: list[int]) -> None:
    """Note a column that is named as a response may be, or unlike the others, as t is beside x1 and x2."""
    names = table.names or table.remark
    stems = {column: re.sub(r"\d+", "1", names[column].lower()) for column in chosen} if names else {}
    if list(stems.values())[:4] == ["x1", "y1", "x1", "y1"]:
        table.notes.append(
            f"the columns may be several sets side by side: choose one, as with {as_option(chosen[:2])}"
        )
        return
    numbered = [stem for stem, count in Counter(stems.values()).most_common(1) if "1" in stem and count > 1]
    odd = [
        c
        for c, stem in stems.items()
        if (stem not in numbered if numbered else MAYBE_RESPONSE.fullmatch(stem))
    ]
    if 0 < len(odd) < len(chosen):
        factors = sorted(set(chosen) - set(odd))
        table.notes.append(
            f"{table.describe(odd[0])} was read as a coordinate, but may be a response: "
            f"leave it out with {as_option(factors)}"
        )
