"""How a check fails: `need(holds, cause)` refuses under the claim of the `checking` around it."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from .report import printable

T = TypeVar("T")

MAX_CAUSE_LENGTH = 700


class Refusal(Exception):
    """A check failed. As text it is one printable line.

    Attributes
    ----------
    claim : str
        The name of the check in the specification, such as `format` or `floor`.
    cause : str
        What is wrong, in words.
    file : Path or None
        The file that was being checked, if there is one.
    """

    def __init__(self, claim: str, cause: str, file: Path | None = None) -> None:
        self.claim = claim
        self.cause = cause
        self.file = file

    def __str__(self) -> str:
        text = f"refused, claim `{self.claim}`: {self.cause[:MAX_CAUSE_LENGTH]}"
        if self.file is not None:
            text += f" ({self.file})"
        return printable(text)


class NoCompiler(Refusal):
    """No replay can run, so there is no use in going on to the next certificate."""


def need(holds: object, cause: str, claim: str = "") -> None:
    """Refuse unless `holds`. This is no `assert`, because `python -O` skips those."""
    if not holds:
        raise Refusal(claim, cause)


def given(value: T | None, name: str) -> T:
    """Return a part of a proof that a method cannot do without, and refuse if it is null."""
    if value is None:
        raise Refusal("format", f"the method needs {name}")
    return value


@contextmanager
def checking(claim: str, file: Path | None = None) -> Iterator[None]:
    """Give a refusal the claim and the file that it lacks, and turn any failure to read into a refusal."""
    try:
        yield
    except Refusal as refusal:
        refusal.claim = refusal.claim or claim
        refusal.file = refusal.file or file
        raise
    except KeyError as error:
        raise Refusal(claim, f"{error} is missing", file) from error
    except (OSError, ValueError, RuntimeError, csv.Error) as error:
        raise Refusal(claim, f"unreadable: {error}", file) from error
