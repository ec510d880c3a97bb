"""Let the command that was killed be the command that resumes."""

import fcntl
import shutil
from contextlib import suppress
from pathlib import Path
from typing import IO


def clear_dead_locks(metadata: Path) -> IO[str] | None:
    """Remove Snakemake's lock files if no run is alive here. Keep the result open while this one is.

    Those files outlive a killed run. A lock of the operating system does not, so every run holds one.
    """
    with suppress(OSError):  # without such locks, `snakemake --unlock` is still there
        metadata.mkdir(exist_ok=True)
        running = (metadata / "torusqmc-running").open("a+")
        with suppress(BlockingIOError):
            fcntl.flock(running, fcntl.LOCK_EX | fcntl.LOCK_NB)
            shutil.rmtree(metadata / "locks", ignore_errors=True)
        fcntl.flock(running, fcntl.LOCK_SH)
        return running
    return None
