"""Put an entry before the independent checker. Nothing here needs trust: it only unpacks and proposes."""

from collections.abc import Collection
from pathlib import Path
from tempfile import TemporaryDirectory

from gmpy2 import mpq

from torusqmc import checker
from torusqmc.catalog.entries import Entry
from torusqmc.catalog.evidence import unpack_evidence
from torusqmc.cells.minimize import minimize_cells
from torusqmc.errors import TorusError
from torusqmc.files import follow
from torusqmc.model.limits import MAX_SHIPPED_BOUND
from torusqmc.stored.receipts import checking
from torusqmc.stored.shards import dimension_key, merged_classes, served_range
from torusqmc.stored.witnesses import write_minima


def verify_entry(entry: Entry, archive: Path, *, replay: bool = True, replayed: Collection[str] = ()) -> str:
    """Return the entry's claim in the checker's words, or raise TorusError."""
    with TemporaryDirectory(prefix="torusqmc-") as name:
        folder = Path(name)
        unpack_evidence(archive, folder)
        try:
            is_searched = entry.content["method"] not in ("heuristic", "lattice")
            witnesses = _make_witnesses(entry, folder) if is_searched else None
        except (KeyError, TypeError, IndexError) as error:
            raise TorusError(f"the entry or its evidence is malformed, at {error}") from error
        verify = checker.verify_space_entry if "dimension" in entry.content else checker.verify_entry
        with checking():
            return verify(entry.data, folder, witnesses, replay=replay, replayed=replayed)


def verify_bound(entry: Entry, archive: Path) -> str | None:
    """Return the claim of a bound, or None if its floor is too large to ship."""
    if entry.content["n"] > MAX_SHIPPED_BOUND:
        return None
    with TemporaryDirectory(prefix="torusqmc-") as name:
        unpack_evidence(archive, Path(name))
        with checking():
            return checker.verify_bound(entry.data, Path(name))


def _make_witnesses(entry: Entry, folder: Path) -> Path:
    """Witnesses are too large to ship, and quick to find again."""
    evidence, table = entry.content.get("evidence", entry.content), folder / "witnesses.jsonl"
    shards = [follow(folder, named) for named in evidence["shards"]]
    classes = merged_classes(follow(folder, evidence["plan"]), shards)
    dimension = dimension_key(entry.content)
    gamma = mpq(entry.content["gamma"]) if dimension else served_range(entry.content)[1]
    write_minima(table, entry.content["n"], gamma, dimension, minimize_cells(classes, gamma, **dimension))
    return table
