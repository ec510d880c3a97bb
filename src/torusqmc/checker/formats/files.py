"""The `format` check on paths and digests. All of the checker's evidence is read here.

A file can change while the checker runs. So a `File` is a path with a digest, and every read of it hashes
the very bytes that it hands out.
"""

import hashlib
import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..refusal import Refusal, checking, need
from .limits import MAX_DOCUMENT_BYTES, MAX_LINE_BYTES, MAX_TABLES
from .shapes import TEXT, ListOf, read_fields

BATCH_BYTES = 8192


@dataclass(frozen=True)
class Reference:
    """How one file names another: by a path relative to the results folder, and a SHA-256."""

    path: str
    sha256: str


class ReferenceShape:
    """The shape of a `Reference`."""

    def read(self, value: object, name: str) -> Reference:
        fields = read_fields(value, name)
        return Reference(path=fields.get("path", TEXT), sha256=fields.get("sha256", TEXT))


REFERENCE = ReferenceShape()
REFERENCES = ListOf(REFERENCE, max_length=MAX_TABLES)


@dataclass(frozen=True)
class File:
    """A file, and the SHA-256 that its bytes must have at every read."""

    path: Path
    sha256: str


def digest(content: bytes) -> str:
    """Return the SHA-256 of some bytes."""
    return hashlib.sha256(content).hexdigest()


def inside(root: Path, relative: str) -> Path:
    """Resolve a path, which must stay inside the results folder also when links are followed."""
    path = (root / relative).resolve()
    stays = not Path(relative).is_absolute() and path.is_relative_to(root.resolve())
    need(stays, f"the path {relative} leaves the results folder", "format")
    return path


def pin(path: Path) -> File:
    """Hold a file to the bytes that it has now."""
    with checking("format", path):
        need(path.is_file(), "no such file")
        with path.open("rb") as stream:
            return File(path, hashlib.file_digest(stream, "sha256").hexdigest())


def results_folder(certificate: Path) -> Path:
    """Return the parent of the folder that holds a certificate."""
    return certificate.resolve().parent.parent


def follow(root: Path, reference: Reference) -> File:
    """Find the file that a reference names. One that differs already is refused before any slow check."""
    file = pin(inside(root, reference.path))
    cause = f"{reference.path} has another SHA-256 than its reference"
    need(file.sha256 == reference.sha256, cause, "format")
    return file


def read_once(path: Path, limit: int = MAX_DOCUMENT_BYTES) -> bytes:
    """Read a small file that no reference names. The caller parses and hashes these same bytes."""
    with checking("format", path):
        need(path.is_file(), "no such file")
        with path.open("rb") as stream:
            content = stream.read(limit + 1)
        need(len(content) <= limit, f"the file is past the limit of {limit // 2**20} MiB")
        return content


def read_bytes(file: File, limit: int = MAX_DOCUMENT_BYTES) -> bytes:
    """Read a small file, and check the digest of what was read."""
    content = read_once(file.path, limit)
    check_unchanged(file, digest(content))
    return content


def read_lines(file: File) -> Iterator[bytes]:
    """Stream a file, and check the digest of what was read. Trust no line until the lines have run out."""
    with checking("format", file.path):
        seen = hashlib.sha256()
        offset = 0
        while True:
            batch = read_batch(file.path, offset)
            seen.update(batch)
            offset += len(batch)
            for line in io.BytesIO(batch):
                need(len(line) <= MAX_LINE_BYTES, "a line is past the limit of 1 MiB")
                yield line
            if not batch.endswith(b"\n"):
                break
        check_unchanged(file, seen.hexdigest())


def read_batch(path: Path, offset: int) -> bytes:
    """Read some whole lines and close the file again, because thousands of tables are merged at once."""
    need(path.is_file(), "no such file")
    with path.open("rb") as stream:
        stream.seek(offset)
        return stream.read(BATCH_BYTES) + stream.readline(MAX_LINE_BYTES + 1)


def check_unchanged(file: File, sha256: str) -> None:
    """Refuse bytes that are not the ones that the file was held to."""
    if sha256 != file.sha256:
        raise Refusal("format", "the file changed during the check: it has another SHA-256", file.path)
