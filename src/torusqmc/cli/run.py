"""`torusqmc run`: hand over to Snakemake with the packaged workflow."""

import json
import os
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NoReturn

from torusqmc.errors import TorusError
from torusqmc.files import PROJECT, digest_of, write_text
from torusqmc.pipeline.configfile import is_for_snakemake, read_config

CONFIG_OPTIONS = ("--configfile", "--configfiles")
PROFILE_OPTIONS = ("--profile", "--workflow-profile")
DEFAULT_PROFILE = "profiles/default"
METADATA = Path(".snakemake")


def run_workflow(options: Sequence[str]) -> NoReturn:
    """Become Snakemake, so that signals and the exit status are its own."""
    if not (PROJECT / "Snakefile").is_file():
        raise TorusError(f"the workflow is missing from {PROJECT}: install torusqmc again")
    command = snakemake_command(options, _readable_config)
    _find_a_cache_folder()
    os.execv(command[0], command)


def snakemake_command(options: Sequence[str], prepare_config: Callable[[str], str] = str) -> list[str]:
    """Return the command line, with packaged configs and profiles in place of those not found here."""
    # -P keeps the user's own Python files in this folder from shadowing modules.
    command = [sys.executable, "-P", "-m", "snakemake", "-s", str(PROJECT / "Snakefile")]
    if not any(option.partition("=")[0] == "--workflow-profile" for option in options):
        # Left to itself, Snakemake would take anything here that is called `default` for the profile.
        command += ["--workflow-profile", _local_or_packaged(DEFAULT_PROFILE)]
    return command + list(_with_packaged_paths(options, prepare_config))


def _with_packaged_paths(options: Sequence[str], prepare_config: Callable[[str], str]) -> Iterator[str]:
    def located(option: str, path: str) -> str:
        if option in CONFIG_OPTIONS:
            return prepare_config(_local_or_packaged(path))
        return _local_or_packaged(path) if option in PROFILE_OPTIONS else path

    current = ""
    for word in options:
        if not word.startswith("-"):
            yield located(current, word)
            current = current if current in CONFIG_OPTIONS else ""  # only a config option takes many
        elif "=" in word:
            option, _, value = word.partition("=")
            yield f"{option}={located(option, value)}"
            current = ""
        else:
            yield (current := word)


def _local_or_packaged(path: str) -> str:
    is_packaged = Path(path).parts[:1] in (("config",), ("profiles",)) and (PROJECT / path).exists()
    return str(PROJECT / path) if is_packaged and not Path(path).exists() else path


def _readable_config(path: str) -> str:
    """Refuse a bad config in one line. Snakemake reads only UTF-8, so it gets a copy of any other."""
    config = read_config(Path(path))
    if config and is_for_snakemake(Path(path)):
        return path
    text = json.dumps(config, default=str)
    copy = METADATA.absolute() / f"torusqmc-config-{digest_of(text.encode())[:16]}" / Path(path).name
    write_text(copy, text)
    return str(copy)


def _find_a_cache_folder() -> None:
    """Snakemake and the compiled kernels need one. Under a read-only home, the run keeps its own."""
    usual = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "snakemake")
    try:
        usual.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=usual).close()
    except OSError:
        os.environ["XDG_CACHE_HOME"] = str(METADATA.absolute() / "torusqmc-cache")
