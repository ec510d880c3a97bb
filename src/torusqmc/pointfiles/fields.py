"""Cut a line into fields, and read a field as a number."""

import csv
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

import numpy as np
from numpy.typing import NDArray

SEPARATORS = (";", "|", "\t", ",", " ")  # in order of preference; " " is any run of white space
SPREADSHEET_ERROR = r"#(?:N/A|NV|DIV/0!|VALUE!|NUM!|REF!|NAME\?|NULL!|WERT!|ZAHL!)"
ELLIPSIS = r"\.{2,3}|[…⋮⋯⋱]"
MAX_SHOWN = 40

_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*|,\d+)?|\.\d+)(?:[eEdD][+-]?\d+)?", re.ASCII)
_FRACTION = re.compile(r"([+-]?\d{1,2000})\s*//?\s*(\d{1,2000})", re.ASCII)
_MATHEMATICA = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:`{1,2}[\d.]*)?(?:\*\^([+-]?\d+))?", re.ASCII)
_NOT_PLAIN = re.compile(r"[^0-9.eE+-]")
_MISSING = re.compile(rf"[+-]?(?:nan|inf|infinity)|n/?a|<na>|null|none|missing|{SPREADSHEET_ERROR}", re.I)
_INTEGER = re.compile(r"\+?\d{1,100}", re.ASCII)


def split(line: str, separator: str) -> list[str]:
    """Return the fields without their quotes and padding."""
    if '"' not in line and "'" not in line:
        return line.split() if separator == " " else [field.strip() for field in line.split(separator)]
    if separator == " ":
        fields = re.findall(r'"[^"]*"(?!\S)|\S+', line)
    else:
        try:
            fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            fields = [line]
    return [field.strip().strip("\"'").strip() for field in fields]


def trimmed(fields: list[str]) -> list[str]:
    """Return the fields without the empty ones that spreadsheets add at the end."""
    end = len(fields)
    while end and not fields[end - 1]:
        end -= 1
    return fields[:end]


def number(field: str) -> float:
    """Return the field's value, or NaN if it is not written as a number.

    >>> [number(field) for field in ("0,25", "1/4", "2.5D-1", "2.5`16.*^-1", "x")]
    [0.25, 0.25, 0.25, 0.25, nan]
    """
    if _DECIMAL.fullmatch(field):
        return float(field.replace(",", ".").lower().replace("d", "e"))
    if fraction := _FRACTION.fullmatch(field):
        try:
            return int(fraction[1]) / int(fraction[2])
        except ArithmeticError:
            return math.nan
    if parts := _MATHEMATICA.fullmatch(field):
        return float(f"{parts[1]}e{parts[2] or 0}")
    return math.nan


def numbers(rows: Sequence[Sequence[str]]) -> NDArray[np.float64]:
    """Return `number` of each field in rows of one length."""
    if not _NOT_PLAIN.search("".join(chain.from_iterable(rows))):
        with suppress(ValueError):  # on these characters `float` is the same, and much faster
            return np.fromiter(map(float, chain.from_iterable(rows)), float).reshape(len(rows), -1)
    return np.fromiter(map(number, chain.from_iterable(rows)), float).reshape(len(rows), -1)


def is_number(field: str) -> bool:
    """Return whether the field is written as a number."""
    return not math.isnan(number(field))


def is_integer(field: str) -> bool:
    """Return whether the field is a count: digits with no decimal mark."""
    return bool(_INTEGER.fullmatch(field))


def is_missing(field: str) -> bool:
    """Return whether the field is one of the words that stand where a number failed."""
    return bool(_MISSING.fullmatch(field))


def is_counter(fields: Sequence[str]) -> bool:
    """Return whether the fields count up from 0 or 1."""
    return any(list(fields) == [str(start + i) for i in range(len(fields))] for start in (0, 1))


def shown(text: str) -> str:
    """Return text from a file as it stands in a message."""
    text = text.strip()
    return repr(text if len(text) <= MAX_SHOWN else text[:MAX_SHOWN] + "...")
