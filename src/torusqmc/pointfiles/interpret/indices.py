"""Columns that name the rows."""

import re
from collections import Counter

import numpy as np

from torusqmc.pointfiles.fields import ELLIPSIS, is_missing, shown
from torusqmc.pointfiles.names import INDEX
from torusqmc.pointfiles.table import ELIDED, SEVERAL_SETS, Table, are_integers

CHOOSE = "name the coordinates with --columns"


def is_index(table: Table, column: int) -> bool:
    """Return whether a column holds labels, integers under a name such as `id`, or a count from 0 or 1."""
    values = table.values[:, column]
    if np.isnan(values).all():
        return all(map(_is_label, table.column_text(column)))
    if not are_integers(values):
        return False
    if table.names is not None and INDEX.fullmatch(table.column_name(column)):
        return True
    counts_on = (np.diff(values) == 1) | (values[1:] == values[0])  # a restart is refused later
    return values[0] in (0, 1) and values.max() > 1 and bool(counts_on.all())


def _is_label(text: str) -> bool:
    """Return whether the text names a row, and is no coordinate in a notation that we do not read."""
    if re.fullmatch(r"\d+[:)]|\[\d+\]|\(\d+\)", text):
        return True
    has_number = re.search(r"\d[.,/]\d|^[+-]?\.\d", text)
    return bool(re.search(r"[^\W\d]", text)) and not is_missing(text) and not has_number


def pass_over(table: Table, column: int, reason: str) -> None:
    """Leave a column out with a note, unless it sorts the rows into several sets."""
    texts = table.column_text(column)
    sizes = Counter(texts)
    if all(re.fullmatch(ELLIPSIS, text) for text in sizes):
        raise table.error(0, f"{shown(texts[0])} stands for columns: {ELIDED}")
    if 1 < len(sizes) < len(texts) and "" not in sizes:
        if reason == "an index" and sizes[texts[0]] > 1 and texts[1] != texts[0]:
            row = texts.index(texts[0], 1)
            raise table.error(row, f"the index starts again at {shown(texts[0])}: {SEVERAL_SETS}")
        if reason == "an index" or min(sizes.values()) > 1:
            row = next(row for row, text in enumerate(texts) if text != texts[0])
            cause = f"{table.describe(column)} sorts the rows into groups: {SEVERAL_SETS}, or {CHOOSE}"
            raise table.error(row, cause)
    table.notes.append(f"left out {table.describe(column)}, which is {reason}")
