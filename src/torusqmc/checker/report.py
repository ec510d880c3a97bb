"""Refusals and progress."""

import csv
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from time import monotonic


class Refusal(Exception):
    """A check failed. `claim` is its name in docs/certificates.md."""

    def __init__(self, claim: str, cause: str, file: Path | None = None) -> None:
        super().__init__(claim, cause)
        self.claim, self.cause, self.file = claim, cause, file

    def __str__(self) -> str:
        return printable(f"refused, claim `{self.claim}`: {self.cause[:700]} ({self.file})")


def printable(text: str) -> str:
    """Text from a file must not start a line of its own, or steer the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def need(holds: object, claim: str, cause: str) -> None:
    if not holds:
        raise Refusal(claim, cause)


@contextmanager
def about(file: Path, claim: str = "format") -> Iterator[None]:
    """Name `file` in refusals, and turn any failure to read it into one."""
    try:
        yield
    except Refusal as refusal:
        refusal.file = refusal.file or file
        raise
    except KeyError as error:
        raise Refusal(claim, f"{error} is missing", file) from error
    except (OSError, ValueError, TypeError, RuntimeError, csv.Error) as error:
        raise Refusal(claim, f"unreadable: {error}", file) from error


class Progress:
    """A line on standard error every ten seconds, with the time left."""

    def __init__(self, task: str, total: int) -> None:
        self.task, self.total = printable(task), total
        self.start = self.shown = monotonic()

    def show(self, done: int) -> None:
        if (now := monotonic()) >= self.shown + 10 and done:
            self.shown = now
            left = timedelta(seconds=min(int(now - self.start) * (self.total - done) // done, 10**12))
            print(f"{self.task}: {done:,} of {self.total:,}, {left} left", file=sys.stderr, flush=True)
