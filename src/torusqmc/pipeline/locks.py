"""Let the command that was killed be the command that resumes.

Snakemake's lock files outlive a killed run. A lock of the operating system does not, so every run holds
one too. But that lock may be local to a host, so it says nothing about a run on another one. Each run
therefore signs its lock files with its host's name, and only that host clears them.
"""

import fcntl
import socket
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO

from torusqmc.files import PARTIAL_FILES, digest_of

METADATA = Path(".snakemake")
LOCKS = METADATA / "locks"


def clear_after_dead_runs(results: Path) -> IO[str] | None:
    """Remove what this host's dead runs left. Keep the result open for as long as this run lives."""
    with suppress(OSError):  # without such locks, `snakemake --unlock` is still there
        METADATA.mkdir(exist_ok=True)
        running = (METADATA / "torusqmc-running").open("a+")
        with suppress(BlockingIOError):
            fcntl.flock(running, fcntl.LOCK_EX | fcntl.LOCK_NB)
            _clear_signed_locks()
            if not any(LOCKS.glob("*.lock")):  # so no run is writing, here or elsewhere
                for partial in results.rglob(PARTIAL_FILES):
                    partial.unlink()
        fcntl.flock(running, fcntl.LOCK_SH)
        return running
    return None


def sign_locks(lock_files: Iterable[str]) -> None:
    """Record that these lock files are this host's. Snakemake removes the record along with them."""
    with suppress(OSError), _signature().open("a", encoding="utf-8") as signature:
        signature.writelines(f"{Path(file).name}\n" for file in lock_files)


def _clear_signed_locks() -> None:
    if _signature().exists():
        signed = _signature().read_text(encoding="utf-8").split()
        _signature().unlink()  # first, since a name that is free again may go to another host
        for lock in LOCKS.glob("*.lock"):
            if lock.name in signed:
                lock.unlink()


def _signature() -> Path:
    return LOCKS / f"host-{digest_of(socket.gethostname().encode())[:16]}"
