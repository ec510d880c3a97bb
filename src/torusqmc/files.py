"""Stored formats: versioned JSON documents and JSON Lines tables, written atomically."""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypedDict

from torusqmc.errors import TorusError

PACKAGE = Path(__file__).resolve().parent
# Where the Snakefile, the configs and the Coq sources lie: inside the package in a wheel, else the checkout.
PROJECT = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parents[1]
FORMAT_VERSION = 1
PARTIAL_FILES = ".*.[0-9]*.partial*"  # what `atomic_path` leaves when its process is killed
Document = dict[str, Any]
Kinds = str | tuple[str, ...]  # a format, or the formats in which one record may be stored


class Reference(TypedDict):
    """A file, by its place in the results folder and by its content."""

    path: str
    sha256: str


@contextmanager
def atomic_path(path: Path, *, sync: bool = True) -> Iterator[Path]:
    """Yield a temporary path that replaces `path` only if the block succeeds.

    Without `sync` a power cut may damage the file, which only a cache with a checksum can afford.
    """
    # The suffix is kept, since NumPy and Matplotlib choose the format by it.
    temporary = path.with_name(f".{path.stem}.{os.getpid()}.partial{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        if sync:
            with temporary.open("r+b") as written:  # Windows syncs only a handle that may write
                os.fsync(written.fileno())
        temporary.replace(path)
    except OSError as error:
        raise TorusError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def cache_root() -> Path:
    """Return the folder for what the package can make again."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(os.environ.get("TORUSQMC_CACHE") or Path(user_cache, "torusqmc"))


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_path(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")


def digest(path: Path) -> str:
    """Return the SHA-256 by which one file names another."""
    with _reading(path), path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def digest_of(data: bytes) -> str:
    """Return the digest of a file with these bytes."""
    return hashlib.sha256(data).hexdigest()


def reference(results: Path, path: Path) -> Reference:
    """Name a file as it is now."""
    return {"path": path.relative_to(results).as_posix(), "sha256": digest(path)}


def follow(results: Path, named: Reference) -> Path:
    """Return the file of a reference, if it has not changed."""
    path = results / named["path"]
    if digest(path) != named["sha256"]:
        raise TorusError(f"{path} is truncated or has changed since it was used: delete it and run again")
    return path


def write_document(path: Path, kind: str, content: Document) -> None:
    """Write a JSON object of the format `torusqmc-<kind>`, a key to a line."""
    write_text(path, document_text(kind, content))


def document_text(kind: str, content: Document) -> str:
    """Return what `write_document` writes."""
    lines = [f" {_encode(key)}: {_encode(value)}" for key, value in _stamped(kind, content).items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def read_document(path: Path, kind: Kinds, **expected: object) -> Document:
    """Read a document, and refuse it as foreign unless it has the `expected` fields."""
    return parse_document(read_bytes(path), path, kind, **expected)


def read_bytes(path: Path) -> bytes:
    """Read a file once, where its digest and its content must be of the same bytes."""
    with _reading(path):
        return path.read_bytes()


def parse_document(data: bytes, path: Path, kind: Kinds, **expected: object) -> Document:
    """Do as `read_document`, with the bytes that were read from `path`."""
    with _reading(path):
        return _checked(path, json.loads(data), kind, expected)


def write_table(path: Path, kind: str, header: Document, rows: Iterable[Any]) -> int:
    """Stream a header line, a line a row and a closing line that seals both. Return the row count."""
    with atomic_path(path) as temporary, temporary.open("wb") as stream:
        seal, count = hashlib.sha256(), 0
        stream.write(line := _encode(_stamped(kind, header)).encode() + b"\n")
        seal.update(line)
        for row in rows:
            stream.write(line := _encode(row).encode() + b"\n")
            seal.update(line)
            count += 1
        stream.write(_encode({"rows": count, "sha256": seal.hexdigest()}).encode() + b"\n")
    return count


def read_header(path: Path, kind: str, **expected: object) -> Document:
    """Read a table's header line."""
    with _reading(path), path.open("rb") as stream:
        return _checked(path, json.loads(stream.readline()), kind, expected)


def read_rows(path: Path, kind: str, **expected: object) -> Iterator[Any]:
    """Stream a table's rows, once its seal shows that it is whole."""
    read_header(path, kind, **expected)
    with _reading(path), path.open("rb") as stream:
        seal, count, last = hashlib.sha256(), -1, stream.readline()
        for line in stream:
            seal.update(last)
            count, last = count + 1, line
        if json.loads(last) != {"rows": count, "sha256": seal.hexdigest()}:
            raise _damaged(path)
        stream.seek(0)
        stream.readline()
        for _ in range(count):
            yield json.loads(stream.readline())


@contextmanager
def fields_of(path: Path) -> Iterator[None]:
    """Name the file, if a record that is being made from it lacks a field or has one of another type."""
    try:
        yield
    except TorusError:
        raise
    except (KeyError, IndexError, TypeError, ValueError, ZeroDivisionError) as error:
        raise _damaged(path) from error


def _encode(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _stamped(kind: str, content: Document) -> Document:
    return {"format": f"torusqmc-{kind}", "version": FORMAT_VERSION, **content}


def _damaged(path: Path) -> TorusError:
    return TorusError(f"{path} is truncated or damaged: delete it and run again")


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise TorusError(f"cannot read {path}: {error.strerror or error}") from error
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise _damaged(path) from error


def _checked(path: Path, content: object, kind: Kinds, expected: Document) -> Document:
    formats = [f"torusqmc-{each}" for each in ([kind] if isinstance(kind, str) else kind)]
    if not isinstance(content, dict) or content.get("format") not in formats:
        raise TorusError(f"{path} is not a {formats[0]} file: delete it and run again")
    if content.get("version") != FORMAT_VERSION:
        raise TorusError(f"{path} has format version {content.get('version')!r}, not {FORMAT_VERSION}")
    for key, value in expected.items():
        if content.get(key) != value:
            raise TorusError(
                f"{path} is foreign, with {key} {content.get(key)!r} for {value!r}: delete it and run again"
            )
    return content
