"""Let the command that was killed be the command that resumes.

Snakemake's locks outlive a killed run. A lock of the operating system does not, so every run holds one on
a file of its own. Such a lock may be local to a host, so the file is named after its host, and only that
host can tell that the run is dead. Once all runs are, `snakemake --unlock` is safe, and we run it.
"""

import atexit
import fcntl
import os
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from torusqmc.files import PARTIAL_FILES, digest_of

METADATA = Path(".snakemake")
RUNS = METADATA / "torusqmc-runs"


def recover_and_register(results: Path) -> None:
    """Clear what dead runs left, if no other is alive. Then mark this run as alive until Python exits."""
    with suppress(OSError):  # without such locks, Snakemake's own message asks for --unlock
        RUNS.mkdir(parents=True, exist_ok=True)
        with (RUNS / "turn").open("a") as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)
            earlier = list(RUNS.glob("*.run"))
            if earlier and all(map(_is_dead, earlier)) and _unlock():
                for path in (*results.rglob(PARTIAL_FILES), *earlier):
                    path.unlink()
            own, name = tempfile.mkstemp(".run", _host(), RUNS.absolute())
            atexit.register(Path(name).unlink, missing_ok=True)
            fcntl.flock(own, fcntl.LOCK_EX)


def _is_dead(run: Path) -> bool:
    if not run.name.startswith(_host()):
        return False
    with suppress(BlockingIOError), run.open("a") as stream:
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return True
    return False


def _unlock() -> bool:
    """Unlock each of Snakemake's two stores that this folder has used."""
    backends = ["file", *(["db"] if (METADATA / "metadata.db").exists() else [])]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("SNAKEMAKE_")}
    with tempfile.NamedTemporaryFile(suffix=".smk") as empty:
        command = [sys.executable, "-P", "-m", "snakemake", "--unlock", "--snakefile", empty.name]
        command += ["--workflow-profile", "none", "--persistence-backend"]
        runs = [subprocess.run([*command, each], env=environment, capture_output=True) for each in backends]
    return all(run.returncode == 0 for run in runs)


def _host() -> str:
    return f"{digest_of(socket.gethostname().encode())[:16]}-"
