"""The shipped entries, and the manifest that lists the digest of each one that the checker passed."""

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import atomic_path, digest_of, read_bytes, read_document, write_document, write_text
from torusqmc.floors.floor import FloorBound
from torusqmc.model.entry_names import bound_name, entry_case, entry_name, is_bound
from torusqmc.model.space import Space
from torusqmc.stored.entry import Bound, Entry

DATA = Path(__file__).parents[1] / "data"
MANIFEST = "manifest.json"


def entry_path(folder: Path, name: str) -> Path:
    """Return where a catalogue keeps an entry."""
    return folder / f"{name}.json"


def evidence_path(folder: Path, name: str) -> Path:
    """Return where it keeps that entry's evidence."""
    return folder / "evidence" / f"{name}.tar.xz"


class Catalog:
    """What ships. An entry is refused unless it is the one that the manifest lists, under its own name."""

    def __init__(self) -> None:
        try:
            self.digests: Mapping[str, str] = dict(read_document(DATA / MANIFEST, "manifest")["entries"])
        except (KeyError, TypeError, ValueError) as error:
            raise TorusError(f"{DATA / MANIFEST} is missing or damaged: install torusqmc again") from error
        self.bound_names = [name for name in self.digests if is_bound(name)]
        self.entry_names = [name for name in self.digests if not is_bound(name)]

    def entry(self, name: str) -> Entry:
        entry = Entry.parse(self._read(name), entry_path(DATA, name))
        _check_name(name, entry_name(entry.content.case))
        return entry

    def bound(self, name: str) -> Bound:
        bound = Bound.parse(self._read(name), entry_path(DATA, name))
        _check_name(name, bound_name(bound.n, Fraction(str(bound.claim.nu))))
        return bound

    def entries_like(self, n: int, space: Space) -> list[Entry]:
        """Return the entries of N whose space is this one but for its weights, with the proofs first."""
        cases = {entry_case(name): name for name in self.entry_names if name.startswith(f"n{n:03d}")}
        alike = [
            case for case in sorted(cases) if case.n == n and case.space.differences == space.differences
        ]
        return sorted(
            (self.entry(cases[case]) for case in alike), key=lambda own: own.content.status != "proved"
        )

    def floors(self, n: int) -> list[tuple[bytes, FloorBound]]:
        """Return each entry that bounds the sets of N points in the plane, with what it claims of them."""
        claims = [(bound.data, bound.claim.at(n)) for bound in map(self.bound, self.bound_names)]
        return claims + [(own.data, own.floor) for own in self.entries_like(n, Space.of(1)) if own.floor]

    def _read(self, name: str) -> bytes:
        path = entry_path(DATA, name)
        data = read_bytes(path)
        if digest_of(data) != self.digests[name]:
            raise TorusError(f"{path} has changed since the checker passed it: install torusqmc again")
        return data


def write_entry(path: Path, data: bytes, receipt: Path, claim: str) -> None:
    """Write an entry that the checker has passed, and the receipt that `ship_entries` asks for."""
    write_text(path, data.decode())
    write_document(receipt, "entry-verdict", {"entry": digest_of(data), "claim": claim})


def ship_entries(paths: list[Path]) -> None:
    """Copy exported entries and their evidence into the package, and list them in its manifest."""
    digests = dict(Catalog().digests) if (DATA / MANIFEST).exists() else {}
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


def _check_name(listed: str, own: str) -> None:
    if listed != own:
        path = entry_path(DATA, listed)
        raise TorusError(f"{path} holds another entry than its name says: install torusqmc again")
