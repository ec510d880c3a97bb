"""What a method's own code is given, and how it is found by its name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from torusqmc.errors import TorusError
from torusqmc.files import Reference, reference
from torusqmc.methods.chain import File
from torusqmc.model.case import Case

Part = Callable[..., Any]


def load_part(name: str | None) -> Part:
    """Import a part, which a method names as `module:function`."""
    if name is None:
        raise TorusError("the method of this case has no code for this step")
    part: Part = resolve_name(name)
    return part


@dataclass(frozen=True)
class Inputs:
    """A case, and the files that its method says this stage reads."""

    case: Case
    results: Path
    files: Mapping[File, list[Path]] = field(default_factory=dict)

    def all(self, kind: File) -> list[Path]:
        """Return the files of one kind: one for each shard, one, or none."""
        return self.files.get(kind, [])

    def one(self, kind: File) -> Path:
        """Return the only file of its kind."""
        if len(paths := self.all(kind)) != 1:
            raise TorusError(f"this step of {self.case} needs one file of the kind {kind}, not {len(paths)}")
        return paths[0]

    def reference(self, kind: File) -> Reference:
        """Name that file, for the one that is made from it."""
        return reference(self.results, self.one(kind))
