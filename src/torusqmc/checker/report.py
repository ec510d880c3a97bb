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
        self.claim, self.cause, self.file = claim, cause, file

    def __str__(self) -> str:
        return printable(f"refused, claim `{self.claim}`: {self.cause[:700]} ({self.file})")


def need(holds: object, cause: str, claim: str = "") -> None:
    if not holds:
        raise Refusal(claim, cause)


@contextmanager
def checking(claim: str, file: Path | None = None) -> Iterator[None]:
    """Give a refusal the claim and the file that it lacks, and turn any failure to read into a refusal."""
    try:
        yield
    except Refusal as refusal:
        refusal.claim, refusal.file = refusal.claim or claim, refusal.file or file
        raise
    except KeyError as error:
        raise Refusal(claim, f"{error} is missing", file) from error
    except (OSError, ValueError, RuntimeError, csv.Error) as error:
        raise Refusal(claim, f"unreadable: {error}", file) from error


def printable(text: str) -> str:
    """Text from a file must not start a line of its own, or steer the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def note(message: object) -> None:
    print(printable(str(message)), file=sys.stderr, flush=True)


class Progress:
    def __init__(self, task: str, total: int) -> None:
        self.task, self.total, self.done = task, total, 0
        self.start = self.shown = monotonic()

    def add(self, more: int) -> None:
        self.done += more
        if (now := monotonic()) >= self.shown + 10 and 0 < self.done <= self.total:
            self.shown, left = now, int(now - self.start) * (self.total - self.done) // self.done
            note(f"{self.task}: {self.done:,} of {self.total:,}, {timedelta(seconds=min(left, 10**12))} left")
