"""An entry's evidence: its floor, plan and shards in one archive. The entry holds their digests."""

import io
import lzma
import tarfile
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import Reference, atomic_path, follow, read_bytes

_MAX_FILE = 2**30


def pack_evidence(references: list[Reference], results: Path, archive: Path) -> None:
    """Write the archive. It has no date or owner in it, so the same evidence gives the same bytes."""
    with atomic_path(archive) as temporary, tarfile.open(temporary, "w:xz") as packed:
        for named in references:
            data = read_bytes(follow(results, named))
            member = tarfile.TarInfo(named["path"])
            member.size = len(data)
            packed.addfile(member, io.BytesIO(data))


def unpack_evidence(archive: Path, folder: Path) -> None:
    """Unpack the plain files of an archive. Whether they are the right ones is the checker's question."""
    try:
        with tarfile.open(archive, "r:xz") as packed:
            for member in packed:
                target = (folder / member.name).resolve()
                inside = target.is_relative_to(folder.resolve())
                stream = packed.extractfile(member) if member.isfile() else None
                if stream is None or not inside or member.size > _MAX_FILE:
                    raise tarfile.TarError(f"it holds {member.name!r}")
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(stream.read())
    except (OSError, EOFError, lzma.LZMAError, tarfile.TarError) as error:
        raise TorusError(f"cannot unpack {archive}: {error}") from error
