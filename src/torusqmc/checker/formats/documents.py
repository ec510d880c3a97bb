"""The `format` check on JSON: documents, and tables with their seals."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass

from ..refusal import Refusal, need
from .files import File, read_lines
from .limits import MAX_DOCUMENT_BYTES, MAX_NUMBER_LENGTH, MAX_ROWS
from .shapes import Exactly, Fields, Permutation, check_length, read_fields

VERSION = 1


def short_integer(text: str) -> int:
    """Read an integer that is within the limit."""
    check_length(text)
    return int(text)


def distinct_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Refuse a repeated key, of which another reader might take the other value."""
    values = dict(pairs)
    need(len(values) == len(pairs), "a key is repeated", "format")
    return values


LONG_TEXT = json.JSONDecoder(object_pairs_hook=distinct_keys, parse_int=short_integer)
SHORT_TEXT = json.JSONDecoder(object_pairs_hook=distinct_keys)


def parse(content: bytes) -> object:
    """Parse JSON. A short text holds no long integer, which spares most rows a call for each number."""
    decoder = SHORT_TEXT if len(content) <= MAX_NUMBER_LENGTH else LONG_TEXT
    return decoder.decode(content.decode())


def parse_document(content: bytes, kind: str) -> Fields:
    """Parse a document, or the header of a table, and check its format and version."""
    fields = read_fields(parse(content), "the file")
    check_kind(fields, kind)
    return fields


def check_kind(fields: Fields, kind: str) -> None:
    """Refuse another format or version."""
    fields.get("format", Exactly(f"torusqmc-{kind}"))
    fields.get("version", Exactly(VERSION))


def parse_given(content: bytes, kind: str) -> Fields:
    """Parse a document that the caller gives as bytes."""
    check_size(content)
    return parse_document(content, kind)


def check_size(content: bytes) -> None:
    """Hold bytes that come from no file to the limit of a document."""
    need(len(content) <= MAX_DOCUMENT_BYTES, "a document is past the limit of 16 MiB", "format")


def is_of_kind(content: bytes, kind: str) -> bool:
    """Say whether a document names this format, to choose its reader."""
    return read_fields(parse(content), "the file").values.get("format") == f"torusqmc-{kind}"


@dataclass(frozen=True)
class Table:
    """One pass through a table. Its seal and its digest, header included, are checked when `rows` ends."""

    header: Fields
    rows: Iterator[object]


def open_table(file: File, kind: str) -> Table:
    """Start a pass through a table. The header and the rows come from the same read."""
    lines = read_lines(file)
    first_line = next(lines, b"")
    return Table(header=parse_document(first_line, kind), rows=sealed_rows(first_line, lines))


def sealed_rows(first_line: bytes, lines: Iterator[bytes]) -> Iterator[object]:
    """Yield the rows that follow a header. End only after a true seal that is the file's last line."""
    sealed = hashlib.sha256(first_line)
    for count, line in enumerate(lines):
        row = parse(line)
        if type(row) is dict:
            seal = Fields(row)
            seal.get("rows", Exactly(count))
            seal.get("sha256", Exactly(sealed.hexdigest()))
            # Asking for one more line is also what makes `read_lines` check the file's digest.
            need(next(lines, None) is None, "lines follow the seal", "format")
            return
        need(count < MAX_ROWS, "the table is past the limit of 8,000,000 rows", "format")
        sealed.update(line)
        yield row
    raise Refusal("format", "the table is truncated: it has no seal")


def check_increasing(previous: Permutation, sigma: Permutation) -> None:
    """Refuse a row that is out of order. Before the first row, `previous` is empty."""
    need(previous < sigma, "the rows do not increase", "format")


def count_rows(file: File) -> int:
    """Count a table's rows without parsing them, to show progress."""
    return sum(1 for _ in read_lines(file)) - 2
