"""Unpack gzip and zip, never past the size limit."""

import gzip
import io
import zipfile
import zlib

from torusqmc.errors import TorusError

MAX_BYTES = 64 * 2**20
GZIP_MAGIC = b"\x1f\x8b"
ZIP_MAGIC = b"PK\x03\x04"


def check_unpacked_size(size: int) -> None:
    """Refuse what unpacks to more than a file may have."""
    if size > MAX_BYTES:
        raise TorusError(f"the file unpacks to more than the limit of {MAX_BYTES // 2**20} MiB")


def gunzip(data: bytes) -> bytes:
    """Return the content of a .gz file."""
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            content = stream.read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise TorusError("the .gz file is cut off or damaged") from None
    check_unpacked_size(len(content))
    return content


def unzip(data: bytes) -> dict[str, bytes]:
    """Return the files in a zip archive by name."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [m for m in archive.infolist() if not m.filename.startswith("__MACOSX/")]
            check_unpacked_size(sum(member.file_size for member in members))
            return {m.filename: _read(archive, m) for m in members if not m.filename.endswith("/")}
    except TorusError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError):
        raise TorusError("the zip archive (.xlsx, .npz) is cut off, damaged or encrypted") from None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # The stated size may be false. Only these methods stop at it, and only in a read of that length.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise TorusError("the zip archive has an unusual compression: unpack it first")
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)
