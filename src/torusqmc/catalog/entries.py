"""The shipped entries, and the manifest that lists the digest of each one that the checker passed."""

from dataclasses import dataclass
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import (
    Document,
    atomic_path,
    digest_of,
    parse_document,
    read_bytes,
    read_document,
    write_document,
)

DATA = Path(__file__).parents[1] / "data"
MANIFEST = "manifest.json"


@dataclass(frozen=True)
class Entry:
    """An entry's bytes, which go to the checker, and what they say."""

    data: bytes
    content: Document


def entry_path(folder: Path, n: int) -> Path:
    """Return where a catalogue keeps the entry of N."""
    return folder / f"n{n:03d}.json"


def evidence_path(folder: Path, n: int) -> Path:
    """Return where it keeps that entry's evidence."""
    return folder / "evidence" / f"n{n:03d}.tar.xz"


def shipped_digests() -> dict[int, str]:
    """Return the manifest, by increasing N."""
    try:
        return dict(
            sorted((n, sha256) for n, sha256 in read_document(DATA / MANIFEST, "manifest")["entries"])
        )
    except (KeyError, TypeError, ValueError) as error:
        raise TorusError(f"{DATA / MANIFEST} is missing or damaged: install torusqmc again") from error


def load_entry(n: int, sha256: str) -> Entry:
    """Read a shipped entry, and refuse it unless it is the one that the manifest lists."""
    path = entry_path(DATA, n)
    data = read_bytes(path)
    if digest_of(data) != sha256:
        raise TorusError(f"{path} has changed since the checker passed it: install torusqmc again")
    return Entry(data, parse_document(data, path, "catalog", n=n))


def ship_entries(paths: list[Path]) -> None:
    """Copy exported entries and their evidence into the package, and list them in its manifest."""
    digests = shipped_digests() if (DATA / MANIFEST).exists() else {}
    files: dict[Path, bytes] = {}
    for path in paths:
        data = read_bytes(path)
        n = parse_document(data, path, "catalog")["n"]
        digests[n] = digest_of(data)
        read_document(receipt_path(path), "entry-verdict", entry=digests[n])
        files[entry_path(DATA, n)] = data
        files[evidence_path(DATA, n)] = read_bytes(evidence_path(path.parent, n))
    for target, data in files.items():
        with atomic_path(target) as temporary:
            temporary.write_bytes(data)
    write_document(DATA / MANIFEST, "manifest", {"entries": sorted(digests.items())})


def receipt_path(entry: Path) -> Path:
    """Return where an export records that the checker passed this entry."""
    return entry.parent / "verdicts" / entry.name
