"""Messages and progress, on the standard error stream."""

import sys
from datetime import timedelta
from time import monotonic

SECONDS_BETWEEN_NOTES = 10
MAX_SECONDS_LEFT = 10**12  # a false total must not overflow a timedelta


def printable(text: str) -> str:
    """Escape text from a file, which must not start a line of its own or steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def note(message: object) -> None:
    """Print one line that is not a theorem."""
    print(printable(str(message)), file=sys.stderr, flush=True)


class Progress:
    """Says now and then how far a long task has come. No check rests on it."""

    def __init__(self, task: str, total: int) -> None:
        self.task = task
        self.total = total
        self.done = 0
        self.started = monotonic()
        self.shown = self.started

    def add(self, more: int) -> None:
        """Count more work as done, and show the time left if a note is due."""
        self.done += more
        now = monotonic()
        if now < self.shown + SECONDS_BETWEEN_NOTES or not 0 < self.done <= self.total:
            return
        self.shown = now
        seconds = int(now - self.started) * (self.total - self.done) // self.done
        left = timedelta(seconds=min(seconds, MAX_SECONDS_LEFT))
        note(f"{self.task}: {self.done:,} of {self.total:,}, {left} left")
