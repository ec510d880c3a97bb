"""Refuse an output file before the work that it is to hold."""

import os
from collections.abc import Collection
from pathlib import Path
from tempfile import TemporaryDirectory

from torusqmc.errors import TorusError
from torusqmc.files import atomic_path


def check_output(path: Path, suffixes: Collection[str]) -> None:
    """Refuse a name with none of these endings, or one that cannot be written. This leaves nothing behind."""
    if os.path.isdir(path):
        raise TorusError(f"cannot write {path}: it is a folder")
    if path.suffix.lower() not in suffixes:
        *others, last = suffixes
        raise TorusError(f"cannot tell the format of {path}: end its name in {', '.join(others)} or {last}")
    # Permissions do not tell all, so the file and its missing folders are made once, in a trial folder.
    whole = path.absolute()
    existing = next((folder for folder in whole.parents if os.path.lexists(folder)), whole.parent)
    missing = [part for part in whole.relative_to(existing).parts if part != ".."]
    try:
        with (
            TemporaryDirectory(prefix=".", dir=existing) as trial,
            atomic_path(Path(trial, *missing)) as file,
        ):
            file.touch()
    except (OSError, TorusError) as error:
        cause = getattr(error.__cause__ or error, "strerror", None) or error
        raise TorusError(f"cannot write {path}: {cause}") from None
