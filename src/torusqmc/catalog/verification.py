"""Put an entry before the independent checker. Nothing here needs trust: it only unpacks and proposes."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from gmpy2 import mpq

from torusqmc import checker
from torusqmc.cells.minimize import minimize_cells
from torusqmc.errors import TorusError
from torusqmc.files import follow
from torusqmc.methods.chain import File
from torusqmc.methods.table import labelled
from torusqmc.stored.archive import unpack_evidence
from torusqmc.stored.entry import Classes, Entry
from torusqmc.stored.receipts import checking
from torusqmc.stored.shards import merged_classes
from torusqmc.stored.witnesses import write_minima


def verify_entry(entry: Entry, archive: Path, *, replay: bool = True, replayed: Collection[str] = ()) -> str:
    """Return the entry's claim in the checker's words, or raise TorusError."""
    method = labelled(entry.content.case, entry.content.method)
    with unpacked(archive) as folder:
        witnesses = _make_witnesses(entry, folder) if File.WITNESSES in method.files else None
        verify = checker.verify_entry if isinstance(entry.content, Classes) else checker.verify_space_entry
        with checking():
            return verify(entry.data, folder, witnesses, replay=replay, replayed=replayed)


@contextmanager
def unpacked(archive: Path) -> Iterator[Path]:
    """Yield a folder that holds an entry's evidence."""
    with TemporaryDirectory(prefix="torusqmc-") as name:
        unpack_evidence(archive, Path(name))
        yield Path(name)


def _make_witnesses(entry: Entry, folder: Path) -> Path:
    """Witnesses are too large to ship, and quick to find again."""
    case, evidence, table = entry.content.case, entry.content.evidence, folder / "witnesses.jsonl"
    gamma, dimension = mpq(case.space.gamma), case.space.dimension
    try:
        if evidence.plan is None:
            raise KeyError("plan")
        shards = [follow(folder, named) for named in evidence.shards]
        classes = merged_classes(follow(folder, evidence.plan), shards)
        write_minima(table, case.n, gamma, dimension, minimize_cells(classes, gamma, dimension=dimension))
    except (KeyError, TypeError, IndexError) as error:
        raise TorusError(f"the entry or its evidence is malformed, at {error}") from error
    return table
