"""`torusqmc run`: hand over to Snakemake with the packaged workflow."""

import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NoReturn

from torusqmc.errors import TorusError
from torusqmc.pipeline.unchanged import answer_if_unchanged

CONFIG_OPTIONS = ("--configfile", "--configfiles")
PROFILE_OPTIONS = ("--profile", "--workflow-profile")
DEFAULT_PROFILE = "profiles/default"


def run_workflow(options: Sequence[str]) -> NoReturn:
    """Become Snakemake, so that signals and the exit status are its own."""
    command = snakemake_command(options, workflow_root())
    if answer_if_unchanged(command[command.index("snakemake") + 1 :]):
        raise SystemExit(0)
    os.execv(command[0], command)


def workflow_root() -> Path:
    """Return the folder of the Snakefile: inside the package in a wheel, else the checkout."""
    package = Path(__file__).resolve().parents[1]
    for root in (package / "_workflow", package.parents[1]):
        if (root / "Snakefile").is_file():
            return root
    raise TorusError(f"the workflow is missing from {package}: install torusqmc again")


def snakemake_command(options: Sequence[str], root: Path) -> list[str]:
    """Return the command line, with packaged configs and profiles in place of those not found here."""
    # -P keeps the user's own Python files in this folder from shadowing modules.
    command = [sys.executable, "-P", "-m", "snakemake", "-s", str(root / "Snakefile")]
    if not any(option.partition("=")[0] == "--workflow-profile" for option in options):
        # Left to itself, Snakemake would take anything here that is called `default` for the profile.
        command += ["--workflow-profile", _local_or_packaged(DEFAULT_PROFILE, root)]
    return command + list(_with_packaged_paths(options, root))


def _with_packaged_paths(options: Sequence[str], root: Path) -> Iterator[str]:
    current = ""
    for word in options:
        if word.startswith("-"):
            current, equals, value = word.partition("=")
            if equals and current in CONFIG_OPTIONS + PROFILE_OPTIONS:
                word = f"{current}={_local_or_packaged(value, root)}"
            if equals:
                current = ""
        elif current in CONFIG_OPTIONS + PROFILE_OPTIONS:
            word = _local_or_packaged(word, root)
            if current in PROFILE_OPTIONS:  # they take one value, and a config option takes many
                current = ""
        yield word


def _local_or_packaged(path: str, root: Path) -> str:
    is_packaged = Path(path).parts[:1] in (("config",), ("profiles",)) and (root / path).exists()
    return str(root / path) if is_packaged and not Path(path).exists() else path
