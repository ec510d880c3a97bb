"""What the subcommands tell the user beside their output."""

import sys
from fractions import Fraction

from torusqmc.errors import TorusError
from torusqmc.model.case import Case
from torusqmc.model.space import Space

_STATUS_IN_WORDS = {
    "proved": "proved optimal",
    "best-known": "best known, not proved optimal",
    "lattice": "a good rank-1 lattice, and no more than that",
    "undecided": "undecided, not proved optimal",
}


def status_in_words(status: str, among: str | None) -> str:
    """Say what is known of a set, and among which others if that is not all."""
    return _STATUS_IN_WORDS[status] + (f" among {among}" if among else "")


def check_bound(least: Fraction | None, square: Fraction, n: int, space: Space) -> None:
    """Refuse to speak of a lower bound on wce² that lies above the wce² of a real set."""
    if least is not None and least > square:
        raise TorusError(
            f"the shipped data is damaged: its lower bound for {Case(n, space)} lies above the "
            "error of a real set; install the package again, and run `torusqmc verify --catalog`"
        )


def note(message: str) -> None:
    """Print one line on standard error, so that the output stays fit for a pipe."""
    print("torusqmc: note:", " ".join(message.splitlines()), file=sys.stderr)
