"""A table's seal: the digest of the table and of every file behind it, as the checker passed them.

Snakemake goes by dates, and misses a file that was swapped for an older one. So whatever repeats a table's
claims first holds the files against its seal.
"""

from collections.abc import Iterable
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import (
    Reference,
    digest,
    digest_of,
    fields_of,
    read_bytes,
    read_document,
    write_document,
    write_text,
)

_NAMED_AT_MOST = 5


def seal_path(table: Path) -> Path:
    """Return where the seal of a table lies."""
    return table.with_suffix(".seal.json")


def write_sealed(results: Path, texts: dict[Path, str], checked: Iterable[Reference]) -> None:
    """Write a table, any files that repeat it, and its seal, unless a file behind it has changed."""
    digests: dict[str, str] = {}
    for named in checked:
        if digests.setdefault(named["path"], named["sha256"]) != named["sha256"]:
            raise _changed([results / named["path"]])
    if changed := _differing(results, digests):
        raise _changed(changed)
    for path, text in texts.items():
        write_text(path, text)
        digests[path.relative_to(results).as_posix()] = digest_of(text.encode())
    write_document(seal_path(next(iter(texts))), "seal", {"files": digests})


def check_seal(results: Path, table: Path) -> set[Path]:
    """Return the files behind a table, or name those that are missing or not as the checker passed them."""
    seal = seal_path(table)
    with fields_of(seal):
        digests = dict(read_document(seal, "seal")["files"])
        if changed := _differing(results, digests):
            raise _changed(changed)
    return {results / name for name in digests}


def read_unchanged(results: Path, named: Reference) -> bytes:
    """Return the bytes of a file, if they are those that were checked."""
    data = read_bytes(results / named["path"])
    if digest_of(data) != named["sha256"]:
        raise _changed([results / named["path"]])
    return data


def _differing(results: Path, digests: dict[str, str]) -> list[Path]:
    files = {results / name: checked for name, checked in digests.items()}
    return [path for path, checked in files.items() if not path.is_file() or digest(path) != checked]


def _changed(paths: list[Path]) -> TorusError:
    names = ", ".join(map(str, paths[:_NAMED_AT_MOST]))
    if len(paths) == 1:
        return TorusError(f"{names} is not as the checker passed it: delete it and run again")
    more = f" and {len(paths) - _NAMED_AT_MOST} more" if len(paths) > _NAMED_AT_MOST else ""
    return TorusError(f"{names}{more} are not as the checker passed them: delete them and run again")
