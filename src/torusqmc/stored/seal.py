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
    """Write a table, then any files that repeat it, and then its seal."""
    digests = {named["path"]: named["sha256"] for named in checked}
    for path, text in texts.items():
        write_text(path, text)
        digests[path.relative_to(results).as_posix()] = digest_of(text.encode())
    write_document(seal_path(next(iter(texts))), "seal", {"files": digests})


def check_seal(results: Path, table: Path) -> set[Path]:
    """Return the files behind a table, once they are seen to be as the checker passed them."""
    seal = seal_path(table)
    with fields_of(seal):
        digests = dict(read_document(seal, "seal")["files"])
        check_unchanged(results, (Reference(path=name, sha256=sha256) for name, sha256 in digests.items()))
    return {results / name for name in digests}


def check_unchanged(results: Path, checked: Iterable[Reference]) -> None:
    """Name the files that are missing, or not as they were when they were checked."""
    files = dict.fromkeys((results / named["path"], named["sha256"]) for named in checked)
    if changed := [path for path, sha256 in files if not path.is_file() or digest(path) != sha256]:
        raise _changed(changed)


def read_unchanged(results: Path, named: Reference) -> bytes:
    """Return the bytes of a file, if they are those that were checked."""
    data = read_bytes(results / named["path"])
    if digest_of(data) != named["sha256"]:
        raise _changed([results / named["path"]])
    return data


def _changed(paths: list[Path]) -> TorusError:
    names = ", ".join(map(str, paths[:_NAMED_AT_MOST]))
    if len(paths) == 1:
        return TorusError(f"{names} is not as the checker passed it: delete it and run again")
    more = f" and {len(paths) - _NAMED_AT_MOST} more" if len(paths) > _NAMED_AT_MOST else ""
    return TorusError(f"{names}{more} are not as the checker passed them: delete them and run again")
