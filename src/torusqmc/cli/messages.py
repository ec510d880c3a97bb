"""What the subcommands tell the user beside their output."""

import sys

STATUS_IN_WORDS = {
    "proved": "proved optimal",
    "best-known": "best known, not proved optimal",
    "lattice": "a good rank-1 lattice, and no more than that",
    "undecided": "undecided, not proved optimal",
}


def note(message: str) -> None:
    """Print one line on standard error, so that the output stays fit for a pipe."""
    print("torusqmc: note:", " ".join(message.splitlines()), file=sys.stderr)
