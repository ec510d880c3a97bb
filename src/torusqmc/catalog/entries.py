"""The shipped entries, and the manifest that lists the digest of each one that the checker passed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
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
    write_text,
)
from torusqmc.model.gamma import gamma_from_label, gamma_label
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.model.space import Space

DATA = Path(__file__).parents[1] / "data"
MANIFEST = "manifest.json"
_SIX = Fraction(MAX_CONVEX_GAMMA)


@dataclass(frozen=True)
class Entry:
    """An entry's bytes, which go to the checker, and what they say."""

    data: bytes
    content: Document


def entry_name(n: int, reach: Fraction = _SIX) -> str:
    """Return the name of the entry of N that serves γ up to `reach`."""
    return f"n{n:03d}" + (f"_to{gamma_label(reach)}" if reach > MAX_CONVEX_GAMMA else "")


def space_entry_name(n: int, space: Space) -> str:
    """Return the name of an entry outside the plane's space, which is that of its certificate."""
    return f"n{n:03d}{space.label}_gamma{space.weights_label}"


def is_space_entry(name: str) -> bool:
    """Tell such an entry from one of the plane."""
    return "_gamma" in name


def reaches_of(n: int, names: Iterable[str]) -> list[Fraction]:
    """Return the reach of each entry of N among `names`, in increasing order."""
    parts = (name.partition("_to") for name in names)
    return sorted(
        gamma_from_label(to or str(MAX_CONVEX_GAMMA)) for size, _, to in parts if size == entry_name(n)
    )


def is_bound(name: str) -> bool:
    """Tell an entry that bounds every size from an entry of one size."""
    return name.startswith("bound")


def entry_path(folder: Path, name: str) -> Path:
    """Return where a catalogue keeps an entry."""
    return folder / f"{name}.json"


def evidence_path(folder: Path, name: str) -> Path:
    """Return where it keeps that entry's evidence."""
    return folder / "evidence" / f"{name}.tar.xz"


def shipped_digests() -> dict[str, str]:
    """Return the manifest: the digest of each entry, by its name."""
    try:
        return dict(read_document(DATA / MANIFEST, "manifest")["entries"])
    except (KeyError, TypeError, ValueError) as error:
        raise TorusError(f"{DATA / MANIFEST} is missing or damaged: install torusqmc again") from error


def load_entry(name: str, digests: Mapping[str, str]) -> Entry:
    """Read a shipped entry, and refuse it unless it is the one that the manifest lists."""
    path = entry_path(DATA, name)
    data = read_bytes(path)
    if digest_of(data) != digests[name]:
        raise TorusError(f"{path} has changed since the checker passed it: install torusqmc again")
    if is_bound(name):
        return Entry(data, parse_document(data, path, "bound"))
    if is_space_entry(name):
        content = parse_document(data, path, "space-certificate")
        own_name = space_entry_name(content["n"], Space.from_document(content))
    else:
        content = parse_document(data, path, "catalog")
        own_name = entry_name(content["n"], Fraction(content.get("reach", MAX_CONVEX_GAMMA)))
    if name != own_name:
        raise TorusError(f"{path} holds another entry than its name says: install torusqmc again")
    return Entry(data, content)


def write_entry(path: Path, text: str, receipt: Path, claim: str) -> None:
    """Write an entry that the checker has passed, and the receipt that `ship_entries` asks for."""
    write_text(path, text)
    write_document(receipt, "entry-verdict", {"entry": digest_of(text.encode()), "claim": claim})


def ship_entries(paths: list[Path]) -> None:
    """Copy exported entries and their evidence into the package, and list them in its manifest."""
    digests = shipped_digests() if (DATA / MANIFEST).exists() else {}
    files: dict[Path, bytes] = {}
    for path in paths:
        files[entry_path(DATA, path.stem)] = data = read_bytes(path)
        files[evidence_path(DATA, path.stem)] = read_bytes(evidence_path(path.parent, path.stem))
        digests[path.stem] = digest_of(data)
        read_document(path.parent / "verdicts" / path.name, "entry-verdict", entry=digests[path.stem])
    for target, data in files.items():
        with atomic_path(target) as temporary:
            temporary.write_bytes(data)
    write_document(DATA / MANIFEST, "manifest", {"entries": dict(sorted(digests.items()))})
