"""The `format` check: one strict reader for values, and with it references, documents and tables."""

import hashlib
import io
import json
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from . import report

MAX_DOCUMENT, MAX_LINE, MAX_DIGITS, MAX_TABLES, MAX_ROWS = 16 << 20, 1 << 20, 2000, 4096, 8_000_000
MAX_N = {"pruned": 144, "exhaustive": 13, "heuristic": 1024}
KINDS = {int: "integers", bool: "booleans", str: "strings", list: "lists", dict: "objects"}
NUMBERS = {"rational": r"-?[0-9]+(/[1-9][0-9]*)?", "decimal": r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]{1,3})?"}
RATIONAL, DECIMAL, REFERENCE = ("number", "rational"), ("number", "decimal"), {"path": str, "sha256": str}
need = partial(report.need, claim="format")


def read(value: Any, shape: Any, name: str) -> Any:
    """Refuse a value that lacks the shape. Numbers in text become fractions, and objects namespaces."""
    match shape:
        case type():
            need(type(value) is shape, f"{name} takes only {KINDS[shape]}")
        case range(start=low, stop=stop):
            need(read(value, int, name) in shape, f"{name} is under {low} or past the limit of {stop - 1}")
        case set():
            need(read(value, str, name) in shape, f"{name} should be one of {', '.join(sorted(shape))}")
        case dict():  # other keys are dropped, so that no claim can rest on them
            read(value, dict, name)
            for key in shape:
                need(key in value, f"{key!r} is missing")
            return SimpleNamespace(**{key: read(value[key], shape[key], key) for key in shape})
        case ("number", kind):
            need(type(value) is str and re.fullmatch(NUMBERS[kind], short(value)), f"{name} is not a {kind}")
            return Fraction(value)
        case ("exactly", size, entry):
            need(len(read(value, list, name)) == size, f"{name} should have {size} entries")
            plain = entry is int and set(map(type, value)) == {int}  # a short cut for the rows of tables
            return tuple(value if plain else (read(item, entry, name) for item in value))
        case ("up to", most, entry):
            need(len(read(value, list, name)) <= most, f"{name} is past the limit of {most} entries")
            return tuple(read(item, entry, name) for item in value)
        case ("null or", other):
            return None if value is None else read(value, other, name)
        case constant:
            need(type(value) is type(constant) and value == constant, f"{name} should be {json.dumps(shape)}")
    return value


def short(number: str) -> str:
    if len(number) > MAX_DIGITS:
        raise report.Refusal("format", "a number is past the limit of 2,000 characters")
    return number


def distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "a key is repeated")
    return dict(pairs)


parse = json.JSONDecoder(parse_int=lambda text: int(short(text)), object_pairs_hook=distinct_keys).decode


def permutation(value: Any, n: int) -> Any:
    sigma = read(value, ("exactly", n, int), "a permutation")
    need(sigma[0] == 0 and sorted(sigma) == list(range(n)), "not a permutation that starts at 0")
    return sigma


def spell(sigma: Sequence[int]) -> str:
    return " ".join(map(str, sigma))


def inside(root: Path, relative: str) -> Path:
    path = (root / relative).resolve()
    stays = not Path(relative).is_absolute() and path.is_relative_to(root.resolve())
    need(stays, f"the path {relative} leaves the results folder")
    return path


def digest(path: Path) -> str:
    with report.checking("format", path):
        need(path.is_file(), "no such file")
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()


def follow(root: Path, reference: SimpleNamespace) -> Path:
    path = inside(root, reference.path)
    need(digest(path) == reference.sha256, f"{reference.path} has another SHA-256 than its reference")
    return path


def read_text(path: Path) -> str:
    with report.checking("format", path):
        need(path.is_file(), "no such file")
        need(path.stat().st_size <= MAX_DOCUMENT, "the file is past the limit of 16 MiB")
        return path.read_bytes().decode()


def lines(path: Path) -> Iterator[bytes]:
    """The file is closed between batches, because thousands of tables are merged at once."""
    with report.checking("format", path):
        need(path.is_file(), "no such file")
        offset, batch = 0, None
        while batch != b"":
            with path.open("rb") as stream:
                stream.seek(offset)
                offset += len(batch := stream.read(8192) + stream.readline(MAX_LINE + 1))
            for line in io.BytesIO(batch):
                need(len(line) <= MAX_LINE, "a line is past the limit of 1 MiB")
                yield line


def document(path: Path, kind: str, **shape: Any) -> Any:
    """A document, or the header of a table."""
    with report.checking("format", path):
        text = next(lines(path), b"").decode() if kind in ("shard", "witnesses") else read_text(path)
        read(data := parse(text), {"format": f"torusqmc-{kind}", "version": 1}, "the file")
        return read(data, shape, "the file")


def rows(path: Path, n: int, *, witnesses: bool = False) -> Iterator[tuple[tuple[int, ...], list[Any]]]:
    """Each row of a table, after its permutation. The seal is checked when the rows run out."""
    with report.checking("format", path):
        source = lines(path)
        seal, last = hashlib.sha256(next(source, b"")), (-1,)
        for count, line in enumerate(source):
            if type(row := parse(line.decode())) is dict:
                read(row, {"rows": count, "sha256": seal.hexdigest()}, "the seal")
                need(next(source, None) is None, "lines follow the seal")
                return
            need(count < MAX_ROWS, "the table is past the limit of 8,000,000 rows")
            need(not witnesses or len(read(row, list, "a row")) >= 3, "a row is too short")
            sigma = permutation(row[0] if witnesses else row, n)
            need(last < sigma, "the rows do not increase")
            seal.update(line)
            yield (last := sigma), row
        raise report.Refusal("format", "the table is truncated: it has no seal")
