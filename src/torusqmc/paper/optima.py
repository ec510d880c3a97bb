"""Our optima, read from the summary and rounded as the paper rounds."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isqrt
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.model.space import Space
from torusqmc.model.symmetry import Permutation
from torusqmc.report.wording import PRINTED_DIGITS

WCE_GAMMA, D2_GAMMA = Fraction(1), Fraction(6)
NOT_COMPUTED = "not computed"


@dataclass(frozen=True)
class Optimum:
    """A proved row of the summary."""

    wce2_lower: Fraction
    wce2_upper: Fraction
    permutation: Permutation
    lattice_generator: int | None

    @property
    def wce(self) -> Decimal:
        """The worst-case error."""
        return rounded_root(self.wce2_lower, self.wce2_upper)

    @property
    def d2(self) -> Decimal:
        """The periodic L2 discrepancy, if γ = 6."""
        return rounded_root(self.wce2_lower / 9, self.wce2_upper / 9)


@dataclass(frozen=True)
class Summary:
    """The status of every (N, γ), and the optimum of those that are proved."""

    statuses: dict[tuple[int, Fraction], str]
    proved: dict[tuple[int, Fraction], Optimum]

    def why_missing(self, n: int, gamma: Fraction) -> str:
        """Say why there is no optimum."""
        return f"not proved ({self.statuses[n, gamma]})" if (n, gamma) in self.statuses else NOT_COMPUTED


def read_summary(path: Path) -> Summary:
    """Read the rows of summary.csv that are in the paper's space."""
    summary = Summary({}, {})
    try:
        with path.open(encoding="utf-8", newline="") as stream:
            for row in csv.DictReader(stream, restval=""):
                if not (space := Space.from_document(row)).is_plane:
                    continue
                key = int(row["n"]), space.gamma
                if row["status"] not in ("proved", "undecided", "best-known"):
                    raise ValueError(f"unknown status {row['status']!r}")
                summary.statuses[key] = row["status"]
                if row["status"] == "proved":
                    summary.proved[key] = _optimum(key[0], row)
    except KeyError as error:
        raise TorusError(f"{path} has no column {error}: delete it and run again") from error
    except (OSError, ValueError, csv.Error) as error:
        raise TorusError(f"cannot read {path}: {error}") from error
    return summary


def _optimum(n: int, row: dict[str, str]) -> Optimum:
    lower, upper = Fraction(row["wce2_lower"]), Fraction(row["wce2_upper"])
    permutation = tuple(map(int, row["permutation"].split()))
    if not 0 < lower <= upper or sorted(permutation) != list(range(n)):
        raise ValueError(f"the row of N = {n} has no valid enclosure and permutation")
    return Optimum(lower, upper, permutation, int(row["lattice_generator"] or 0) or None)


def rounded_root(lower: Fraction, upper: Fraction) -> Decimal:
    """Round a square root to six digits, or to as many as the enclosure of its square decides.

    >>> rounded_root(Fraction(2), Fraction(2)), rounded_root(Fraction(2), Fraction(2001, 1000))
    (Decimal('1.41421'), Decimal('1.41'))
    """
    places = 0
    while upper > 0 and _nearest_root(upper, places) < 10 ** (PRINTED_DIGITS - 1):
        places += 1
    while _nearest_root(lower, places) != _nearest_root(upper, places):
        places -= 1
    return Decimal(_nearest_root(upper, places)).scaleb(-places)


def _nearest_root(square: Fraction, places: int) -> int:
    return (isqrt(int(4 * square * Fraction(100) ** places)) + 1) // 2
