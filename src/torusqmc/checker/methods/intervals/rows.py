"""The `intervals` check on the table: each row says what some verified intervals say together."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import attrgetter

from ...formats.intervals import Interval
from ...formats.shapes import DECIMAL, RATIONAL, spell
from ...formats.tables import INTERVAL_TABLE, TableRow, parse_csv
from ...refusal import checking, need


def check_interval_table(text: str, verified: Iterable[tuple[int, Interval]]) -> None:
    r"""Check a table of intervals alone, against intervals that are taken as verified.

    Parameters
    ----------
    text : str
        The content of `tables/intervals.csv`.
    verified : iterable of (int, Interval)
        Each interval with its N, as `check_intervals` or `check_certificate` returned them.

    Returns
    -------
    None
        Every row is covered by intervals of its N that have exactly its classes.

    Raises
    ------
    Refusal
        At the first row that is not, or that has the wrong status, or if the table is malformed.

    Examples
    --------
    >>> from fractions import Fraction
    >>> from torusqmc.checker import Interval
    >>> verified = [(5, Interval(Fraction(0), Fraction(6), classes=((0, 2, 4, 1, 3),)))]
    >>> header = "n,gamma_low,gamma_high,status,permutation\n"
    >>> check_interval_table(header + "5,0,6,proved,0 2 4 1 3\n", verified)
    >>> check_interval_table(header + "5,0,7,proved,0 2 4 1 3\n", verified)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    torusqmc.checker.refusal.Refusal: ... the row of N = 5 from 0 to 7 is not covered ...
    """
    intervals = list(verified)
    with checking("intervals", INTERVAL_TABLE):
        for row in parse_csv(text):
            check_interval_row(row, intervals)


def check_interval_row(row: TableRow, verified: Sequence[tuple[int, Interval]]) -> None:
    """`intervals` (Lemma 15): verified intervals with the row's N and exactly its classes cover it."""
    low = read_end(row, "gamma_low")
    high = read_end(row, "gamma_high")
    name = f"the row of N = {row['n']} from {row['gamma_low']} to {row['gamma_high']}"
    need(0 <= low <= high and high > 0, f"{name} holds no γ, or a negative one")
    alike = [
        interval
        for n, interval in verified
        if str(n) == row["n"] and "; ".join(map(spell, interval.classes)) == row["permutation"]
    ]
    need(covers(alike, low, high), f"{name} is not covered by verified intervals with its classes")
    status = "proved" if len(alike[0].classes) == 1 else "undecided"
    need(row["status"] == status, f"{name} has the wrong status")


def read_end(row: TableRow, column: str) -> Fraction:
    """Read a decimal or a rational."""
    shape = RATIONAL if "/" in row[column] else DECIMAL
    return shape.read(row[column], column)


def covers(intervals: Iterable[Interval], low: Fraction, high: Fraction) -> bool:
    """Say whether some closed intervals together hold every γ from `low` to `high`."""
    reached = low
    for interval in sorted(intervals, key=attrgetter("low")):
        if interval.low <= reached <= interval.high:
            reached = interval.high
            if reached >= high:
                return True
    return False
