"""Choose one of the several sets in a file, as --pick says."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import TypeVar

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import is_integer, shown

PICK = "the file seems to hold several sets; choose one with --pick"
MAX_LISTED = 5

Part = TypeVar("Part")


class Picker:
    """The choices of --pick that are still to be made, the outermost first, and a note on each that was."""

    def __init__(self, pick: str | None) -> None:
        self.choices = [] if pick is None else [choice.strip() for choice in pick.split(",")]
        self.notes: list[str] = []

    def choose(self, parts: Mapping[str, Part], kind: str) -> Part:
        """Return the part that the next choice names or counts from 1. A lone part needs no choice."""
        names = list(parts)
        if len(names) == 1 and self.choices[:1] != names:
            return parts[names[0]]
        if not self.choices:
            raise TorusError(f"there are {len(names)} {kind}s, {_listed(names)}: {PICK}")
        choice = self.choices.pop(0)
        if choice not in parts:
            if not is_integer(choice) or not 1 <= int(choice) <= len(names):
                named = "" if all(map(is_integer, names)) else f", and are named {_listed(names)}"
                raise TorusError(f"--pick {shown(choice)}: the {kind}s count from 1 to {len(names)}{named}")
            choice = names[int(choice) - 1]
        self.notes.append(f"read {kind} {choice if is_integer(choice) else shown(choice)} of {len(names)}")
        return parts[choice]

    def check_done(self) -> None:
        """Refuse a choice that had nothing to choose from. The only set is also the first."""
        if self.choices not in ([], ["1"]):
            raise TorusError(f"--pick {shown(','.join(self.choices))}: there is only one set to choose from")


def _listed(names: Iterable[str]) -> str:
    first = [shown(name) for name in islice(names, MAX_LISTED + 1)]
    return ", ".join(first[:MAX_LISTED] + ["..."] * (len(first) > MAX_LISTED))
