"""What must happen before Snakemake reads the Snakefile. The default profile calls `prepare`."""

import os
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

from torusqmc.errors import TorusError
from torusqmc.pipeline.unchanged import answer_if_unchanged


@cache  # Snakemake reads a profile more than once
def prepare() -> None:
    """Stop if there is nothing to do, and keep Snakemake from failing on a config file or a home."""
    if answer_if_unchanged(sys.argv[1:]):
        os._exit(0)  # nothing is open yet, and unloading Snakemake would take a fifth of the time
    _find_a_cache_folder()
    # Snakemake loads --configfile itself, as UTF-8 and with a traceback if that fails.
    if settings := sys.modules.get("snakemake.settings.types"):
        settings.load_configfile = _read_or_stop  # type: ignore[attr-defined]


def _read_or_stop(path: str) -> dict[str, Any]:
    from torusqmc.pipeline.configfile import read_config

    try:
        return read_config(Path(path))
    except TorusError as error:
        sys.exit(f"config error: {error}")


def _find_a_cache_folder() -> None:
    """Snakemake and the compiled kernels need one. Under a read-only home, the run gets its own."""
    usual = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "snakemake")
    try:
        usual.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=usual).close()
    except OSError:
        os.environ["XDG_CACHE_HOME"] = _temporary_folder().name


@cache  # it is removed when Python exits
def _temporary_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="torusqmc-cache-", ignore_cleanup_errors=True)
