"""Answer "nothing to be done" without building the graph of jobs.

A run that ends well leaves a stamp: its command, and the size and dates of every file that Snakemake's
decision rests on. If the same plain command finds all of them as they were, the decision is the same.
In every other case Snakemake decides.
"""

import argparse
import hashlib
import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from torusqmc.errors import TorusError
from torusqmc.files import write_text

STAMP = Path(".snakemake", "torusqmc-stamp.json")
STAMP_VERSION = 1
NOTHING_TO_DO = "Nothing to be done (all requested files are present and up to date)."


class Command(NamedTuple):
    """A command that only says what to make, and where."""

    identity: str
    directory: Path


def plain_command(arguments: Sequence[str], folder: str) -> Command | None:
    """Return None if any option might ask for more than bringing the targets up to date."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    parser.add_argument("targets", nargs="*")
    parser.add_argument("--cores", "-c", "--jobs", "-j", nargs="?")
    parser.add_argument("--config", "-C", nargs="*")
    parser.add_argument("--configfile", "--configfiles", nargs="+")
    parser.add_argument("--snakefile", "-s")
    parser.add_argument("--workflow-profile")
    parser.add_argument("--directory", "-d", default=".")
    try:
        known, unknown = parser.parse_known_args(arguments)
    except argparse.ArgumentError:
        return None
    if unknown or any(name.startswith("SNAKEMAKE_") for name in os.environ):
        return None
    return Command(repr((sys.prefix, folder, list(arguments))), Path(folder, known.directory))


def state_of(places: Iterable[Path]) -> str:
    """Return a digest that changes if any file at or under these places is made, changed or removed."""
    lines = sorted(line for place in places for line in _describe(str(place)))
    return hashlib.sha256("\n".join(lines).encode(errors="surrogateescape")).hexdigest()


def write_stamp(command: Command, places: list[Path], message: str) -> None:
    """Record that `command` has nothing to do while `places` stay as they are."""
    stamp = {
        "version": STAMP_VERSION,
        "command": command.identity,
        "places": list(map(str, places)),
        "state": state_of(places),
        "message": message,
    }
    with suppress(TorusError):  # without a stamp the next run only takes longer
        write_text(command.directory / STAMP, json.dumps(stamp))


def answer_if_unchanged(arguments: Sequence[str]) -> bool:
    """Print what Snakemake would, if the stamp shows that it has nothing to do."""
    command = plain_command(arguments, os.getcwd())
    if command is None:
        return False
    with suppress(OSError, ValueError, KeyError, TypeError):
        stamp = json.loads((command.directory / STAMP).read_bytes())
        same_command = (stamp["version"], stamp["command"]) == (STAMP_VERSION, command.identity)
        if same_command and stamp["state"] == state_of(map(Path, stamp["places"])):
            print(f"{NOTHING_TO_DO}\n{stamp['message']}".rstrip(), file=sys.stderr, flush=True)
            return True
    return False


def _describe(path: str) -> Iterator[str]:
    if os.path.isdir(path):
        for name in os.listdir(path):
            if name != "__pycache__":
                yield from _describe(os.path.join(path, name))
    else:
        with suppress(FileNotFoundError, NotADirectoryError):
            status = os.stat(path)  # unlike the others, st_ctime cannot be set back
            yield f"{path} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
