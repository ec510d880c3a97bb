"""The `format` check: strict readers for numbers, references, documents and tables."""

import hashlib
import json
import re
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from .report import Refusal, about, need

MAX_DOCUMENT, MAX_LINE, MAX_DIGITS, MAX_TABLES, MAX_ROWS = 16 << 20, 1 << 20, 2000, 4096, 8_000_000
MAX_N = {"pruned": 144, "exhaustive": 13, "heuristic": 1024}
Permutation = tuple[int, ...]


class File(NamedTuple):
    path: Path
    sha256: str


def short(text: str) -> str:
    need(len(text) <= MAX_DIGITS, "format", "a number is past the limit of 2,000 characters")
    return text


def integer(value: Any, name: str, low: int, high: int = 10**MAX_DIGITS) -> int:
    need(type(value) is int and value >= low, "format", f"{name} is not an integer of at least {low}")
    if value > high:
        raise Refusal("format", f"{name} is past the limit of {high}")
    return value


def rational(text: Any, name: str) -> Fraction:
    valid = type(text) is str and re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", short(text))
    need(valid, "format", f"{name} is not a rational")
    return Fraction(text)


def decimal(text: str, name: str) -> Fraction:
    valid = re.fullmatch(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]{1,3})?", short(text))
    need(valid, "format", f"{name} is not a decimal")
    return Fraction(text)


def array(value: Any, name: str, most: int = MAX_DOCUMENT) -> list[Any]:
    need(type(value) is list, "format", f"{name} is not a list")
    need(len(value) <= most, "format", f"{name} is past the limit of {most} entries")
    return value


def integers(value: Any, name: str, n: int) -> tuple[int, ...]:
    valid = len(array(value, name)) == n and set(map(type, value)) == {int}
    need(valid, "format", f"{name} is not a list of {n} integers")
    return tuple(value)


def permutation(value: Any, n: int) -> Permutation:
    sigma = integers(value, "a permutation", n)
    need(sigma[0] == 0 and sorted(sigma) == list(range(n)), "format", "not a permutation that starts at 0")
    return sigma


def spell(sigma: Permutation) -> str:
    return " ".join(map(str, sigma))


def inside(root: Path, relative: Any) -> Path:
    path = (root / relative).resolve()
    valid = not Path(relative).is_absolute() and path.is_relative_to(root.resolve())
    need(valid, "format", f"the path {relative} leaves the results folder")
    return path


def digest(path: Path) -> File:
    with about(path):
        need(path.is_file(), "format", "no such file")
        with path.open("rb") as stream:
            return File(path, hashlib.file_digest(stream, "sha256").hexdigest())


def reference(root: Path, value: Any) -> File:
    file = digest(inside(root, value["path"]))
    need(file.sha256 == value["sha256"], "format", f"{value['path']} has another SHA-256 than its reference")
    return file


def read_text(path: Path) -> str:
    need(path.is_file(), "format", "no such file")
    need(path.stat().st_size <= MAX_DOCUMENT, "format", "the file is past the limit of 16 MiB")
    return path.read_bytes().decode()


def distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "format", "a key is repeated")
    return dict(pairs)


parse = json.JSONDecoder(parse_int=lambda text: int(short(text)), object_pairs_hook=distinct_keys).decode


def agree(data: Any, **expected: Any) -> None:
    need(type(data) is dict, "format", "not a JSON object")
    for key, value in expected.items():
        if type(data[key]) is not type(value) or data[key] != value:
            raise Refusal("format", f"{key} should be {json.dumps(value)}")


def document(text: str, kind: str, **expected: Any) -> dict[str, Any]:
    agree(data := parse(text), format=f"torusqmc-{kind}", version=1, **expected)
    return data


def lines(path: Path) -> Iterator[bytes]:
    """The file is closed between batches, because thousands of tables are merged at once."""
    offset = 0
    while True:
        batch = []
        with about(path), path.open("rb") as stream:
            stream.seek(offset)
            while stream.tell() < offset + 8192 and (line := stream.readline(MAX_LINE + 1)):
                need(len(line) <= MAX_LINE, "format", "a line is past the limit of 1 MiB")
                batch.append(line)
            offset = stream.tell()
        if not batch:
            return
        yield from batch


def header(path: Path, kind: str, **expected: Any) -> dict[str, Any]:
    return document(next(lines(path), b"").decode(), kind, **expected)


def rows(path: Path, n: int, *, witnesses: bool = False) -> Iterator[tuple[Permutation, list[Any]]]:
    """Each row of a table, after its permutation. The seal is checked when the rows run out."""
    with about(path):
        source = lines(path)
        seal, last = hashlib.sha256(next(source, b"")), (-1,)
        for count, line in enumerate(source):
            if type(row := parse(line.decode())) is dict:
                agree(row, rows=count, sha256=seal.hexdigest())
                need(next(source, None) is None, "format", "lines follow the seal")
                return
            need(count < MAX_ROWS, "format", "the table is past the limit of 8,000,000 rows")
            need(not witnesses or len(array(row, "a row")) >= 3, "format", "a row is too short")
            sigma: Any = permutation(row[0] if witnesses else row, n)
            need(last < sigma, "format", "the rows do not increase")
            seal.update(line)
            last = sigma
            yield sigma, row
        raise Refusal("format", "the table is truncated: it has no seal")
